import fc from 'fast-check';
import { BoxGeometry, Color, Group, Mesh, MeshStandardMaterial, PlaneGeometry, Vector3, type Object3D } from 'three';
import { describe, expect, test, vi } from 'vitest';
import { HandleSliderLine } from '../../../overlay/public.js';
import { reparent } from '../../../overlay/editor/structure.js';
import { between, triple } from '../handles/stage.js';
import { cube, openDesk, ORIGIN, worldOf, X, Y } from './desk.js';

function snapshot(object: Object3D): unknown {
  const { id, position, quaternion, scale, children, matrixAutoUpdate, matrix } = object;
  const transform = matrixAutoUpdate ? [position, quaternion, scale].map((part) => part.toArray()) : matrix.toArray();
  return { id, transform, children: children.map(snapshot) };
}

describe('history', () => {
  test('any edits, undone, give the start to the last digit, and redone give the end', () => {
    const commands = ['duplicate', 'delete', 'cut', 'copy', 'paste', 'drop', 'nudge-left', 'nudge-up', 'undo', 'redo'];
    const step = fc.record({
      chosen: fc.array(fc.nat(), { minLength: 1, maxLength: 3 }),
      action: fc.constantFrom(...commands, 'align-x-min', 'distribute-z', 'Move XZ', 'Rotate X', 'Rotate Y', 'Scale X'),
      by: triple(-80, 80),
    });
    fc.assert(
      fc.property(fc.array(step, { minLength: 3, maxLength: 12 }), (steps) => {
        const { scene, editor, stage, run } = openDesk();
        const parent = cube('Parent', 1, 0.1, 0, scene);
        parent.scale.set(1, -2, 0.7);
        cube('Child', 1 / 3, 1, 0, parent)
          .quaternion.set(0.1, 0.7, 0.1, 0.7)
          .normalize();
        cube('Ordered', -2, 0, 1, scene).rotation.set(0.3, 2, 0.1, 'YXZ');
        Object.assign(cube('Manual', 0, 0, 0, scene), { matrixAutoUpdate: false }).matrix.makeShear(
          0.2,
          0,
          0,
          0.1,
          0,
          0,
        );
        const start = snapshot(scene);
        for (const { chosen, action, by } of steps) {
          const all = scene.getObjectsByProperty('isMesh', true);
          editor.select(chosen.flatMap((index) => all[index % all.length] ?? []));
          const [tool, axis] = action.split(' ');
          run(tool!.toLowerCase());
          const from = axis ? stage.find(action)?.point : undefined;
          if (from) stage.drag(from, { x: from.x + by[0], y: from.y + by[1] });
        }
        steps.forEach(() => editor.redo());
        const end = snapshot(scene);
        steps.forEach(() => editor.undo());
        expect(snapshot(scene)).toEqual(start);
        steps.forEach(() => editor.redo());
        expect(snapshot(scene)).toEqual(end);
      }),
      { numRuns: 60 },
    );
  });

  test('undoing a colour restores its linear channels exactly', () => {
    const desk = openDesk();
    const { parts } = desk;
    fc.assert(
      fc.property(triple(0, 1), between(0, 1), (linear, grey) => {
        const { material } = desk.scene.add(cube('Crate')).children.at(-1) as ReturnType<typeof cube>;
        material.color.setRGB(...linear);
        parts.undo.step('Paint', () =>
          parts.edits.set(parts.targets.own(desk.scene.children.at(-1)!), 'material.color', [grey, grey, 2]),
        );
        expect(material.color.b).toBeGreaterThan(1);
        parts.undo.travel(-1);
        expect(material.color.toArray()).toEqual(linear);
      }),
    );
  });

  test("an edit in a game's panel is undone and reaches the stores, even with the editor off", () => {
    const { editor, emit, records } = openDesk({ editor: false });
    const tint = new Color(0xffffff);
    const player = { speed: 9, tint };
    emit('fieldEdited', { panel: 'Player', object: player, key: 'speed', before: 5, after: 9 });
    emit('fieldEdited', {
      panel: 'Player',
      object: player,
      key: 'tint',
      before: new Color(0xff0000),
      after: tint.clone(),
    });
    editor.undo();
    editor.undo();
    expect([player.speed, player.tint === tint, tint.getHex()]).toEqual([5, true, 0xff0000]);
    expect([records[0], records[3]]).toEqual([
      ['Player', 'speed', 5, 9],
      ['Player', 'speed', 9, 5],
    ]);
  });

  test('an object that the game removes, in mid-drag or while in the history, causes no error and stays gone', () => {
    const { scene, editor, stage, slide, toasts } = openDesk();
    const mesh = cube('Crate', 0, 0, 0, scene);
    editor.select(mesh);
    slide(ORIGIN, X, 1);
    slide(X, X, 1, { release: false });
    scene.remove(mesh);
    stage.move({ x: 700, y: 400 });
    stage.release();
    for (const step of ['undo', 'undo', 'redo'] as const) editor[step]();
    expect([stage.find('Move X'), editor.selection, scene.children, toasts]).toEqual([undefined, [], [], []]);
  });
});

