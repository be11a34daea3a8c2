// The game that the docs' code samples take for granted.
declare const attach: typeof import('three-scrim').attach;
declare const overlay: import('three-scrim').Overlay;
declare const map: import('three-scrim').LiveMap;
declare const HandleSliderPlane: typeof import('three-scrim').HandleSliderPlane;
declare const HandleSliderDisc: typeof import('three-scrim').HandleSliderDisc;
declare const ObjectLoader: typeof import('three').ObjectLoader;
declare const GLTFLoader: typeof import('three/addons/loaders/GLTFLoader.js').GLTFLoader;

declare const renderer: import('three').WebGLRenderer;
declare const scene: import('three').Scene;
declare const camera: import('three').PerspectiveCamera;
declare const timer: import('three').Timer;
declare const mesh: import('three').Mesh,
  crate: typeof mesh,
  door: typeof mesh,
  box: typeof mesh,
  oak: typeof mesh,
  sky: typeof mesh;
declare const crates: (typeof mesh)[], enemies: (typeof mesh)[];
declare const trees: import('three').InstancedMesh;
declare const hit: import('three').Intersection | undefined;
declare const terrain: { heightAt(x: number, z: number): number };
declare const spawn: { position: import('three').Vector3; yaw: number };
declare const player: {
  name: string;
  state: string;
  speed: number;
  jumpHeight: number;
  position: import('three').Vector3;
  velocity: import('three').Vector3;
};
declare const app: { use(middleware: import('vite').Connect.NextHandleFunction): void };
declare const guard: import('three').Mesh;
declare const patrol: { radius: number };
declare const body: {
  setTranslation(position: import('three').Vector3Like, wake: boolean): void;
  setRotation(rotation: import('three').QuaternionLike, wake: boolean): void;
  setEnabled(isEnabled: boolean): void;
};
declare const bytes: Uint8Array;

declare function place(kind: string, fields: import('three-scrim').Fields): void;
declare function respawn(): void;
declare function update(seconds: number): void;
declare function makeCrate(fields: import('three-scrim').Fields): import('three').Mesh;
declare function rebuildCollider(id: string, entity?: import('three-scrim').Entity): void;

declare module '*.overrides.json' {
  const overrides: import('three-scrim/world').Overrides;
  export default overrides;
}
