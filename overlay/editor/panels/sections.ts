import type { Texture } from 'three';
import type { FieldDescription } from '../../../src/world/types.js';
import { GEOMETRY_SIZE } from '../../scene/targets/geometry-size.js';
import { texturesOf } from '../../scene/targets/object-fields.js';
import type { Target } from '../../scene/targets/target.js';
import type { Needs } from '../parts.js';
import { FieldRow, type FieldRowNeeds } from './field-row.js';
import { explain, HomeNotes, isSameRoute, type HomeNote } from './homes.js';

export type SectionNeeds = Needs<'stores' | 'targets'> & FieldRowNeeds;

/** The fields that a large selection shares are taken from this many of its members. */
const SAMPLED = 100;

/** The rows under one heading of the inspector. */
export interface Section {
  readonly title: string;
  readonly rows: FieldRow[];
  readonly textures: { label: string; texture: Texture; options: { tooltip: string } }[];
  /** Whether Lock Y goes under its rows. */
  hasPosition?: boolean;
  readonly startsOpen: boolean;
}

/** Sorts the fields that all the targets have under their headings. */
export function sectionsOf(parts: SectionNeeds, targets: readonly Target[]): Section[] {
  const sections = new Map<string, Section>();
  const sectionFor = (title: string, startsOpen: boolean): Section => {
    if (!sections.has(title)) sections.set(title, { title, rows: [], textures: [], startsOpen });
    return sections.get(title)!;
  };
  const add = (field: FieldDescription, owners: readonly Target[], title: string, startsOpen: boolean): void => {
    const section = sectionFor(title, startsOpen);
    section.rows.push(new FieldRow(parts, field, owners));
    section.hasPosition ||= field.name === 'position';
  };

  const primary = targets.at(-1);
  if (!primary) return [];
  const isOneKind = targets.every(({ kind }) => kind === primary.kind);
  const isOffered = ({ name }: FieldDescription): boolean =>
    name !== GEOMETRY_SIZE ||
    (targets.length <= SAMPLED && targets.every((target) => parts.stores.routeOf(target, name).home));
  for (const field of sharedFields(targets).filter(isOffered))
    add(field, targets, field.group ?? (isOneKind ? primary.kind : 'Shared'), true);

  const { object } = primary;
  if (!object || targets.length > 1) return [...sections.values()];
  // An entity or an instance also shows what its object has beyond a place, such as its material.
  const isOwn = primary.type === 'object';
  const own = parts.targets.own(object);
  for (const field of isOwn ? [] : own.fields) {
    if (field.group !== 'Transform' && field.name !== GEOMETRY_SIZE)
      add(field, [own], `Scene ${field.group?.toLowerCase()}`, false);
  }
  for (const { group, label, texture } of texturesOf(object)) {
    const { width, height } = (texture.image ?? {}) as { width?: number; height?: number };
    const options = { tooltip: `${texture.name} ${width ? `${width} × ${height}` : ''}`.trim() || label };
    sectionFor(isOwn ? group : `Scene ${group.toLowerCase()}`, isOwn).textures.push({ label, texture, options });
  }
  return [...sections.values()];
}

/**
 * Tells each row where its edits will be kept. Gives the note for the home that most of them share, and puts one under
 * each run of rows that have another.
 */
export function addHomes({ stores }: Needs<'stores'>, sections: readonly Section[]): HomeNote | undefined {
  const all = sections.map(({ rows }) => rows.map(({ targets, field }) => stores.routeOf(targets.at(-1)!, field.name)));
  const notes = new HomeNotes(all.flat());
  for (const [at, { rows }] of sections.entries()) {
    const routes = all[at]!;
    let hasPosition = false;
    for (const [index, row] of rows.entries()) {
      const route = routes[index]!;
      const endsRun = !isSameRoute(route, routes[index + 1]);
      hasPosition ||= row.field.name === 'position';
      row.explain(explain(route));
      row.note = endsRun ? notes.under(route, row.field.name, hasPosition) : undefined;
      hasPosition &&= !endsRun;
    }
  }
  return notes.overall;
}

/** What tells one set of fields from another. */
export function signatureOf(target: Target | undefined): string {
  const textures = target?.object ? texturesOf(target.object).map(({ texture }) => texture.id) : [];
  return [...(target?.fields.map(({ name }) => name) ?? []), ...textures].join();
}

function sharedFields(targets: readonly Target[]): readonly FieldDescription[] {
  let shared = targets.at(-1)!.fields;
  for (let index = 0; index < targets.length - 1; index += Math.ceil(targets.length / SAMPLED)) {
    const others = targets[index]!.fields;
    shared = shared.filter(({ name, type, unit }) =>
      others.some((other) => other.name === name && other.type === type && other.unit === unit),
    );
  }
  return shared;
}
