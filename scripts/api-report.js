// Compares the built package's public types with the reports in api/. With --update it rewrites those.
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { manifest, root } from './bundle.js';

const isUpdate = process.argv.includes('--update');
const entries = Object.entries(manifest.exports).filter(([, { types }]) => types);
if (!existsSync(join(root, entries[0][1].types)))
  throw new Error('There are no built types. Run "npm run build" first.');
mkdirSync(join(root, 'api'), { recursive: true });

const silent = { logLevel: 'none' };
for (const [path, { types }] of entries) {
  const name = path === '.' ? 'index' : path.slice(2);
  const compilerOptions = {
    strict: true,
    skipLibCheck: true,
    target: 'es2022',
    module: 'esnext',
    moduleResolution: 'bundler',
    lib: ['es2023', 'dom'],
  };
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: join(root, 'package.json'),
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: join(root, types),
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [join(root, types)] } },
      // Types that a user meets but cannot import by name are as much a promise as the rest.
      apiReport: {
        enabled: true,
        includeForgottenExports: true,
        reportFileName: name,
        reportFolder: join(root, 'api'),
        reportTempFolder: join(root, '.cache/api'),
      },
      messages: { extractorMessageReporting: { default: silent }, tsdocMessageReporting: { default: silent } },
    },
  });
  const { apiReportChanged } = Extractor.invoke(config, {
    localBuild: isUpdate,
    messageCallback: (message) => (message.handled = true),
  });
  if (!apiReportChanged || isUpdate) continue;
  console.error(
    `The public types of ${join(manifest.name, path)} differ from api/${name}.api.md. The new ones are in .cache/api/.\n` +
      'If programs written against the old ones still work, run "npm run api -- --update" and commit the report.',
  );
  process.exitCode = 1;
}