test('duplicate selects the copy, delete is undone in place, and paste lands under the pointer', () => {
  const { scene, editor, run, stage, at } = openDesk();
  const [first, second] = [cube('First', 0, 0.5, 0, scene), cube('Second', 3, 0.5, 0, scene)];
  editor.select(first);
  run('delete', 'undo');
  expect([scene.children, editor.selection]).toEqual([[first, second], [first]]);
  run('duplicate');
  expect(editor.selection).toEqual([scene.children[2]]);
  run('cut');
  stage.move(at(-3, 0, 2));
  run('paste');
  expect(scene.children.map(({ position }) => position.toArray())).toEqual([
    [0, 0.5, 0],
    [3, 0.5, 0],
    [-3, 0.5, 2],
  ]);
});

test('align goes to the last selected, distribute spaces evenly, and drop lands on what is below', () => {
  const { scene, editor, run } = openDesk();
  const meshes = [cube('A', 0, 5, 0, scene), cube('B', 1, 7, 2, scene), cube('C', 8, 3, 4, scene)];
  meshes[2]!.scale.z = 3;
  cube('Table', 4, 1, 3, scene);
  cube('Floor', 0, -0.5, 0, scene).scale.set(40, 1, 40);
  editor.select(meshes);
  run('align-z-min', 'distribute-x', 'drop');
  expect(meshes.map(({ position }) => position.toArray())).toEqual([
    [0, 0.5, 3],
    [4, 2, 3],
    [8, 0.5, 4],
  ]);
});

test('the arrow keys nudge along the world axes that match the screen', () => {
  const { scene, editor, run } = openDesk();
  const mesh = cube('Crate', 0, 0, 0, scene);
  editor.select(mesh);
  run('snap', 'nudge-right', 'nudge-away', 'nudge-away', 'nudge-down');
  expect(mesh.position.toArray()).toEqual([1, -1, -2]);
});

test('reparenting keeps the place in the world, warns where that needs shear, and refuses a loop', () => {
  const desk = openDesk();
  const { parts } = desk;
  const [even, uneven] = [new Group().translateX(2).rotateY(1), new Group()];
  even.scale.setScalar(2);
  uneven.scale.set(1, 1, 3);
  const mesh = cube('Crate', 1, 2, 3, desk.scene).rotateY(0.5);
  desk.scene.add(even, uneven);
  const start = snapshot(desk.scene);
  const corner = mesh.localToWorld(new Vector3(1, 1, 1));
  reparent(parts, [parts.targets.own(mesh)], even);
  expect(mesh.parent).toBe(even);
  expect(mesh.localToWorld(new Vector3(1, 1, 1)).distanceTo(corner)).toBeLessThan(1e-7);
  reparent(parts, [parts.targets.own(even)], mesh);
  reparent(parts, [parts.targets.own(mesh)], uneven);
  expect(desk.toasts).toEqual(['Group · white box cannot go inside itself', 'Crate changed shape']);
  parts.undo.travel(-2);
  expect(snapshot(desk.scene)).toEqual(start);
});

