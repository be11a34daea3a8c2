// The editor on a real scene, with a shell that draws no panels and a store that only listens.
import { BoxGeometry, Mesh, MeshBasicMaterial, Scene, Vector3, type Camera, type Object3D } from 'three';
import { createEditor } from '../../../overlay/editor/index.js';
import { createParts, type EditorInputs } from '../../../overlay/editor/parts.js';
import type { EditorOptions } from '../../../overlay/editor/types.js';
import type { Edit } from '../../../overlay/saving/store.js';
import { Stores } from '../../../overlay/saving/stores.js';
import type { GameView } from '../../../overlay/scene/game-view.js';
import type { Command, Shell } from '../../../overlay/shell/types.js';
import { MapCatalogue } from '../../../overlay/stores/maps/catalogue.js';
import type { Surface } from '../../../src/ui/surface.js';
import { perspective, pixelOf, Stage, VIEWPORT } from '../handles/stage.js';

export function cube(name: string, x = 0, y = 0, z = 0, parent?: Object3D) {
  const mesh = Object.assign(new Mesh(new BoxGeometry(), new MeshBasicMaterial()), { name });
  mesh.position.set(x, y, z);
  parent?.add(mesh);
  return mesh;
}

export const worldOf = (object: Object3D) => object.getWorldPosition(new Vector3());

export type DeskOptions = EditorOptions & {
  camera?: Camera;
  scene?: Scene;
  /** What `shell.remember` holds, by name. Give it again for a reload. */
  remembered?: Record<string, object>;
  /** A real `shell.remember`, in place of that. */
  remember?: Shell['remember'];
  /** Whether the store keeps the size of a geometry, as only the source does. */
  keepsSizes?: boolean;
  provenance?: EditorInputs['provenance'];
  /** Joins the editor to stores and maps. Without it there are no maps, and one store that only listens. */
  connect?: (shell: Shell, view: GameView) => Partial<Pick<EditorInputs, 'catalogue' | 'stores' | 'changes'>>;
};

export function openDesk(options: DeskOptions = {}) {
  const scene = options.scene ?? new Scene();
  const camera = options.camera ?? perspective();
  const surfaces: ((surface: Surface) => void)[] = [];
  const commands: Command[] = [];
  const listeners: Record<string, ((...args: unknown[]) => void)[]> = {};
  const toasts: string[] = [];
  const records: unknown[][] = [];
  const nothing = () => {};
  const shell = {
    isOpen: true,
    mode: 'edit',
    panels: [],
    commands,
    panel: () => ({}),
    bar: nothing,
    dialogs: nothing,
    addStyles: nothing,
    guard: (_: string, run: () => void) => run(),
    remember(name: string, _: number, restore: (state: object) => void) {
      const { remembered = {} } = options;
      if (remembered[name]) queueMicrotask(() => restore(remembered[name]!));
      return (state: object) => (remembered[name] = JSON.parse(JSON.stringify(state)));
    },
    commitTyping: nothing,
    ...(options.remember && { remember: options.remember }),
    surface: (draw: (surface: Surface) => void) => surfaces.push(draw),
    command: (command: Command) => commands.push(command),
    toast: (message: string) => toasts.push(message),
    on: (name: string, listener: () => void) => (listeners[name] ??= []).push(listener),
  } as unknown as Shell;
  const view = {
    scene,
    camera,
    gameCamera: camera,
    viewport: { ...VIEWPORT },
    up: camera.up,
    isSteering: false,
    frame: nothing,
    invalidate: nothing,
  };
  const listener = {
    files: [],
    homeOf: (_?: unknown, field?: string) =>
      field === 'geometry.size' && !options.keepsSizes ? undefined : { where: 'the desk' },
    keep: (edits: readonly Edit[]) =>
      edits.map(({ target, field, before, after }) => {
        records.push([target.label, field, before, after]);
        return listener.homeOf();
      }),
  };
  const inputs: EditorInputs = {
    shell,
    view: view as never,
    options,
    provenance: options.provenance,
    catalogue: new MapCatalogue(nothing),
    stores: new Stores([listener]),
    changes: { count: 0, unapplied: [], whyReadOnly: undefined },
    ...options.connect?.(shell, view as never),
  };
  const editor = createEditor(inputs);
  const game = { update: nothing };
  const stage = new Stage((surface) => {
    game.update();
    scene.updateMatrixWorld();
    for (const draw of surfaces) draw(surface);
  });

  const at = (x: number | Vector3, y = 0, z = 0) =>
    pixelOf(camera, typeof x === 'number' ? new Vector3(x, y, z) : x, view.viewport);
  /** The world length of a gizmo's axis at a point. */
  const reachAt = (origin: Vector3) => {
    const up = new Vector3().setFromMatrixColumn(camera.matrixWorld, 1);
    return 96 / (at(origin).y - at(origin.clone().add(up)).y);
  };
  return {
    scene,
    camera,
    view,
    shell,
    editor,
    /** Parts of its own on the same scene and stores, for edits that only panels make. */
    parts: createParts(inputs),
    stage,
    game,
    toasts,
    records,
    at,
    reachAt,
    names: () => editor.selection.map(({ name }) => name),
    emit: (name: string, ...args: unknown[]) => listeners[name]?.forEach((listener) => listener(...args)),
    run: (...ids: string[]) => {
      for (const id of ids) {
        stage.frame();
        const command = commands.find((each) => each.id === id)!;
        if (command.isEnabled?.() !== false) command.run();
      }
      stage.frame();
    },
    /** Drags the move gizmo at `origin` by its arrow, as far as `distance` in the world. */
    slide: (origin: Vector3, axis: Vector3, distance: number, { release = true } = {}) => {
      stage.frame();
      const grabbed = origin.clone().addScaledVector(axis, reachAt(origin) * 0.75);
      stage.press(at(grabbed));
      stage.move(at(grabbed.addScaledVector(axis, distance)));
      if (release) stage.release();
    },
    /** Drags the rotate gizmo's Y ring from its near side round by an angle. */
    turn: (origin: Vector3, angle: number) => {
      stage.frame();
      const near = camera.position
        .clone()
        .sub(origin)
        .setY(0)
        .setLength(reachAt(origin) * 0.85);
      const ring = (share: number) =>
        at(
          near
            .clone()
            .applyAxisAngle(Y, angle * share)
            .add(origin),
        );
      stage.drag(ring(0), ring(0.5), ring(1));
    },
  };
}

export const X = new Vector3(1, 0, 0);
export const Y = new Vector3(0, 1, 0);
export const ORIGIN = new Vector3();
