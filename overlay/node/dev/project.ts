// Tells from a folder's package.json and config files how its game is meant to be served.
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { isPlainObject, messageOf } from '../../../src/world/values.js';
import { findPackage } from '../packages.js';
import { DevError } from './options.js';

/** What the game's own script passes to Vite. */
export interface ViteArguments {
  readonly root?: string;
  readonly configFile?: string;
  readonly mode?: string;
  readonly base?: string;
}

/** A game's folder. */
export interface Project {
  /** Its real path. */
  readonly folder: string;
  /** Set for a project that runs on Vite. */
  readonly vite: ViteArguments | undefined;
  /** Another bundler that it names, such as webpack. */
  readonly bundler: string | undefined;
  /** The packages that it needs at run time. */
  readonly dependencies: readonly string[];
}

const BUNDLERS = [
  'next',
  'nuxt',
  'astro',
  'react-scripts',
  '@angular/cli',
  'webpack',
  'parcel',
  'parcel-bundler',
  'rollup',
  'snowpack',
  'esbuild',
];
const VITE_CONFIGS = ['js', 'mjs', 'ts', 'cjs', 'mts', 'cts'].map((ending) => `vite.config.${ending}`);
const INSTALLERS = { 'pnpm-lock.yaml': 'pnpm', 'yarn.lock': 'yarn', 'bun.lock': 'bun', 'bun.lockb': 'bun' };

/** Looks at a game's folder. */
export function readProject(given: string): Project {
  const stats = statSync(given, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) {
    const what = stats ? `${resolve(given)} is a file` : `There is no folder ${resolve(given)}`;
    throw new DevError(`${what}. Name the game's folder, or run the command in it.`);
  }
  const folder = realpathSync.native(given);
  const manifest = readManifest(folder);
  const field = (name: string): Record<string, unknown> => (isPlainObject(manifest[name]) ? manifest[name] : {});
  const named = { ...field('dependencies'), ...field('devDependencies') };
  const scripts = field('scripts');
  const fromScript = [scripts.dev, scripts.start, scripts.serve, ...Object.values(scripts)]
    .map((script) => viteArgumentsOf(String(script)))
    .find(Boolean);
  const bundler = BUNDLERS.find((name) => name in named);
  const hasConfig = VITE_CONFIGS.some((name) => existsSync(join(folder, name)));
  return {
    folder,
    // Beside another bundler, Vite or its config may be there only for tests.
    vite:
      fromScript ?? ((hasConfig || 'vite' in named) && (!bundler || (hasConfig && 'vite' in named)) ? {} : undefined),
    bundler,
    dependencies: Object.keys(named).filter((name) => name === 'three' || name in field('dependencies')),
  };
}

/** Those of some packages that are not installed for a folder. */
export function missingPackages(folder: string, names: readonly string[]): string[] {
  return [...new Set(names)].filter((name) => !findPackage(name, folder));
}

/** Says that packages are missing, and how to install them. */
export function notInstalled(folder: string, missing: readonly string[]): string {
  const [, installer = 'npm'] = Object.entries(INSTALLERS).find(([lock]) => existsSync(join(folder, lock))) ?? [];
  const names = missing.slice(0, 5).join(', ') + (missing.length > 5 ? ' and more' : '');
  return `The game's dependencies are not installed: ${names}. Run "${installer} install" in ${folder} first.`;
}

function readManifest(folder: string): Record<string, unknown> {
  const file = join(folder, 'package.json');
  try {
    const manifest: unknown = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, '')) : {};
    return isPlainObject(manifest) ? manifest : {};
  } catch (cause) {
    throw new DevError(`${file} cannot be read, so mend it first: ${messageOf(cause)}`, { cause });
  }
}

/** The arguments of a script's command that starts Vite's development server, if it has one. */
function viteArgumentsOf(script: string): ViteArguments | undefined {
  for (const [, quote, rest = ''] of script.matchAll(/(?:^|[\s&|;]|(["']))vite(?![^\s&|;"'])([^&|;]*)/g)) {
    const words = (quote ? rest.split(quote)[0]! : rest).match(/"[^"]*"|'[^']*'|\S+/g) ?? [];
    // An option that is not read here takes its value along, so that the value is not taken for the root.
    const args = words
      .map((word) => word.replaceAll(/["']/g, ''))
      .filter((word, at, all) =>
        [word, word.startsWith('-') ? '' : (all[at - 1] ?? '')].every((part) => !isOther(part)),
      );
    const text = { type: 'string' } as const;
    const options = { config: { ...text, short: 'c' }, mode: { ...text, short: 'm' }, base: text };
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true, strict: false });
    if (/^(build|preview|optimize)$/.test(positionals[0] ?? '')) continue;
    const [root] = positionals.slice(/^(dev|serve)$/.test(positionals[0] ?? '') ? 1 : 0);
    const { config: configFile, mode, base } = values as Partial<Record<string, string>>;
    return { root, configFile, mode, base };
  }
  return undefined;
}

function isOther(word: string): boolean {
  return /^(--(host|port|open|logLevel|debug|filter|clearScreen|configLoader)|-[ldf])$/.test(word);
}
