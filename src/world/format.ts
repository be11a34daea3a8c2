import type { Entity, Fields, FieldValue, KindDescription, Problem } from './types.js';

/** Replaces the characters from `start` up to `end` of a file's text. */
export interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** The entities that differ from the file as it was read. */
export interface MapChanges {
  readonly changed: readonly { readonly before: Entity; readonly after: Entity }[];
  readonly removed: readonly Entity[];
  /** `like` is the entity, as it was read, that the new one is a copy of. */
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
  /** For JSON: pointers to entities whose position has an unusual name. `*` stands for any one key. */
  readonly records?: readonly string[];
}

/** A `MapReading` with the extra abilities of the built-in formats, which are not public. */
export interface FullReading extends MapReading {
  /** Tells the overlay how to find an entity's object: by `uuid`, or through a glTF loader's result. */
  readonly flavor?: 'three' | 'gltf' | 'overrides';
  readonly sideFiles?: readonly SideFile[];
  /** The file's own values, such as a level's gravity. The editor treats them as entities, but no public list has them. */
  readonly settings?: readonly Entity[];
  /** Present for a JSON file. */
  readonly json?: JsonAccess;
  /** The other maps that this one leads to. */
  readonly destinations?: readonly { readonly name: string; readonly line: number }[];
  /** Where an id is in `entities`, or -1, for a format that can tell without a table of all ids. */
  indexOf?(id: string): number;
  /** Why `write` cannot add or remove an entity like this one, if so. */
  whyFixed?(entity: Entity): string | undefined;
  /** Why an edit of the entity's position, rotation or scale would have no effect once the file is loaded, if so. */
  whyTransformIgnored?(id: string): string | undefined;
  describe?(entity: Entity): KindDescription;
  /** The kinds that the palette offers, each with its `defaults`. */
  addable?(): readonly KindDescription[];
  /** The fields that a new entity starts with, and the entity whose text it copies. Throws if there can be none. */
  start?(kind: string, like: Entity | undefined): { entity: Entity; like?: Entity };
  /** The index in `entities` at which a new entity is inserted; the end by default. A fraction breaks ties. */
  indexFor?(entity: Entity, like: Entity | undefined): number;
  /** The id of whatever contains this entity. Removing that removes this entity too. */
  parentOf?(id: string): string | undefined;
  /** How an entity stores its transform, for formats that have no `describe`. */
  styleOf?(entity: Entity): TransformStyle;
}

/** The JSON behind a reading's entities and settings. */
export interface JsonAccess {
  readonly root: FieldValue;
  /** The JSON value of an entity of the file, if it had these fields. */
  readonly encode: (original: Entity, fields: Fields) => FieldValue;
  /** An entity's fields after some of the values in its JSON have changed, and none of the keys. */
  readonly decode: (fields: Fields, id: string, raw: FieldValue) => Fields;
  readonly lineOf: (pointer: string) => number | undefined;
}

/** Details of a stored transform that the entity's decoded fields do not show. */
export interface TransformStyle {
  /** True for a bare point such as `[1, 2, 3]`, which cannot store a rotation or a scale. */
  readonly isPoint: boolean;
  /** True if it is stored as a matrix. Its angles are then XYZ and in radians, whatever the game uses. */
  readonly isMatrix: boolean;
  /** The order of its angles, where the file gives one. */
  readonly order?: string;
  /** Another entity's value for a field that this one omits, to show which form a new value should take. */
  neighbourValue(field: 'rotation' | 'scale'): FieldValue | undefined;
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
