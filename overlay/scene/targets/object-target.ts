import type { Material, Matrix4, Mesh, Object3D, PerspectiveCamera } from 'three';
import { reorder, withoutNoise } from '../../../src/handles/motion.js';
import type { IconName } from '../../../src/paint/icons.js';
import type { FieldDescription, Fields, FieldValue, Pose, Vec3 } from '../../../src/world/types.js';
import { updateMatrices } from '../../../src/world/update-matrices.js';
import { eachAxis, EXISTS } from '../../../src/world/values.js';
import { has, isWithin } from '../flags.js';
import { Description, givenName } from './appearance.js';
import { duplicateObject } from './copies.js';
import { GEOMETRY_SIZE, geometrySizeOf, resizeGeometry } from './geometry-size.js';
import { decomposePose, isPlacedByMatrix, isSheared, MatrixPlacement, pivotOf } from './matrix-pose.js';
import { describeObject } from './object-fields.js';
import { propertyAt, readProperty, writeProperty } from './properties.js';
import type { Provenance } from './provenance.js';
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
  private description: Description | undefined;

  constructor(
    readonly object: Object3D,
    private readonly targets: {
      readonly scene: Object3D;
      readonly provenance?: Provenance | undefined;
      own(object: Object3D): ObjectTarget;
    },
  ) {}

  get kind(): string {
    if (has(this.object, 'isInstancedMesh')) return 'InstancedMesh';
    return has(this.object, 'isBatchedMesh') ? 'BatchedMesh' : this.object.type;
  }

  get label(): string {
    const { object } = this;
    return (
      givenName(object) ||
      (this.targets.provenance?.labelOf(object) ?? (this.description ??= new Description()).of(object, this.kind))
    );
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
    return isPlacedByMatrix(this.object) ? (this.byMatrix ??= new MatrixPlacement(() => this.object.matrix)) : this;
  }

  get(field: string): FieldValue | undefined {
    const { object } = this;
    if (field === EXISTS) return object.parent !== null;
    if (field === PARENT) return object.parent && this.under(object.parent, object.parent.children.indexOf(object));
    if (field === GEOMETRY_SIZE) return geometrySizeOf(object);
    if (isPoseField(field) && isPlacedByMatrix(object) && this.placement) return this.placement.pose()[field];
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
    if (field === GEOMETRY_SIZE) return resizeGeometry(object as Mesh, value as Vec3);
    const isPose = isPoseField(field) || (field === 'pivot' && !isPlacedByMatrix(object));
    writeProperty(object, field, value);
    if (isPose || field === 'matrix') return updateMatrices(object, isPose);
    const aim = field === 'target.position' && (propertyAt(object, 'target') as Object3D | undefined);
    if (aim) updateMatrices(aim, true);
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
    const { x, y, z } = this.object.rotation;
    return { rotation: [x, y, z] };
  }

  place(pose: Partial<Pose>, from?: Fields): Fields {
    if (!pose.rotation) return pose;
    const near = (from ?? this.start()).rotation as Vec3;
    return { ...pose, rotation: reorder(pose.rotation, 'XYZ', this.object.rotation.order, near) };
  }

  /** The fields to set for a matrix relative to its parent. Shear is lost unless the game has frozen its matrix. */
  placeAt(local: Matrix4): Fields {
    const { object } = this;
    if (isPlacedByMatrix(object) || (!object.matrixAutoUpdate && isSheared(local)))
      return { matrix: [...local.elements] };
    const before = this.pose();
    const after = decomposePose(local, before);
    const pivot = pivotOf(object);
    const position = pivot?.clone().applyMatrix4(local).sub(pivot).toArray() ?? after.position;
    return this.place({ ...after, position: eachAxis((axis) => withoutNoise(position[axis], before.position[axis])) });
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
  updateMatrices(object);
}
