import type { Object3D } from 'three';
import { watch } from '../../scene/revision.js';
import { hasInstance, instanceLimit, isInstanceShown } from '../../scene/targets/instances.js';
import type { Target } from '../../scene/targets/target.js';
import type { Needs } from '../parts.js';
import type { Rows } from './row-tree.js';

/** The rows under a mesh that has instances: its children, then each instance. Only rows that show get a target. */
export class InstanceRows implements Rows<Object3D | Target> {
  private limit = -1;
  private indices: readonly number[] = [];
  private readonly hasSceneChanged = watch(() => [this.parts.sceneRevision.track(), this.parts.sweep.revision.track()]);

  constructor(
    private readonly mesh: Object3D,
    private readonly parts: Needs<'targets' | 'sceneRevision' | 'sweep'>,
  ) {}

  get length(): number {
    const limit = (this.mesh as { instanceCount?: number }).instanceCount ?? instanceLimit(this.mesh);
    if (this.hasSceneChanged() || limit !== this.limit) this.list(limit);
    return this.mesh.children.length + this.indices.length;
  }

  at(row: number): Object3D | Target | undefined {
    const { mesh } = this;
    const index = this.indices[row - mesh.children.length];
    return index === undefined ? mesh.children[row] : this.parts.targets.of(mesh, index);
  }

  indexOf(node: Object3D | Target): number {
    const { children } = this.mesh;
    if ('isObject3D' in node) return children.indexOf(node);
    const at = this.indices.indexOf(node.instance!);
    return at < 0 ? -1 : children.length + at;
  }

  private list(limit: number): void {
    const { mesh } = this;
    const indices: number[] = [];
    for (let index = 0, end = instanceLimit(mesh); index < end && indices.length < limit; index++) {
      if (isInstanceShown(mesh, index) || (hasInstance(mesh, index) && this.parts.targets.of(mesh, index).exists))
        indices.push(index);
    }
    [this.indices, this.limit] = [indices, limit];
  }
}
