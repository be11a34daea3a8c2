/** The name of the global that holds the {@link Tracer}. */
export const TRACER_GLOBAL = '__scrimTracer';

/** What a literal can hold. A string is always a colour. */
export type Value = number | boolean | string;

/** One version of an instrumented script, or a JSON value that the game imported or fetched. */
export interface SourceFile {
  readonly kind: 'code' | 'json';
  /** The path that `instrument` was given. For JSON: the URL's path if it was fetched, else the import resolved. */
  readonly path: string;
  /** The hash of the text that was instrumented. It is empty for JSON. */
  readonly hash: string;
}

/** A stretch of a file's text, as offsets into a JavaScript string in which a BOM counts. */
export interface Span {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
  /** The first line is 1. */
  readonly line: number;
}

/**
 * Something in a file that can be given another value. A `literal` is a number with its sign, a boolean or a colour
 * string. An `offset` is any other expression where it is handed over: it acts as a term that is 0 now. A `json` site
 * is a value in a JSON file. There is one object for each site, so sites can be keys of a map.
 */
export interface Site {
  readonly kind: 'literal' | 'offset' | 'json';
  readonly file: SourceFile;
  /** The value in the text that the page loaded. */
  readonly original: Value;
  /** The value that the running game has. */
  readonly value: Value;
  /** The JSON Pointer of a `json` site. */
  readonly pointer?: string;
}

/**
 * How a literal has its label: a top-level variable, a member of a top-level object, a class's field, a cell of a
 * top-level table, or a variable of a function that its inner functions read.
 */
export type Naming = 'constant' | 'member' | 'field' | 'cell' | 'local';

/** What the text says about a site. */
export interface SiteInfo extends Span {
  readonly site: Site;
  /** A literal's text. It is empty for an offset. */
  readonly token: string;
  /** Such as `JUMP_SPEED`, `RULES.foe.hp`, `Bat.swoop`, `SPAWN.x` or `TREES[3][0]`. */
  readonly label?: string;
  readonly naming?: Naming;
  /** For a literal that is only a part of something named, and so has no label: that, with a text such as `Math.PI / _`. */
  readonly partOf?: { readonly label: string; readonly naming: Naming; readonly formula: string };
  readonly comment?: string;
  /** Whether an offset stands for `{ x }`, which needs its key spelled out before a term is added. */
  readonly isShorthand: boolean;
  /** The innermost construct around it. */
  readonly construct?: Construct;
  /**
   * For an offset to an axis that the code leaves at its default. Its span is the statement that names the object, or
   * the JSX element. `key` is such as `rotation.y`, and `rivals` are the other places that could set that same axis.
   */
  readonly axis?: { readonly key: string; readonly rivals: ReadonlySet<Site> };
}

/** A part of a file's structure. A `row` is an array or object literal in an array literal; `call` includes `new`. */
export interface Construct extends Span {
  readonly kind: 'statement' | 'row' | 'element' | 'call' | 'loop' | 'function';
  /** A callee (`makeHouse`, `THREE.Mesh`), a JSX tag or a function's name. */
  readonly callee?: string;
  /** The variable or property that takes a call's result. */
  readonly name?: string;
  readonly parent?: Construct;
  /** The constructs directly inside, in order. A construct's neighbours are its parent's children. */
  readonly children: readonly Construct[];
  /** The sites directly inside, in order. */
  readonly sites: readonly SiteInfo[];
}

/** The structure and the sites of one script. */
export interface Outline {
  readonly sites: readonly SiteInfo[];
  /** The top-level statements. */
  readonly constructs: readonly Construct[];
}

/** Bits of {@link Trace.marks}. */
export const Mark = {
  /** It depends on `Math.random` or the like. */
  random: 1,
  /** It depends on the clock. */
  clock: 2,
  /** It depends on a loop's counter or an item's index. */
  counter: 4,
  /** Part of it is a number whose source was not followed. */
  unknown: 8,
} as const;

/**
 * How a value was computed: a graph with no cycles, whose nodes are shared. `op` is one of
 * - `site`: the value of `site`;
 * - `offset`: `args[0]` plus the value of `site`;
 * - `constant`: a value that no site is known to be behind, for which `marks` may give a reason;
 * - a binary operator of JavaScript (`+`, `-`, `*`, `/`, `%`, `**`, `|` ...), `neg`, `~`, `!`, or `same` (only marks);
 * - a function of `Math` (`sin`, `max` ...), or `degToRad`, `radToDeg`, `clamp`, `lerp`.
 */
export interface Trace {
  readonly op: string;
  readonly args: readonly Trace[];
  readonly site?: Site;
  /** The value now, with live changes. */
  readonly value: Value;
  /** The {@link Mark} bits of this node and all below it. */
  readonly marks: number;
}

/** A property whose value was computed from a site. */
export interface Dependent {
  /**
   * The object with the property: `mesh.position`, a light, `geometry.parameters`, a `Color` (key `hex`), an
   * {@link Instance}, or any of the game's own. It may belong to a level that has left the scene and is not collected yet.
   */
  readonly holder: object;
  readonly key: string;
  readonly trace: Trace;
  /** False if the game, or the editor, has since put another value there. */
  readonly isCurrent: boolean;
}

