import type { FullReading } from '../format.js';
import { valueAt, withValueAt } from '../formats/json/pointer.js';
import { isSettingsId } from '../formats/json/settings.js';
import type { Entity, Fields, KindDescription } from '../types.js';
import { same, type Maybe } from '../values.js';
import { channelsOf } from './colors.js';
import { colorAccessor, guessAccessors, plainAccessor } from './guess.js';
import type { Accessor, EntityView } from './accessor.js';
import { labelOf } from './label.js';
import { gltfAccessors, threeAccessors } from './loader-fields.js';
import type { BoundMapping } from './mapping.js';
import { pathOf } from './paths.js';
import { transformOf } from './transform.js';

const MARKER_COLORS = [0x60a5fa, 0xf472b6, 0xfbbf24, 0x34d399, 0xc084fc, 0xfb923c, 0x5eead4];
const TITLES = ['$key', 'name', 'label', 'title', 'type', 'kind', 'model', 'id'];

const described = new WeakMap<KindDescription, EntityView>();

/** How the editor sees an entity: by the description of its kind where the format has one, and else by its values. */
export function viewOf(reading: FullReading, entity: Entity, mapping: BoundMapping = {}): EntityView {
  const description = reading.describe?.(entity);
  if (description) {
    if (!described.has(description)) {
      const { icon, color, placement, fields } = description;
      described.set(description, { icon, color, placement, placing: fields.map(plainAccessor), others: () => [] });
    }
    return described.get(description)!;
  }
  const { kind, fields } = entity;
  const { placing = [], placement } = transformOf(fields, mapping, reading.styleOf?.(entity)) ?? {};
  let others: Accessor[] | undefined;
  function findOthers(): Accessor[] {
    const path = mapping.color === undefined ? undefined : pathOf(mapping.color, fields);
    const model = path && (valueAt(fields, path) ?? '#ffffff');
    const color = path && model !== undefined && channelsOf(model) ? [colorAccessor(path, model)] : [];
    const taken = [...placing, ...color].flatMap(({ paths }) => paths);
    if (reading.flavor === 'three') return threeAccessors(fields, taken, placement !== undefined);
    return reading.flavor === 'gltf' ? gltfAccessors(fields, taken) : [...color, ...guessAccessors(fields, taken)];
  }
  return {
    icon: placement ? 'map-pin' : reading.flavor === 'three' ? 'palette' : 'settings',
    color: MARKER_COLORS[(kind.length + (kind.codePointAt(0) ?? 0)) % MARKER_COLORS.length]!,
    placement,
    placing,
    others: () => (others ??= findOthers()),
  };
}

/** A few words that tell an entity from its neighbours, if it has any. */
export function titleOf(reading: FullReading, entity: Entity): string {
  const description = reading.describe?.(entity);
  if (description) return description.title(entity.fields);
  if (isSettingsId(entity.id)) return labelOf(entity.id.slice(2).replaceAll('/', ' ')) || 'Level';
  const title = TITLES.map((key) => entity.fields[key]).find((value) => typeof value === 'string' && value !== '');
  return typeof title === 'string' ? title : '';
}

/**
 * The entity's fields after setting one inspector value. The inspector's form loses detail, such as a quaternion's
 * last digits or that a default was omitted. So if an `earlier` state had this value, its stored form is reused.
 */
export function withShownValue(
  accessor: Accessor,
  fields: Fields,
  value: Maybe,
  earlier: readonly (Fields | undefined)[],
): Fields {
  const known = [fields, ...earlier].find((state) => state && same(accessor.get(state), value));
  if (!known && value !== undefined) return accessor.put(fields, value);
  return accessor.paths.reduce((next, path) => withValueAt(next, path, known && valueAt(known, path)), fields);
}
