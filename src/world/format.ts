import type { Entity, FieldValue, KindDescription, Problem } from './types.js';

/** Replaces the characters from `start` up to `end` of a file's text. */
export interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** All that differs from the file as it was read. */
export interface MapChanges {
  readonly changed: readonly { readonly before: Entity; readonly after: Entity }[];
  readonly removed: readonly Entity[];
  /** `like` is the record, as it was read, that the new one is a copy of. */
  readonly added: readonly { readonly entity: Entity; readonly like?: Entity }[];
}

/** What a format found in one file. */
export interface MapReading {
  /** In file order, with ids that are unique and the same whenever this text is read. */
  readonly entities: readonly Entity[];
  readonly problems?: readonly Problem[];
  /** The splices, none overlapping, that make these changes. Every other byte stays. */
  write(changes: MapChanges): readonly Splice[];
  /** The value as the file would give it back. Throws on one that the format cannot hold. */
  accept?(entity: Entity, field: string, value: FieldValue | undefined): FieldValue | undefined;
  /** Says that `write` also handles `added` and `removed`. Without it, those edits are refused. */
  readonly addsAndRemoves?: boolean;
}

/** A kind of map file. Scrim decodes and encodes the bytes, so a format sees only text. */
export interface MapFormat {
  /** The endings of its files' names, in any letter case: `['.level']`. */
  readonly extensions: readonly string[];
  /** Throws a `MapError` if the text is too broken to edit. */
  read(text: string, name: string): MapReading;
}

/** A file in a map's folder that holds more of its entities. */
export interface SideFile {
  /** As the map spells it. The game ignores letter case. */
  readonly name: string;
  /** The section that names it, to pass on to `parseMap`. */
  readonly section?: string;
  /** Where the map names it. Absent for a file that the game merely looks for. */
  readonly line?: number;
}

/** How to read a file. */
export interface ParseOptions {
  /** Formats of your own, tried before the built-in ones. */
  readonly formats?: readonly MapFormat[];
  /** For a placement `.cfg`: the section that names it, which sets its layout. Without it, the rows decide. */
  readonly section?: string;
  /** For JSON: pointers to records whose position has an unusual name. `*` stands for any one key. */
  readonly records?: readonly string[];
}

/** What the built-in formats know beyond the public interface. */
export interface FullReading extends MapReading {
  /** Tells the overlay how to find a record's object: by `uuid`, or through a glTF loader's result. */
  readonly flavor?: 'three' | 'gltf' | 'overrides';
  readonly sideFiles?: readonly SideFile[];
  /** The other maps that this one leads to. */
  readonly destinations?: readonly { readonly name: string; readonly line: number }[];
  /** Where an id is in `entities`, or -1, for a format that can tell without a table of all ids. */
  indexOf?(id: string): number;
  /** Why `write` cannot add or remove a record like this one, if so. */
  whyFixed?(entity: Entity): string | undefined;
  describe?(entity: Entity): KindDescription;
  /** The kinds that the palette offers, each with its `defaults`. */
  addable?(): readonly KindDescription[];
  /** The fields that a new entity starts with, and the record whose text it copies. Throws if there can be none. */
  start?(kind: string, like: Entity | undefined): { entity: Entity; like?: Entity };
  /** The index in `entities` before which a new entity comes, with a fraction to order several. By default the end. */
  indexFor?(entity: Entity, like: Entity | undefined): number;
  /** The id of the record that holds this one, and takes it along when removed. */
  parentOf?(id: string): string | undefined;
  /** For records with no description of their kind: how this one, and its neighbours, store a transform. */
  styleOf?(entity: Entity): RecordStyle;
}

/** What a record's fields do not say about it. */
export interface RecordStyle {
  /** It is a point, with no room for a rotation or a scale. */
  readonly isBare: boolean;
  /** The order of its angles, where the file gives one. */
  readonly order?: string;
  /** A neighbour's value for a field that it leaves out. */
  usual(field: 'rotation' | 'scale'): FieldValue | undefined;
}

/** A file that cannot be read. The message is `file:line: reason`. */
export class MapError extends Error {
  override readonly name = 'MapError';
  readonly file: string;
  readonly line: number;
  readonly reason: string;

  constructor(file: string, line: number, reason: string) {
    super(`${file}:${line}: ${reason}`);
    this.file = file;
    this.line = line;
    this.reason = reason;
  }
}

/** The largest file that is read. */
const MAX_BYTES = 256 * 1024 * 1024;
/** The deepest nesting that is read or written. */
export const MAX_DEPTH = 512;

/** Refuses a file by its size alone, so that it need not be loaded first. */
export function checkSize(name: string, bytes: number): void {
  if (bytes <= MAX_BYTES) return;
  throw new MapError(name, 1, `the file is ${Math.ceil(bytes / 2 ** 20)} MB, and the limit is 256 MB`);
}
