import type { Construct, Naming } from './types.js';

/** The kinds of construct, by their number in a {@link ConstructRow}. */
export const CONSTRUCT_KINDS: readonly Construct['kind'][] = [
  'statement',
  'row',
  'element',
  'call',
  'loop',
  'function',
];

/** Bits that the transform passes when a function is entered. */
export const FunctionFlag = {
  /** It asks for an animation frame for itself. */
  tick: 1,
  getter: 2,
  setter: 4,
  /** It is the initialiser of a class's field. */
  field: 8,
  /** It holds JSX, so a framework may call it once for each object. */
  component: 16,
} as const;

/** The global that is a boolean once any site has been set live. Until then hot code reads constants as constants. */
export const LIVE_SWITCH = '__scrimLive';

/** A variable is named by one number: its index in its frame times this, plus that frame's lexical depth. */
export const MAX_DEPTH = 32;

/** The marks of a {@link Key} list for a spread and for a computed key, which takes a slot before its value's. */
export const SPREAD = 0;
export const COMPUTED = 1;

/** Stands in place of a row for an array literal that a pattern takes apart at once, so that nothing keeps it. */
export const TAKEN_APART = -2;

/** One member of an object literal or one attribute of a JSX element. */
export type Key = string | typeof SPREAD | typeof COMPUTED;

/** A module's specifier and the name imported from it (`*` for all). An empty specifier means a global. */
export type Link = [specifier: string, name: string];

/** What the runtime needs as soon as a script starts. */
export interface ScriptHeader {
  path: string;
  hash: string;
  /** Where the script starts in its file. */
  offset: number;
  constructs: number;
  /** With a function's number, this names its gate: a global whose presence makes it run plain. */
  gates: string;
  /** The top-level variables that live elsewhere, by index. */
  links: Record<number, Link>;
  /** Each export's variable, or where it is exported from. */
  exports: Record<string, number | Link>;
  /** The specifiers of `export *`. */
  stars: string[];
}

/** A literal has its token. An offset has an empty one, or `{}` if it is a shorthand property. */
export type SiteRow = [
  start: number,
  end: number,
  line: number,
  construct: number,
  token: string,
  label?: string,
  naming?: Naming,
  comment?: string,
  formula?: string,
];

/** The token in the row of an offset that is a shorthand property. */
export const SHORTHAND = '{}';

/** A parent of -1 means the top level. */
export type ConstructRow = [
  kind: number,
  start: number,
  end: number,
  line: number,
  parent: number,
  callee?: string,
  name?: string,
];

/** Stands for `this` in a {@link Read}. */
export const OF_THIS = -1;

/** A variable, then the keys that are read from it in turn. */
export type Read = [variable: number, ...keys: string[]];

/** What the runtime reads only when it is asked. It travels as JSON text. */
export interface ScriptTable {
  sites: SiteRow[];
  constructs: ConstructRow[];
  /** For each function, and each loop that makes calls: what it reads from outside itself. */
  reads: Record<number, Read[]>;
  /** What the script assigns to: `score`, `state.lives`, `Bat.hp`, `?.hp` for any object, `velocity.*` for a vector. */
  assigned: string[];
  /** The sites that start off a variable which is assigned again. */
  reassigned: number[];
  /** Where each function starts that plain code calls a copy of, which the runtime does not see run. */
  copied: number[];
  /** Those of them that traced code calls a copy of too. */
  hashes: number[];
}

/** Bits that the transform passes when a call is opened. */
export const CallFlag = { method: 1, new: 2 } as const;

/** The properties of three's objects whose values are holders of their own. The runtime notes whose they are. */
export const PART_NAMES = new Set<string | undefined>([
  'position',
  'rotation',
  'quaternion',
  'scale',
  'color',
  'emissive',
]);

/** The keys whose reading the runtime has to see, even in the middle of a path. */
export const WATCHED_KEYS = new Set([...PART_NAMES, 'matrix', 'matrixWorld', 'elements', 'attributes']);
