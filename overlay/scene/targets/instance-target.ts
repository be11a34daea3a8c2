import { Matrix4 } from 'three';
import type { Object3D } from 'three';
import type { FieldValue } from '../../../src/world/types.js';
import { hasInstance, readInstance, writeInstance } from './instances.js';
import { MatrixPlacement } from './matrix-pose.js';
import { TRANSFORM_FIELDS } from './object-fields.js';
import { isPoseField, type ObjectTarget } from './object-target.js';
import type { Target } from './target.js';

const matrix = new Matrix4();

/** One instance of an `InstancedMesh` or a `BatchedMesh`. It is set through its `matrix` field. */
export class InstanceTarget implements Target {
  readonly type = 'instance';
  readonly kind = 'Instance';
  readonly icon = 'box';
  readonly object: Object3D;
  readonly fields = TRANSFORM_FIELDS;
  readonly whyFixed = 'Only the game can add or remove an instance';
  readonly placement = new MatrixPlacement(() => readInstance(this.object, this.instance, matrix.identity()));

  constructor(
    private readonly mesh: ObjectTarget,
    readonly instance: number,
  ) {
    this.object = mesh.object;
  }

  get label(): string {
    return `${this.mesh.label} #${this.instance}`;
  }

  get exists(): boolean {
    return this.mesh.exists && hasInstance(this.object, this.instance);
  }

  get(field: string): FieldValue | undefined {
    if (isPoseField(field)) return this.placement.pose()[field];
    return field === 'matrix' ? this.placement.value : undefined;
  }

  set(field: string, value: FieldValue | undefined): void {
    if (field !== 'matrix' || !Array.isArray(value)) throw new Error(`An instance has no field "${field}" to set`);
    writeInstance(this.object, this.instance, matrix.fromArray(value as number[]));
  }

  duplicate(): Target {
    throw new Error(this.whyFixed);
  }
}
