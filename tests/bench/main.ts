// `npm run bench` runs every part, and `npm run bench -- sliders maps` the ones named.
import { readFileSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { join } from 'node:path';
import type { Plugin } from 'vite';
import { launchBrowser } from '../browser/support/launch.js';
import { setup } from '../browser/support/bundled.js';
import { projectRoot, serve } from '../browser/support/server.js';
import { benchDemo } from './demo.js';
import { benchDownload } from './download.js';
import { benchEditor } from './editor.js';
import { benchMaps } from './maps.js';
import type { Row } from './meter.js';
import { benchPhysics } from './physics.js';
import { benchSliders } from './sliders.js';
import { benchSource, benchTransform } from './source.js';
import { benchTuning } from './tuning.js';

/** Serves Dear ImGui's scripts untouched. */
const rawImGui: Plugin = {
  name: 'raw-imgui',
  configureServer({ middlewares }) {
    middlewares.use((request, response, next) => {
      const path = /^\/raw\/(@mori2003\/jsimgui\/build\/[\w-]+\.js)$/.exec(request.url ?? '')?.[1];
      if (!path) return next();
      response.setHeader('Content-Type', 'text/javascript');
      response.end(readFileSync(join(projectRoot, 'node_modules', path)));
    });
  },
};

export async function main(parts: string[]) {
  const wants = (part: string) => parts.length === 0 || parts.includes(part) || parts.includes(part.split('-')[0]!);
  // First, while the transform is as cold as it is when a dev server starts.
  const transform = wants('source-transform') ? [benchTransform()] : [];
  await setup();
  const server = await serve({
    plugins: [rawImGui],
    cacheDir: join(projectRoot, '.cache/vite-bench'),
    optimizeDeps: { include: ['lil-gui', 'tweakpane', '@dimforge/rapier3d-compat'] },
  });
  const browser = await launchBrowser();
  const rows: Row[] = [];
  console.log(
    `${cpus()[0]?.model}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB; Chromium ${browser.version()} on SwiftShader; Node ${process.versions.node}`,
  );
  try {
    // The demo is held to Dear ImGui's time in this same run.
    const sliders = wants('sliders') || wants('demo') ? await benchSliders(browser, server.url) : undefined;
    rows.push(...(sliders?.rows ?? []));
    if (sliders && wants('demo')) rows.push(...(await benchDemo(browser, sliders.imguiMs)));
    rows.push(...(await benchEditor(browser, server.url, wants)));
    if (wants('tuning')) rows.push(...(await benchTuning(browser)));
    if (wants('physics')) rows.push(...(await benchPhysics(browser, server.url)));
    rows.push(...transform, ...(await benchSource(browser, wants)));
  } finally {
    await browser.close();
    await server.close();
  }
  if (wants('maps')) rows.push(...(await benchMaps()));
  if (wants('download')) rows.push(...(await benchDownload()));

  console.log('\n| Work | Target | Measured | |\n| --- | --- | --- | --- |');
  for (const { work, target, measured, met } of rows)
    console.log(`| ${work} | ${target} | ${measured} | ${met ? 'met' : '**missed**'} |`);
}
