import { existsSync, readFileSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import type { HtmlTagDescriptor, IndexHtmlTransformContext, Plugin, ResolvedConfig } from 'vite';
import { hashText } from '../../src/world/hash.js';
import type { Overrides } from '../../src/world/overrides.js';
import { OVERRIDES_FORMAT } from '../../src/world/overrides-file.js';
import { openDocument } from '../../src/world/parse.js';
import { SHIPPED } from '../saving/shipped.js';
import type { PluginOptions } from './options.js';
import { findPackage } from './packages.js';
import { pageScript } from './page-scripts.js';

/** The part of the plugin that builds the overrides file into a game. */
export interface Shipping {
  readonly hooks: Pick<Plugin, 'buildStart' | 'resolveId' | 'load'>;
  /** Turns it on, if this is a build for the browser. */
  configure(config: ResolvedConfig): void;
  tags(page: IndexHtmlTransformContext): HtmlTagDescriptor[];
}

const CLASSES_ID = '\0scrim-classes';
const HOLDER = `window[Symbol.for('${SHIPPED}')]`;

/** With no overrides file, or nothing in it about scene objects, the build stays as it would be. */
export function shipping({
  applyInBuild,
  overrides: name = 'scrim.overrides.json',
}: PluginOptions): Shipping | undefined {
  if (typeof (applyInBuild ?? false) !== 'boolean')
    throw new TypeError("Scrim's `applyInBuild` option takes true or false");
  if (!applyInBuild) return undefined;
  let config: ResolvedConfig | undefined;
  let script: string | undefined;
  let classes: string[] = [];
  return {
    configure(resolved) {
      const { command, build } = resolved;
      config = command === 'build' && !build.ssr && !build.lib ? resolved : undefined;
    },
    hooks: {
      buildStart() {
        script = undefined;
        const file = config && name && resolve(config.root, name);
        if (!file || !existsSync(file)) return;
        this.addWatchFile(file);
        const overrides = readOverrides(file);
        const entries = Object.values(overrides.objects) as { $add?: unknown }[];
        if (entries.length === 0) return;
        const source = `${HOLDER} = { overrides: JSON.parse(${asciiLiteral(JSON.stringify(overrides))}) };
(function () {
${pageScript('apply')}
})();
`;
        script = posix.join(config!.build.assetsDir, `scrim-overrides-${hashText(source).split('-').at(-1)!}.js`);
        this.emitFile({ type: 'asset', fileName: script, source });
        // The recipe of an added object is a nested list of class names and their arguments.
        const words = entries.map(({ $add }) => $add).flat(Infinity);
        classes = [...new Set(words.filter((word) => typeof word === 'string' && /^[A-Z]\w*$/.test(word)) as string[])];
        if (classes.length > 0 && findPackage('three', config!.root))
          this.emitFile({ type: 'chunk', id: CLASSES_ID, name: 'scrim-classes' });
      },
      resolveId: (id) => (id === CLASSES_ID ? id : undefined),
      load: (id) =>
        id === CLASSES_ID
          ? `import { ${classes.join()} } from 'three';\n${HOLDER}.three = { ${classes.join()} };`
          : undefined,
    },
    tags({ path, bundle = {} }) {
      if (!config || !script) return [];
      const { base } = config;
      const isRelative = base === '' || base.startsWith('.');
      const urlOf = (file: string): string =>
        isRelative ? `./${posix.relative(posix.dirname(path), `/${file}`)}` : base + file;
      const chunk = Object.values(bundle).find((file) => file.type === 'chunk' && file.facadeModuleId === CLASSES_ID);
      const tags: HtmlTagDescriptor[] = [{ tag: 'script', attrs: { src: urlOf(script) }, injectTo: 'head-prepend' }];
      // A module may not come before an import map, and this one has time until the first frame has been drawn.
      if (chunk) tags.push({ tag: 'script', attrs: { type: 'module', src: urlOf(chunk.fileName) }, injectTo: 'head' });
      return tags;
    },
  };
}

/** A file that the game could not apply fails the build, with its line. */
function readOverrides(file: string): Overrides {
  const bytes = readFileSync(file);
  openDocument(bytes, file, {});
  const parsed = JSON.parse(new TextDecoder().decode(bytes)) as Overrides & { format?: string };
  if (parsed.format !== OVERRIDES_FORMAT) throw new Error(`${file} is not an overrides file of Scrim's`);
  return parsed;
}

// A classic script is read in the page's encoding, which may not be UTF-8.
function asciiLiteral(text: string): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(text).replaceAll(/[^ -~]/g, escape);
}
