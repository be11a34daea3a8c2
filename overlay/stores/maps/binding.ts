import { Color, Euler, Matrix4, Quaternion, SRGBColorSpace, Vector3 } from 'three';
import type { InstancedMesh, Material, Mesh, Object3D } from 'three';
import type { Pose, Vec3 } from '../../../src/world/types.js';
import { eachAxis, same } from '../../../src/world/values.js';
import { readInstance, writeInstance } from '../../scene/targets/instances.js';
import { decomposePose } from '../../scene/targets/matrix-pose.js';
import type { BindOptions } from './types.js';

const NOTHING = new Matrix4().makeScale(0, 0, 0);
const matrix = new Matrix4();
const euler = new Euler();
const [from, to] = [new Quaternion(), new Quaternion()];
const parts = { position: new Vector3(), quaternion: new Quaternion(), scale: new Vector3() };

/** The game's object, or one instance of it, that stands for an entity. */
export class Binding {
  /** The pose that the game gave it, which stands for whatever its entity leaves out. */
  readonly rest: Pose;
  /** Where it was taken from when its entity was deleted. */
  home: Object3D | undefined;
  /** True if it is in the scene only because Scrim put it back. */
  isPutBack = false;
  #hidden: Matrix4 | undefined;

  constructor(
    readonly object: Object3D,
    readonly options: BindOptions,
  ) {
    this.rest = this.pose();
  }

  /** Where it is now. */
  pose(): Pose {
    const { position, quaternion, scale } = this.#read();
    const { rotation } = this.object;
    const { x, y, z } =
      rotation.order === 'XYZ' && !this.#matrix() ? rotation : euler.setFromQuaternion(quaternion, 'XYZ');
    return { position: position.toArray(), rotation: [x, y, z], scale: scale.toArray() };
  }

  /** How far the game has put it from a position: by physics, an animation, or the height of the ground. */
  driftFrom(position: Vec3): Vec3 {
    const live = this.#read().position;
    return eachAxis((axis) => {
      const drift = live.getComponent(axis) - position[axis];
      // An instance's matrix has only 32-bit numbers.
      return Math.abs(drift) <= 1e-6 * Math.max(1, Math.abs(position[axis])) ? 0 : drift;
    });
  }

  /** Moves it as its entity moved. Whatever the game has added to its pose stays added. */
  follow(before: Pose, after: Pose): void {
    const drift = this.driftFrom(before.position);
    const { position, quaternion, scale } = this.#read(before);
    const [isTurned, isScaled] = [!same(before.rotation, after.rotation), !same(before.scale, after.scale)];
    if (!isTurned && !isScaled && same(before.position, after.position)) return;
    position.fromArray(eachAxis((axis) => after.position[axis] + drift[axis]));
    if (isScaled) {
      const factor = (axis: 0 | 1 | 2): number =>
        before.scale[axis] ? scale.getComponent(axis) / before.scale[axis] : 1;
      scale.fromArray(eachAxis((axis) => after.scale[axis] * factor(axis)));
    }
    if (isTurned) {
      from.setFromEuler(euler.set(...before.rotation, 'XYZ'));
      to.setFromEuler(euler.set(...after.rotation, 'XYZ'));
      // Angles are set as angles where they can be: through a quaternion, a yaw of 2 comes back as three others.
      const isAsStored = quaternion.angleTo(from) < 1e-5;
      if (isAsStored && quaternion === this.object.quaternion && this.object.rotation.order === 'XYZ') {
        this.object.rotation.set(...after.rotation);
      } else quaternion.premultiply(to.multiply(from.invert())).normalize();
    }
    const stored = this.#matrix();
    if (!stored) return;
    if (isTurned || isScaled) stored.compose(position, quaternion, scale);
    else stored.setPosition(position);
    if (this.options.instance === undefined) {
      this.object.position.copy(position);
      this.object.quaternion.copy(quaternion);
      this.object.scale.copy(scale);
      this.object.matrixWorldNeedsUpdate = true;
    } else if (!this.#hidden) writeInstance(this.object, this.options.instance, stored);
  }

  /** Takes it out of the game, or puts it back. An instance is shrunk to nothing. */
  setPresent(isPresent: boolean): void {
    const { object, options } = this;
    if (options.instance !== undefined) {
      if (isPresent === !this.#hidden) return;
      const shown = this.#hidden ?? NOTHING;
      this.#hidden = isPresent ? undefined : readInstance(object, options.instance, new Matrix4());
      writeInstance(object, options.instance, shown);
    } else if (!isPresent) {
      this.home = object.parent ?? this.home;
      object.parent?.remove(object);
    } else if (!object.parent && this.home) {
      this.home.add(object);
      this.isPutBack = true;
    }
  }

  /** Whether it shows these sRGB channels now. */
  hasColor([red = 0, green = 0, blue = 0]: readonly number[]): boolean {
    const color = this.#color();
    return color !== undefined && color.getHex() === color.clone().setRGB(red, green, blue, SRGBColorSpace).getHex();
  }

  /** Gives it a colour. With `isShared`, it first gets a material of its own. */
  setColor([red = 0, green = 0, blue = 0]: readonly number[], isShared: boolean): void {
    const { object, options } = this;
    if (isShared && options.instance === undefined) (object as Mesh).material = this.material!.clone();
    const color = this.#color()?.setRGB(red, green, blue, SRGBColorSpace);
    if (!color || options.instance === undefined) return;
    const mesh = object as InstancedMesh;
    mesh.setColorAt(options.instance, color);
    if (mesh.instanceColor) mesh.instanceColor.needsUpdate = true;
  }

  /** Its one material, if it has just one. */
  get material(): Material | undefined {
    const { material } = this.object as Partial<Mesh>;
    return Array.isArray(material) ? undefined : material;
  }

  #color(): Color | undefined {
    const { object, options } = this;
    if (options.instance === undefined) return ((this.material ?? object) as { color?: Color }).color;
    const { instanceColor } = object as Partial<InstancedMesh>;
    if (!instanceColor) return undefined;
    // Only a colour of the game's own three knows whether that manages colours.
    const color = (this.material as { color?: Color } | undefined)?.color?.clone() ?? new Color();
    return color.fromArray(instanceColor.array, options.instance * instanceColor.itemSize);
  }

  #matrix(): Matrix4 | undefined {
    const { object, options } = this;
    if (options.instance !== undefined) return this.#hidden ?? readInstance(object, options.instance, matrix);
    return object.matrixAutoUpdate ? undefined : object.matrix;
  }

  #read(near?: Pose): typeof parts {
    const stored = this.#matrix();
    if (!stored) return this.object;
    const { position, rotation, scale } = decomposePose(stored, near);
    parts.position.fromArray(position);
    parts.quaternion.setFromEuler(euler.set(...rotation, 'XYZ'));
    parts.scale.fromArray(scale);
    return parts;
  }
}
