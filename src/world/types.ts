/** Three numbers: x, y and z. */
export type Vec3 = readonly [number, number, number];

/** What a field holds: plain data that survives JSON. */
export type FieldValue =
  null | boolean | number | string | readonly FieldValue[] | { readonly [key: string]: FieldValue };

/** An entity's fields by name. */
export type Fields = Readonly<Record<string, FieldValue>>;

/** One thing in a map file: a crate, a light, a spawn point or a group of settings. */
export interface Entity {
  /** Valid for as long as the document lives, through adds and removes. */
  readonly id: string;
  /** What sort of thing it is, such as the section keyword in a `.world`. */
  readonly kind: string;
  /** Its values as they are now. `position`, where there is one, is `[x, y, z]`. */
  readonly fields: Fields;
}

/** Something that the game would skip or misread. */
export interface Problem {
  /** Counted from 1. */
  readonly line: number;
  readonly message: string;
  /** Present, and true, where the game most likely still loads what was meant. */
  readonly warning?: boolean;
}

/** How one field is shown and edited. */
export interface FieldDescription {
  readonly name: string;
  readonly label: string;
  /** A `vector` is 2 to 4 numbers, a `color` 3 or 4 sRGB channels from 0 to 1, and a `list` holds text. */
  readonly type: 'number' | 'integer' | 'vector' | 'color' | 'boolean' | 'text' | 'list' | 'other';
  /** For angles: the unit of the stored numbers. */
  readonly unit?: 'degrees' | 'radians';
  readonly min?: number;
  readonly max?: number;
  readonly step?: number;
  /** The only values that the field takes, by label. */
  readonly choices?: Readonly<Record<string, FieldValue>>;
  /** Names for a vector's parts where they are not X, Y and Z. */
  readonly parts?: readonly string[];
  /** The heading that it stands under in the inspector. */
  readonly group?: string;
  readonly hint?: string;
}

/** A transform relative to the parent. Rotation is XYZ Euler in radians. */
export interface Pose {
  readonly position: Vec3;
  readonly rotation: Vec3;
  readonly scale: Vec3;
}

/**
 * The volume of an entity, centred on its shown position, in its parent's units.
 * A `point` has no size, a `plane` lies level, and a `column` (round) or `wall` (square) has no top or bottom.
 */
export interface Shape {
  readonly type: 'point' | 'box' | 'sphere' | 'plane' | 'billboard' | 'column' | 'wall';
  /** Full extents, so a sphere's are its diameter. An axis without an extent is 0. */
  readonly size: Vec3;
}

/** A kind of entity as the editor sees it: its fields, its marker and its placement. */
export interface KindDescription {
  readonly kind: string;
  readonly fields: readonly FieldDescription[];
  /** The name of a built-in icon. */
  readonly icon: string;
  /** The colour of its marker, as `0xRRGGBB`. */
  readonly color: number;
  /** The fields of a new entity; absent if the kind cannot be added. */
  readonly defaults?: Fields;
  /** A few words that tell one entity from the next, such as a mesh name. */
  title(fields: Fields): string;
  /** Absent for map settings, which have no place. */
  readonly placement?: Placement;
}

/** Converts between an entity's fields and its pose. A CollBox, for one, stores its base and is shown at its centre. */
export interface Placement {
  readonly turns: boolean;
  readonly scales: boolean;
  /** The map stores no height: the game stands it on the ground. */
  readonly grounded?: boolean;
  /** Kinds with no rotation or scale of their own report none: their size is in `shape`. */
  pose(fields: Fields): Pose;
  /** The fields that change to give `pose`, as far as the kind allows. A scale multiplies the size of a shape. */
  place(fields: Fields, pose: Partial<Pose>): Fields;
  shape(fields: Fields): Shape;
  /** The fields that change to give the shape this size and centre; absent if the size is fixed. */
  resize?(fields: Fields, size: Vec3, center: Vec3): Fields;
}