describe.each(['the game', 'a ray'])('with the ground from %s', (source) => {
  function onSlope() {
    const desk = openDesk(source === 'a ray' ? {} : { groundHeight: (x) => x / 2 });
    const slope = new Mesh(new PlaneGeometry(40, 40).rotateX(-Math.PI / 2).rotateZ(Math.atan(0.5)));
    if (source === 'a ray') desk.scene.add(slope, new Mesh(new BoxGeometry(40, 1, 40).translate(0, 30, 0)));
    const meshes = [cube('Follows', 0, 1, -1, desk.scene), cube('Stays', 0, 1, 1, desk.scene)];
    desk.editor.select(meshes[0]!);
    desk.run('lock-y');
    return { ...desk, meshes };
  }

  test('each member of a group follows the ground or keeps its height by its own setting', () => {
    const { editor, slide, meshes } = onSlope();
    editor.select(meshes);
    slide(Y, X, 4);
    expect(meshes.map(({ position }) => position.toArray())).toEqual([
      [4, 3, -1],
      [4, 1, 1],
    ]);
  });

  test('dragging the Y handle locks the height', () => {
    const { slide, meshes } = onSlope();
    slide(worldOf(meshes[0]!), Y, 1);
    slide(worldOf(meshes[0]!), X, 2);
    expect(meshes[0]!.position.toArray()).toEqual([2, 2, -1]);
  });
});

describe('a transform that the game owns', () => {
  function withBody() {
    const desk = openDesk();
    const mesh = new Mesh(new BoxGeometry(), new MeshStandardMaterial());
    const body = { position: new Vector3(), gravity: 0 };
    desk.scene.add(Object.assign(mesh, { name: 'Ball' }));
    desk.game.update = () => mesh.position.copy(body.position.addScaledVector(Y, -body.gravity));
    desk.editor.select(mesh);
    return { ...desk, mesh, body };
  }

  test('gets the edit through its hook, is held for the drag, and hears of the undo', () => {
    const { editor, stage, slide, mesh, body, toasts } = withBody();
    const holds: boolean[] = [];
    editor.onTransform(mesh, ({ position, held }) => {
      body.position.copy(position);
      holds.push(held);
    });
    slide(ORIGIN, X, 2, { release: false });
    body.gravity = 0.5;
    stage.frame(10);
    expect([body.position.toArray(), new Set(holds)]).toEqual([[2, 0, 0], new Set([true])]);
    body.gravity = 0;
    stage.release();
    expect([mesh.position.x, holds.filter((held) => !held), holds.at(-1)]).toEqual([2, [false], false]);
    editor.undo();
    expect([body.position.x, toasts]).toEqual([0, []]);
  });

  test('is said to be overwritten, once, when there is no hook', () => {
    const { slide, toasts } = withBody();
    slide(ORIGIN, X, 2);
    slide(ORIGIN, X, 1);
    expect(toasts).toEqual(['The game is overwriting the transform of Ball']);
  });

  test('is not said to be overwritten when the game only spins it', () => {
    const { slide, toasts, game, mesh, stage } = withBody();
    game.update = () => (mesh.rotation.y += 0.1);
    slide(ORIGIN, X, 2);
    stage.frame(5);
    expect([mesh.position.x, toasts]).toEqual([2, []]);
  });
});

describe("a game's own handle", () => {
  test('edits a property in one undo step, and Escape cancels', () => {
    const { editor, stage, at, records } = openDesk();
    const patrol = { radius: 2 };
    const slider = new HandleSliderLine({ label: 'Patrol', cap: 'dot', to: 0 });
    const remove = editor.handles((handles) => {
      slider.position.x = patrol.radius;
      handles.edit(slider, patrol, 'radius', (start) => Math.round(start + slider.distance), { panel: 'Guard' });
    });
    stage.drag(stage.grip('Patrol'), at(3), at(4));
    stage.press(stage.grip('Patrol'));
    stage.move(at(1));
    expect(patrol.radius).toBe(1);
    stage.cancel();
    expect([patrol.radius, records]).toEqual([4, [['Guard', 'radius', 2, 4]]]);
    editor.undo();
    remove();
    expect([patrol.radius, stage.find('Patrol')]).toEqual([2, undefined]);
  });

  test('that throws is reported once, and the gizmo goes on', () => {
    const { scene, editor, slide, toasts } = openDesk();
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
    editor.handles(() => JSON.parse('{'));
    const mesh = cube('Crate', 0, 0, 0, scene);
    editor.select(mesh);
    slide(ORIGIN, X, 1);
    expect([mesh.position.x, toasts.length, logged.mock.calls.length]).toEqual([1, 1, 1]);
    logged.mockRestore();
  });
});
