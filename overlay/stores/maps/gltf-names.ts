import type { Object3D } from 'three';

/** An object that the loader named after a mesh: `stem`, or `stem_number` if that was taken. */
interface MeshPart {
  readonly object: Object3D;
  readonly name: string;
}

/**
 * Names the objects of a loaded glTF as GLTFLoader will at the next load, since overrides and the game find objects by
 * name. The loader removes some signs from a name, and numbers those that repeat: first the nodes, then the meshes.
 */
export class GltfNames {
  /** Scenes and nodes in the order that the loader names them, with the names that the file had and has for them. */
  readonly #nodes = new Map<Object3D, { readonly loaded: string; now: string }>();
  readonly #parts: MeshPart[] = [];
  readonly #originals = new Map<Object3D, Object3D>();

  constructor(
    scenes: readonly Object3D[],
    nodes: readonly Object3D[],
    private readonly clones: ReadonlyMap<Object3D, readonly Object3D[]>,
  ) {
    const isNode = new Set(nodes);
    for (const [original, copies] of clones) for (const copy of copies) this.#originals.set(copy, original);
    const seen = new Set<Object3D>();
    const visit = (found: Object3D): void => {
      const object = this.#originals.get(found) ?? found;
      if (seen.has(object)) return;
      seen.add(object);
      const name = scenes.includes(object) ? object.name : isNode.has(object) ? sanitize(object.userData.name) : '';
      if (isNode.has(object) || name) this.#nodes.set(object, { loaded: name, now: name });
      if (!name && object.name) this.#parts.push({ object, name: object.name });
      object.children.forEach(visit);
    };
    [...scenes, ...nodes].forEach(visit);
  }

  /** Follows a new name in the file. That may also change the numbers of other objects. */
  rename(live: Object3D, name: string): void {
    const object = this.#originals.get(live) ?? live;
    const node = this.#nodes.get(object)!;
    const stems = new Set([node.now, (node.now = sanitize(name))]);
    if (name) live.userData.name = name;
    else delete live.userData.name;
    if (!name) this.#setName(object, this.#parts.find((part) => part.object === object)?.name ?? '');
    for (const stem of stems) if (stem) this.#renumber(stem);
  }

  #renumber(stem: string): void {
    const numbered = (number: number): string => (number > 0 ? `${stem}_${number}` : stem);
    const all = [...this.#nodes];
    const namesakes = all.filter(([, { now }]) => now === stem);
    namesakes.forEach(([object], number) => this.#setName(object, numbered(number)));
    const shift = namesakes.length - all.filter(([, { loaded }]) => loaded === stem).length;
    for (const { object, name } of this.#parts) {
      const match = name.startsWith(stem) ? /^(?:_(\d+))?(_instance_\d+)?$/.exec(name.slice(stem.length)) : null;
      if (match && !this.#nodes.get(object)?.now)
        this.#setName(object, numbered(Number(match[1] ?? 0) + shift) + (match[2] ?? ''));
    }
  }

  #setName(object: Object3D, name: string): void {
    for (const each of [object, ...(this.clones.get(object) ?? [])]) each.name = name;
  }
}

// These are the signs that have a meaning in the name of an animation track.
function sanitize(name: unknown): string {
  return typeof name === 'string' ? name.replace(/\s/g, '_').replace(/[[\].:/]/g, '') : '';
}
