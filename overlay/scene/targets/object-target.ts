import type { Material, Object3D, PerspectiveCamera } from 'three';
import { reorder } from '../../../src/handles/motion.js';
import type { IconName } from '../../../src/paint/icons.js';
import type { FieldDescription, Fields, FieldValue, Pose } from '../../../src/world/types.js';
import { EXISTS } from '../../../src/world/values.js';
import { has, isWithin } from '../flags.js';
import { duplicateObject } from './copies.js';
import { MatrixPlacement } from './matrix-pose.js';
import { describeObject } from './object-fields.js';
import { propertyAt, readProperty, writeProperty } from './properties.js';
import type { Target, TargetPlacement } from './target.js';

/** The field that holds an object's parent and its place among the children. */
export const PARENT = '$parent';

/** The first flag that an object has gives its icon. */
const ICONS: readonly (readonly [`is${string}`, IconName])[] = [
  ['isScene', 'globe'],
  ['isDirectionalLight', 'sun'],
  ['isHemisphereLight', 'sun'],
  ['isAmbientLight', 'sun'],
  ['isLight', 'lightbulb'],
  ['isCamera', 'camera'],
  ['isInstancedMesh', 'boxes'],
  ['isBatchedMesh', 'boxes'],
  ['isSkinnedMesh', 'person-standing'],
  ['isMesh', 'box'],
  ['isSprite', 'image'],
  ['isPoints', 'sparkles'],
  ['isLine', 'spline'],
  ['isGroup', 'folder'],
];
/** Material properties that are compiled into the shader. */
const COMPILED = /^(material(?:\.\d+)?)\.(?:transparent|side|flatShading|alphaTest|wireframe|transmission|clearcoat)$/;

let nextKey = 1;

/** An object of the game's scene that no map describes. Its fields are property paths. */
export class ObjectTarget implements Target, TargetPlacement {
  readonly type = 'object';
  /** Names it in the `PARENT` field of its children. */
  readonly key = `object:${nextKey++}`;
  readonly turns = true;
  readonly scales = true;
  /** Where it goes when it is added to the scene, or its deletion is undone. */
  home: { parent: Object3D; index: number } | undefined;
  private values: Map<string, FieldValue | undefined> | undefined;
  private parents: Map<string, Object3D> | undefined;
  private byMatrix: MatrixPlacement | undefined;

  constructor(
    readonly object: Object3D,
    private readonly targets: { readonly scene: Object3D; own(object: Object3D): ObjectTarget },
  ) {}

  get kind(): string {
    if (has(this.object, 'isInstancedMesh')) return 'InstancedMesh';
    return has(this.object, 'isBatchedMesh') ? 'BatchedMesh' : this.object.type;
  }

  get label(): string {
    return this.object.name || this.kind;
  }

  get icon(): IconName {
    for (let index = 0; index < ICONS.length; index++) if (has(this.object, ICONS[index]![0])) return ICONS[index]![1];
    return 'circle-dot';
  }

  get exists(): boolean {
    return isWithin(this.object, this.targets.scene);
  }

  get fields(): readonly FieldDescription[] {
    return describeObject(this.object);
  }

  get whyFixed(): string | undefined {
    return this.object === this.targets.scene ? 'It is the scene itself' : undefined;
  }

  get placement(): TargetPlacement | undefined {
    if (this.object === this.targets.scene) return undefined;
    return this.object.matrixAutoUpdate ? this : (this.byMatrix ??= new MatrixPlacement(() => this.object.matrix));
  }

  get(field: string): FieldValue | undefined {
    const { object } = this;
    if (field === EXISTS) return object.parent !== null;
    if (field === PARENT) return object.parent && this.under(object.parent, object.parent.children.indexOf(object));
    if (!object.matrixAutoUpdate && isPoseField(field) && this.placement) return this.placement.pose()[field];
    const value = readProperty(object, field, this.values?.get(field));
    if (typeof value === 'object') (this.values ??= new Map()).set(field, value);
    return value;
  }

  set(field: string, value: FieldValue | undefined): void {
    const { object } = this;
    if (field === EXISTS) return value ? this.goHome() : this.leave();
    if (field === PARENT) {
      const [key, index] = (value ?? []) as [string?, number?];
      const parent = this.parents?.get(key ?? '');
      // An object that the game has removed stays removed.
      if (parent && object.parent && !isWithin(parent, object)) insert(object, parent, index ?? 0);
      return;
    }
    writeProperty(object, field, value);
    if (field === 'matrix') object.matrixWorldNeedsUpdate = true;
    else if (isPoseField(field)) return;
    else if (field === 'target.position') (propertyAt(object, 'target') as Object3D | undefined)?.updateMatrixWorld();
    else if (has(object, 'isCamera')) (object as Partial<PerspectiveCamera>).updateProjectionMatrix?.();
    const compiled = COMPILED.exec(field)?.[1];
    const material = compiled && (propertyAt(object, compiled) as Material | undefined);
    if (material) material.needsUpdate = true;
  }

  /** The value of `PARENT` that puts it at an index among a parent's children. */
  under(parent: Object3D, index: number): FieldValue {
    const { key } = this.targets.own(parent);
    (this.parents ??= new Map()).set(key, parent);
    return [key, index];
  }

  duplicate(): Target {
    const copy = this.targets.own(duplicateObject(this.object));
    copy.home = { parent: this.object.parent ?? this.home?.parent ?? this.targets.scene, index: Infinity };
    return copy;
  }

  pose(): Pose {
    const { position, rotation, scale } = this.object;
    return {
      position: position.toArray(),
      rotation: reorder([rotation.x, rotation.y, rotation.z], rotation.order, 'XYZ'),
      scale: scale.toArray(),
    };
  }

  start(): Fields {
    return {};
  }

  place(pose: Partial<Pose>): Fields {
    return { ...pose, ...(pose.rotation && { rotation: reorder(pose.rotation, 'XYZ', this.object.rotation.order) }) };
  }

  shape(): undefined {
    return undefined;
  }

  private leave(): void {
    const { parent } = this.object;
    this.home = parent ? { parent, index: parent.children.indexOf(this.object) } : undefined;
    parent?.remove(this.object);
  }

  private goHome(): void {
    if (this.home && !this.object.parent) insert(this.object, this.home.parent, this.home.index);
  }
}

/** Whether a field is one of the three parts of a pose. */
export function isPoseField(field: string): field is keyof Pose {
  return field === 'position' || field === 'rotation' || field === 'scale';
}

function insert(object: Object3D, parent: Object3D, index: number): void {
  parent.add(object);
  if (index < parent.children.length - 1) parent.children.splice(index, 0, parent.children.pop()!);
  object.matrixWorldNeedsUpdate = true;
}