/** A place where a site's value went that traces do not follow. */
export interface Escape {
  /**
   * - `condition`, `loop`: it chose a branch or an item, or how often a loop runs;
   * - `call`: it was given to a function that is neither traced nor modelled;
   * - `geometry`, `typed-array`: it was baked into one;
   * - `operation`: it went into a string, or into a trace that grew too deep;
   * - `hot`: the literal is in code that has changed over to its plain body.
   */
  readonly kind: 'condition' | 'loop' | 'call' | 'geometry' | 'typed-array' | 'operation' | 'hot';
  readonly construct?: Construct;
  /** Whether it happened in code that runs again, such as a frame or an event handler, and so sees a new value. */
  readonly isRecurring: boolean;
  /** Whether a number, a vector or a scene object came back, so that something may have been placed from it unseen. */
  readonly hasResult: boolean;
  /** Whether it was compared with a random number. `isSame` leaves that out, since it differs on each load anyway. */
  readonly isChance: boolean;
  /** Whether, with these values, all that went there is as it was, or each condition goes the same way. */
  isSame(values: ReadonlyMap<Site, Value>): boolean;
}

/** One invocation on the way to an object. The same invocation is the same object. */
export interface Step {
  /** A `callback` is a run of a function that no traced call led to. Its parent is where the function was made. */
  readonly kind: 'module' | 'call' | 'turn' | 'element' | 'callback';
  readonly file: SourceFile;
  /** The call, loop, JSX element or function. A module has none. */
  readonly construct?: Construct;
  readonly parent?: Step;
  /** Which turn of its loop or array method it is, from 0. Otherwise 0. */
  readonly index: number;
  /** The table row that a turn is about. */
  readonly row?: Construct;
}

/** Where an object was made. */
export interface Origin {
  /** The `new`, `clone()`, `setMatrixAt` or JSX element. Its parents led there. */
  readonly step: Step;
  /** The calls that gave the object as their result, innermost first. */
  readonly returnedBy: readonly Step[];
  /** The outermost variable or property that took it from such a call. */
  readonly name?: string;
}

/** The holder of one instance's traces. Its keys are `position.x` to `scale.z`, with `rotation.x` in radians. */
export interface Instance {
  readonly mesh: object;
  readonly index: number;
  /** The order of its Euler angles. */
  readonly order: string;
}

/** A file that a loader of three's has loaded. */
export interface Loaded {
  /** As the game gave it, after the loader's own path. */
  readonly url: string;
  /** A glTF result, or the object that an `ObjectLoader` made. */
  readonly result: object;
}

/** What came of setting sites in the running game. */
export interface Applied {
  /** The properties that were written. Geometries are not rebuilt: only their `parameters` change. */
  readonly changed: readonly Dependent[];
  /** Why part of the change applies only on reload, as phrases such as "it sets a loop's count". Empty if all is live. */
  readonly reasons: readonly string[];
}

/** What the overlay may ask of the tracing runtime. */
export interface Tracer {
  /** Grows whenever a file is added or replaced, or a loader finishes. */
  readonly revision: number;
  /** They are called as it grows, in the middle of the game's code. */
  readonly revisionListeners: Set<() => void>;
  /** The newest version of each file, in the order of loading. */
  files(): readonly SourceFile[];
  /** Reads a script's table, which costs nothing until the first call. An HTML file's scripts are joined. */
  outline(file: SourceFile): Outline;
  /** Undefined for a `json` site. */
  describe(site: Site): SiteInfo | undefined;
  /**
   * The trace of `holder[key]`, if it still stands for the value there, or for `expected` when that is given. Where the
   * property is a `Color`, it is the trace of the number or string that the colour was set from.
   */
  traceOf(holder: object, key: string, expected?: Value): Trace | undefined;
  /** The last trace that `holder[key]` was given, whatever is there now. Its marks say why a value keeps changing. */
  lastTraceOf(holder: object, key: string): Trace | undefined;
  /** The last trace that `holder[key]` was given by code that does not recur, such as where a body starts. */
  startTraceOf(holder: object, key: string): Trace | undefined;
  /** The scene object, material, fog or geometry that a holder is, or is a part of. */
  ownerOf(holder: object): object | undefined;
  /** Whether a property is one that the game has added to a mesh or a group, which three does not draw. */
  isAddedField(holder: object, key: string): boolean;
  /** The site of an axis at a statement or an element. No outline lists such sites. */
  axisSiteAt(span: Omit<Span, 'line'>, key: string): Site | undefined;
  /** The sites of a JSON file that the game has read so far, or all of a script's. */
  sitesIn(file: SourceFile): Site[];
  /** The holder for one instance of an `InstancedMesh`, if a traced `setMatrixAt` placed it. */
  instanceOf(mesh: object, index: number): Instance | undefined;
  /** The holder of `x`, `y` and `z` for a body or a collider of a physics engine, if traced code made it. */
  bodyStartOf(body: object): object | undefined;
  /** For scene objects, materials, geometries and instances. */
  originOf(object: object): Origin | undefined;
  /** The value that a trace would have if these sites had these values. Nothing changes. */
  evaluate(trace: Trace, values: ReadonlyMap<Site, Value>): Value;
  /** Each site in a trace, once, outermost first. */
  sitesOf(trace: Trace): Site[];
  dependentsOf(site: Site): Dependent[];
  escapesOf(site: Site): Escape[];
  /** Whether code that ran out of budget may have placed more objects from the site than `dependentsOf` lists. */
  isSharedByBudget(site: Site): boolean;
  /** Whether the game itself assigns to the variable or property that this literal starts off. */
  isState(site: Site): boolean;
  /** What `set` would give as its `reasons`. */
  reloadReasons(site: Site): string[];
  /**
   * Gives sites new values, and writes all that was computed from them. A dependent that is not current is left alone.
   * Throws a `TypeError`, with nothing changed, if a value is not finite or not of its site's type. A colour string's
   * site also takes a 24-bit number.
   */
  set(values: ReadonlyMap<Site, Value>): Applied;
  loaded(): readonly Loaded[];
}
