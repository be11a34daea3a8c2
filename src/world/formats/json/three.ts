import { checkCount } from '../../limits.js';
import type { Entity, Fields, FieldValue } from '../../types.js';
import { isList, isPlainObject, type Maybe } from '../../values.js';
import { checkVectors } from './bad-transforms.js';
import type { Dialect } from './dialect.js';
import { decodeFields, without } from './fields.js';

const VECTOR_LENGTHS = { matrix: 16, position: 3, rotation: 3, quaternion: 4, scale: 3, pivot: 3 };

/** What `Object3D.toJSON` writes, alone or as the scene and camera of a three.js editor project. */
export function threeDialect(root: FieldValue, name: string): Dialect | undefined {
  if (!isPlainObject(root)) return undefined;
  const parts = { '': root, '/camera': root.camera, '/scene': root.scene };
  const entities: Entity[] = [];
  const objects = new Map<string, Fields>();

  function visit(raw: Maybe, id: string): void {
    if (!isPlainObject(raw)) return;
    entities.push({ id, kind: kindOf(raw), fields: without(decodeFields(raw), ['children']) });
    checkCount(name, entities.length);
    objects.set(id, raw);
    if (isList(raw.children)) raw.children.forEach((child, index) => visit(child, `${id}/children/${index}`));
  }

  for (const [prefix, part] of Object.entries(parts)) {
    if (!isPlainObject(part) || !isPlainObject(part.metadata) || part.metadata.type !== 'Object') continue;
    (isList(part.materials) ? part.materials : []).forEach((raw, index) => {
      if (isPlainObject(raw)) entities.push({ id: `${prefix}/materials/${index}`, kind: kindOf(raw), fields: raw });
    });
    visit(part.object, `${prefix}/object`);
  }
  if (entities.length === 0) return undefined;
  return {
    flavor: 'three',
    entities,
    findProblems: (report) => objects.forEach((raw, id) => checkVectors(raw, id, VECTOR_LENGTHS, report)),
    whyTransformIgnored(id) {
      const raw = objects.get(id);
      if (raw?.type !== 'SkinnedMesh' || raw.bindMode === 'detached' || raw.children) return undefined;
      return 'three.js ignores the transform of a skinned mesh, which follows its bones. Move the parent of the bones';
    },
    whyFixed: ({ id }) =>
      id.includes('/children/') ? undefined : id.endsWith('/object') ? 'it is the root' : 'objects refer to it',
    checkCopy(raw) {
      if (isPlainObject(raw) && isList(raw.children) && raw.children.length > 0) {
        throw new Error('its children would share their uuids with the copy; duplicate them one by one');
      }
    },
  };
}

function kindOf({ type }: Fields): string {
  return typeof type === 'string' ? type : 'Object3D';
}
