import type { Texture } from 'three';
import type { FieldDescription } from '../../../src/world/types.js';
import { texturesOf } from '../../scene/targets/object-fields.js';
import type { Target } from '../../scene/targets/target.js';
import { isEntity } from '../../scene/targets/targets.js';
import type { Workspace } from '../workspace.js';
import { FieldRow } from './field-row.js';

/** The fields that a large selection shares are taken from this many of its members. */
const SAMPLED = 100;

/** The rows under one heading of the inspector. */
export interface Section {
  readonly title: string;
  readonly rows: FieldRow[];
  readonly textures: { label: string; texture: Texture; options: { tooltip: string } }[];
  /** Why edits here would not be exported, unless a section above has said the same. */
  warning?: string | undefined;
  /** Whether Lock Y goes under its rows. */
  hasPosition?: boolean;
  readonly startsOpen: boolean;
}

/** Sorts the fields that all the targets have under their headings. */
export function sectionsOf(work: Workspace, targets: readonly Target[]): Section[] {
  const sections = new Map<string, Section>();
  const sectionFor = (title: string, startsOpen: boolean): Section => {
    if (!sections.has(title)) sections.set(title, { title, rows: [], textures: [], startsOpen });
    return sections.get(title)!;
  };
  const add = (field: FieldDescription, owners: readonly Target[], title: string, startsOpen: boolean): void => {
    const section = sectionFor(title, startsOpen);
    section.rows.push(new FieldRow(work, field, owners));
    section.hasPosition ||= field.name === 'position';
  };

  const primary = targets.at(-1);
  if (!primary) return [];
  const isOneKind = targets.every(({ kind }) => kind === primary.kind);
  for (const field of sharedFields(targets))
    add(field, targets, field.group ?? (isOneKind ? primary.kind : 'Shared'), true);

  const { object, instance } = primary;
  if (!object || targets.length > 1) return [...sections.values()];
  // An entity or an instance also shows what its object has beyond a place, such as its material.
  const isOwn = !isEntity(primary) && instance === undefined;
  const own = work.targets.own(object);
  for (const field of isOwn ? [] : own.fields) {
    if (field.group !== 'Transform') add(field, [own], `Scene ${field.group?.toLowerCase()}`, false);
  }
  for (const { group, label, texture } of texturesOf(object)) {
    const { width, height } = (texture.image ?? {}) as { width?: number; height?: number };
    const options = { tooltip: `${texture.name} ${width ? `${width} × ${height}` : ''}`.trim() || label };
    sectionFor(isOwn ? group : `Scene ${group.toLowerCase()}`, isOwn).textures.push({ label, texture, options });
  }
  return [...sections.values()];
}

/** Gives each section the reason why its edits would not be exported. Each reason is given once. */
export function addWarnings({ keeper }: Workspace, sections: readonly Section[]): void {
  const given = new Set<string | undefined>([undefined]);
  for (const section of sections) {
    const reasons = section.rows.map(({ targets, field }) => keeper.whyNotKept(targets.at(-1)!, field.name));
    section.warning = reasons.find((reason) => !given.has(reason));
    given.add(section.warning);
  }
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
