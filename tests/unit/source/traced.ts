// Runs a program of several files in Node, traced or plain, against the real three.
import { posix } from 'node:path';
import { runInThisContext } from 'node:vm';
import { transformSync } from 'esbuild';
import * as three from 'three';
import { instrument, type InstrumentOptions } from '../../../overlay/node/instrument/index.js';
import { Runtime } from '../../../src/source/runtime/tracer.js';
import { type Site, type Trace, type Tracer, TRACER_GLOBAL } from '../../../src/source/types.js';

export interface RunOptions {
  /** `plain` runs the text as it is, and `bare` runs it instrumented where there is no runtime. */
  mode?: 'traced' | 'plain' | 'bare';
  /** Packages by name. `three` is there already. */
  packages?: Record<string, unknown>;
  /** The hash to give each file. */
  hashOf?: (text: string) => string;
  /** A runtime that is to see this program too. */
  tracer?: Tracer;
}

export interface Program {
  /** What the first file exports. */
  exports: any;
  tracer: Tracer;
  /** Loads another of the files. */
  load: (path: string) => any;
  /** A site's text, with `+` after an offset, or a JSON site's file and pointer. */
  textOf: (site: Site) => string;
  /** The literal with this label, or else the `nth` with this token. */
  site: (labelOrToken: string, nth?: number) => Site;
  /** A trace as a formula without its offsets, in which what has no site is in brackets: `(2 * [3.5])`. */
  formula: (trace: Trace | undefined) => string | undefined;
  /** The formula of `holder[key]`. */
  show: (holder: object, key: string) => string | undefined;
}

/** Runs the first of the files, or one text as `main.js`. Modules are compiled to CommonJS, so none may await at its top. */
export function run(source: string | Record<string, string>, options: RunOptions = {}): Program {
  const files = typeof source === 'string' ? { 'main.js': source } : source;
  const { mode = 'traced', hashOf = (text) => String(text.length) } = options;
  const packages: Record<string, unknown> = { three, ...options.packages };
  const tracer = options.tracer ?? new Runtime(globalThis);
  const modules = new Map<string, { exports: any }>();

  function load(path: string) {
    if (modules.has(path)) return modules.get(path)!.exports;
    const module = { exports: {} };
    modules.set(path, module);
    const text = files[path]!;
    if (path.endsWith('.json')) return (module.exports = JSON.parse(text));
    const language = path.split('.').at(-1) as InstrumentOptions['language'];
    const { code } =
      mode === 'plain' ? { code: text } : instrument(text, { path, hash: hashOf(text), language, kind: 'module' });
    const compiled = transformSync(code, { loader: language, format: 'cjs', jsx: 'automatic', sourcefile: path }).code;
    const require = (specifier: string) => {
      if (specifier in packages) return packages[specifier];
      const base = specifier.startsWith('@/') ? specifier.slice(2) : posix.join(posix.dirname(path), specifier);
      const found = Object.keys(files).find((name) => [name, name.replace(/(\/index)?\.\w+$/, '')].includes(base));
      if (!found) throw new Error(`${path} imports ${specifier}, which is not among the files.`);
      return load(found);
    };
    const main = runInThisContext(`(function(module,exports,require){'use strict';${compiled}\n})`, { filename: path });
    withTracer(mode === 'traced' ? tracer : undefined, () => main(module, module.exports, require));
    return module.exports;
  }

  const textOf = (site: Site) => {
    const info = tracer.describe(site);
    if (!info) return `${site.file.path}#${site.pointer}`;
    return files[site.file.path]!.slice(info.start, info.end) + (site.kind === 'offset' ? '+' : '');
  };
  const formula = (trace: Trace | undefined): string | undefined => {
    if (!trace) return undefined;
    const args = trace.args.map(formula);
    if (trace.op === 'site') return textOf(trace.site!);
    if (trace.op === 'constant') return `[${typeof trace.value === 'number' ? +trace.value.toFixed(3) : trace.value}]`;
    if (trace.op === 'offset' || trace.op === 'same') return args[0];
    return /^\w/.test(trace.op) || args.length === 1
      ? `${trace.op}(${args.join(', ')})`
      : `(${args.join(` ${trace.op} `)})`;
  };
  return {
    exports: load(Object.keys(files)[0]!),
    tracer,
    load,
    textOf,
    formula,
    show: (holder, key) => formula(tracer.traceOf(holder, key)),
    site(name, nth = 0) {
      const sites = tracer.files().flatMap((file) => tracer.outline(file).sites);
      const info = sites.find(({ label }) => label === name) ?? sites.filter(({ token }) => token === name)[nth];
      if (!info) throw new Error(`There is no site ${name}.`);
      return info.site;
    },
  };
}

/** Has a runtime in the global while scripts start. Afterwards they no longer look there. */
export function withTracer<T>(tracer: Tracer | undefined, start: () => T): T {
  const before = Reflect.get(globalThis, TRACER_GLOBAL);
  const put = (value: unknown) => Object.defineProperty(globalThis, TRACER_GLOBAL, { value, configurable: true });
  put(tracer);
  try {
    return start();
  } finally {
    put(before);
  }
}
