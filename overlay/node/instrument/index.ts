import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import type { File } from '@babel/types';
import { LIVE_SWITCH, type ScriptHeader } from '../../../src/source/script-format.js';
import { TRACER_GLOBAL } from '../../../src/source/types.js';
import { markOutliving } from './captures.js';
import { Context, quote, STAND_IN } from './context.js';
import { readConstantsFromCopies } from './declarations.js';
import { traceEffect, traceValue } from './expressions.js';
import { linkModule } from './modules.js';
import { OneLine } from './one-line.js';
import { Output } from './output.js';
import { parseScript } from './parse.js';
import { callPlainCopies } from './plain-copies.js';
import { analyse } from './scopes.js';
import { traceStatement } from './statements.js';
import { endOf, startOf } from './syntax.js';
import { Table } from './table.js';
import { noteUntracedReads } from './untraced.js';

/** The longest script that is instrumented, in characters. */
export const MAX_SCRIPT_LENGTH = 4_000_000;

/** What `instrument` needs to know about a script. */
export interface InstrumentOptions {
  /** Names the file to the server: its path from the project's root, with forward slashes. */
  path: string;
  /** The hash of the whole file's text. */
  hash: string;
  /** `js` may hold JSX too. */
  language: 'js' | 'jsx' | 'ts' | 'tsx';
  kind: 'module' | 'script';
  /** For a script inside HTML: the offset in the file at which its text starts. */
  offset?: number;
  /** For a script inside HTML: how many line ends come before its text. */
  lineOffset?: number;
}

/** A source map of version 3, from the instrumented code to the text that was given. */
export interface SourceMap {
  version: 3;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

/** An instrumented script. The original's lines keep their numbers, and one more follows them. */
export interface Instrumented {
  code: string;
  map: SourceMap;
}

/** Says why a script is to be served as it is. The message names the file. */
export class InstrumentError extends Error {}

/** The transform: pure, and run before TypeScript and JSX are compiled. It throws an {@link InstrumentError}. */
export type Instrument = (text: string, options: InstrumentOptions) => Instrumented;

/** Where there is no runtime, the live switch is still set, since a missing global is slow to look for. */
const NO_RUNTIME = `('${LIVE_SWITCH}'in globalThis||Object.defineProperty(globalThis,'${LIVE_SWITCH}',{value:0,configurable:true}),${STAND_IN})`;

/** Instruments a script so that the runtime can follow its numbers. It runs before TypeScript and JSX are compiled. */
export const instrument: Instrument = (text, options) => {
  const { path, language, kind } = options;
  if (text.length > MAX_SCRIPT_LENGTH)
    throw new InstrumentError(
      `${path} is not traced: it is longer than ${MAX_SCRIPT_LENGTH.toLocaleString('en')} characters.`,
    );
  let file: File;
  try {
    file = parseScript(text, language, kind);
  } catch (cause) {
    const reason = (cause as Error).message.replace(
      /\((\d+):/,
      (_, line) => `(${Number(line) + (options.lineOffset ?? 0)}:`,
    );
    throw new InstrumentError(`${path} is not traced: it does not parse. ${reason}`, { cause });
  }
  try {
    return transform(text, file, options);
  } catch (cause) {
    // Such as an expression that is nested too deeply for the stack.
    throw new InstrumentError(`${path} is not traced: ${(cause as Error).message}`, { cause });
  }
};

function transform(text: string, { program, comments }: File, options: InstrumentOptions): Instrumented {
  const { path, hash, kind, offset = 0, lineOffset = 0 } = options;
  const out = new Output(text);
  const oneLine = new OneLine(text, comments ?? []);
  const table = new Table(text, out, comments ?? [], { offset, lines: lineOffset });
  const gates = `__scrim${digest(`${path}:${offset}:${hash}`)}_`;
  const emitters = { value: traceValue, effect: traceEffect, statement: traceStatement };
  const cx = new Context(
    text,
    out,
    table,
    analyse(program, oneLine),
    oneLine,
    emitters,
    prefixFor(text, options),
    kind === 'script',
    path,
    gates,
  );
  markOutliving(cx.scopes);
  const { exports, stars, hooks } = linkModule(cx, program);
  readConstantsFromCopies(cx);
  hooks.push(...callPlainCopies(cx), ...noteUntracedReads(cx));
  oneLine.sort();

  const directive = program.directives.at(-1);
  const start = directive ? endOf(directive) : program.body[0] ? startOf(program.body[0]) : undefined;
  if (start !== undefined)
    out.insert(
      start,
      `${directive ? ';' : ''}var ${cx.top.name}=${cx.prefix}start();${hooks.map((hook) => `${hook};`).join('')}`,
    );
  for (const statement of program.body) traceStatement(cx, statement);

  const header: ScriptHeader = {
    path,
    hash,
    offset,
    constructs: table.constructs.length,
    gates,
    links: cx.links,
    exports,
    stars,
  };
  const begin = `t.start(JSON.parse(${quote(JSON.stringify(header))}),${quote(JSON.stringify(table))})`;
  const { code, mappings } = out.finish(
    `function ${cx.prefix}start(){var t=globalThis.${TRACER_GLOBAL};return t?${begin}:${NO_RUNTIME}}`,
  );
  return { code, map: { version: 3, sources: [posix.basename(path)], sourcesContent: [text], names: [], mappings } };
}

const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 8);

/** A start for added names that the text does not use. Classic scripts share their names, so each gets its own. */
function prefixFor(text: string, { path, kind, offset }: InstrumentOptions): string {
  let prefix = kind === 'module' ? '$_' : `$${digest(`${path}:${offset}`)}_`;
  while (text.includes(prefix)) prefix += '_';
  return prefix;
}
