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

/** An instrumented script, which has as many lines as the original. */
export interface Instrumented {
  code: string;
  map: SourceMap;
}

/** Says why a script is to be served as it is. The message names the file. */
export class InstrumentError extends Error {}

/** The transform: pure, and run before TypeScript and JSX are compiled. It throws an {@link InstrumentError}. */
export type Instrument = (text: string, options: InstrumentOptions) => Instrumented;
