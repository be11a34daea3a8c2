import { Matrix4 } from 'three';
import type { Object3D } from 'three';
import type { FieldDescription, FieldValue } from '../../../src/world/types.js';
import { EXISTS } from '../../../src/world/values.js';
import {
  addInstance,
  hasInstance,
  isInstanceShown,
  readInstance,
  showInstance,
  takeBackInstance,
  whyNoRoom,
  writeInstance,
} from './instances.js';
import { MatrixPlacement } from './matrix-pose.js';
import { TRANSFORM_FIELDS } from './object-fields.js';
import { isPoseField, type ObjectTarget } from './object-target.js';
import type { Target } from './target.js';

const FIELDS: readonly FieldDescription[] = [
  ...TRANSFORM_FIELDS,
  { name: 'visible', label: 'Visible', type: 'boolean', group: 'Instance' },
];

/** Why an instance is not drawn. More than one can hold at a time. */
const [DELETED, INVISIBLE, HIDDEN] = [1, 2, 4];

const matrix = new Matrix4();

/** One instance of an `InstancedMesh` or a `BatchedMesh`. It is placed through its `matrix` field, and keeps its index. */
export class InstanceTarget implements Target {
  readonly type = 'instance';
  readonly kind = 'Instance';
  readonly icon = 'box';
  readonly object: Object3D;
  readonly fields = FIELDS;
  readonly placement = new MatrixPlacement(() =>
    this.reasons ? this.real! : readInstance(this.object, this.instance, matrix.identity()),
  );
  /** For a copy, the instance in the scene that it was made from. */
  source: InstanceTarget | undefined;
  private named: { instance: number; text: string } | undefined;
  /** False for a copy that is not in its mesh now. Another copy may then have its index. */
  private hasSlot = true;
  private offReasons = 0;
  /** Its matrix while it is not drawn, since the buffer then holds a scale of zero. */
  private real: Matrix4 | undefined;

  /** A copy has an index of -1 until it is first added. `added` then hears of it. */
  constructor(
    private readonly mesh: ObjectTarget,
    public instance: number,
    private readonly added: (copy: InstanceTarget) => void,
  ) {
    this.object = mesh.object;
  }

  get label(): string {
    return this.instance < 0 ? this.mesh.label : `${this.mesh.label} #${this.instance}`;
  }

  get shortLabel(): string {
    // The outliner asks in every frame.
    if (this.named?.instance !== this.instance)
      this.named = { instance: this.instance, text: `Instance ${this.instance}` };
    return this.named.text;
  }

  get exists(): boolean {
    return this.mesh.exists && this.isPresent;
  }

  get(field: string): FieldValue | undefined {
    if (isPoseField(field)) return this.placement.pose()[field];
    if (field === EXISTS) return this.isPresent;
    if (field !== 'visible') return field === 'matrix' ? this.placement.value : undefined;
    return this.reasons ? !(this.reasons & INVISIBLE) : isInstanceShown(this.object, this.instance);
  }

  set(field: string, value: FieldValue | undefined): void {
    if (field === 'visible') this.switchOff(INVISIBLE, !value);
    else if (field === EXISTS) this.setPresent(Boolean(value));
    else if (field !== 'matrix' || !Array.isArray(value)) throw new Error(`An instance has no field "${field}" to set`);
    else if (this.reasons) this.real!.fromArray(value as number[]);
    else writeInstance(this.object, this.instance, matrix.fromArray(value as number[]));
  }

  /** Hides it for the editor alone, which leaves its fields as they are. */
  setHidden(isHidden: boolean): void {
    this.switchOff(HIDDEN, isHidden);
  }

  duplicate(): Target {
    const copy = new InstanceTarget(this.mesh, -1, this.added);
    copy.source = this.instance < 0 ? this.source : this;
    copy.real = new Matrix4().fromArray(this.placement.value);
    copy.offReasons = DELETED;
    copy.hasSlot = false;
    return copy;
  }

  private get isPresent(): boolean {
    return !(this.reasons & DELETED) && hasInstance(this.object, this.instance);
  }

  /** None, if the game or a store has shown it again. */
  private get reasons(): number {
    if (this.offReasons && this.hasSlot && isInstanceShown(this.object, this.instance)) this.offReasons = 0;
    return this.offReasons;
  }

  private setPresent(isPresent: boolean): void {
    const { object, source } = this;
    if (isPresent && source && !(this.hasSlot && hasInstance(object, this.instance))) {
      const why = whyNoRoom(object);
      if (why) throw new Error(why);
      this.instance = addInstance(object, source.instance);
      this.hasSlot = true;
      this.added(this);
    }
    this.switchOff(DELETED, !isPresent);
    if (isPresent || !source || !this.hasSlot) return;
    takeBackInstance(object, this.instance);
    this.hasSlot = hasInstance(object, this.instance);
  }

  private switchOff(reason: number, isOff: boolean): void {
    const { object, instance } = this;
    let { reasons } = this;
    if (!reasons) {
      this.real = readInstance(object, instance, new Matrix4());
      if (!isInstanceShown(object, instance)) reasons = INVISIBLE;
    }
    this.offReasons = isOff ? reasons | reason : reasons & ~reason;
    if (this.hasSlot) showInstance(object, instance, this.offReasons === 0, this.real!);
  }
}
