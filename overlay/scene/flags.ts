// A page may hold two copies of three, so objects are told apart by their flags and never by `instanceof`.
import type * as THREE from 'three';

interface Flagged {
  isBatchedMesh: THREE.BatchedMesh;
  isBone: THREE.Bone;
  isCamera: THREE.Camera;
  isColor: THREE.Color;
  isDirectionalLight: THREE.DirectionalLight;
  isEuler: THREE.Euler;
  isInstancedMesh: THREE.InstancedMesh;
  isLight: THREE.Light;
  isLine: THREE.Line;
  isLineLoop: THREE.LineLoop;
  isLineSegments: THREE.LineSegments;
  isMesh: THREE.Mesh;
  isPointLight: THREE.PointLight;
  isPoints: THREE.Points;
  isScene: THREE.Scene;
  isSkinnedMesh: THREE.SkinnedMesh;
  isSpotLight: THREE.SpotLight;
  isSprite: THREE.Sprite;
  isTexture: THREE.Texture;
}

/** Whether a value carries one of three's `is…` flags. */
export function is<Flag extends keyof Flagged>(value: unknown, flag: Flag): value is Flagged[Flag] {
  return (value as Record<string, unknown> | null | undefined)?.[flag] === true;
}

/** The same test where the type should not be narrowed, or for a flag of an add-on. */
export function has(value: object, flag: `is${string}`): boolean {
  return (value as Record<string, unknown>)[flag] === true;
}

/** Whether an object is `root` or lies under it. */
export function isWithin(object: THREE.Object3D | null | undefined, root: THREE.Object3D): boolean {
  while (object && object !== root) object = object.parent;
  return object === root;
}

/** Whether an object and all above it are visible. */
export function isShown(object: THREE.Object3D | null): boolean {
  while (object?.visible) object = object.parent;
  return object === null;
}
