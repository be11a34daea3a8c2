import * as THREE from 'three';
import { describe, expect, test } from 'vitest';
import { Outline } from '../../../overlay/editor/panels/outline.js';
import { hasInstance, isInstanceShown } from '../../../overlay/scene/targets/instances.js';
import { openDesk, X } from './desk.js';

describe.each(['InstancedMesh', 'BatchedMesh'])('two instances of a %s with room for three', (kind) => {
  function forest() {
    const desk = openDesk();
    const material = new THREE.MeshBasicMaterial();
    const mesh =
      kind === 'BatchedMesh'
        ? new THREE.BatchedMesh(3, 24, 36, material)
        : new THREE.InstancedMesh(new THREE.BoxGeometry(), material, 3);
    if (mesh instanceof THREE.InstancedMesh) mesh.count = 2;
    else for (const shape of Array(2).fill(mesh.addGeometry(new THREE.BoxGeometry()))) mesh.addInstance(shape);
    mesh.setMatrixAt(0, new THREE.Matrix4().makeRotationY(1).setPosition(-2, 0, 0));
    mesh.setColorAt(0, new THREE.Color(1, 0, 0));
    desk.scene.add(Object.assign(mesh, { name: 'Trees' }));
    desk.editor.select({ object: mesh, instance: 0 });
    /** The matrix and the colour of each instance that is drawn. */
    const drawn = () =>
      [0, 1, 2].map((index) => {
        if (!isInstanceShown(mesh, index)) return undefined;
        const [matrix, color] = [new THREE.Matrix4(), new THREE.Color()];
        mesh.getMatrixAt(index, matrix);
        mesh.getColorAt(index, color);
        return [...matrix.elements, color.getHex()];
      });
    return { ...desk, mesh, drawn, start: drawn() };
  }

  test('a delete shifts no other, lets clicks through, and is undone to the last digit', () => {
    const { run, drawn, start, records, stage, at, names } = forest();
    run('delete');
    stage.click(at(-2));
    expect([drawn(), names(), records]).toEqual([start.with(0, undefined), [], [['Trees #0', '$exists', true, false]]]);
    run('undo');
    expect(drawn()).toEqual(start);
  });

  test('hiding is no edit, and ends while the overlay is closed', () => {
    const { run, drawn, start, records, emit } = forest();
    run('hide');
    expect([drawn(), records]).toEqual([start.with(0, undefined), []]);
    emit('closed');
    expect(drawn()).toEqual(start);
    emit('opened');
    run('delete', 'unhide-all');
    expect(drawn()[0]).toBeUndefined();
    run('undo');
    expect(drawn()).toEqual(start);
  });

  test('a duplicate takes the free slot, a second is refused, and undo frees the slot', () => {
    const { run, drawn, start, toasts, slide, mesh } = forest();
    run('duplicate');
    expect(drawn()).toEqual(start.with(2, start[0]));
    run('duplicate');
    expect(toasts).toEqual(['Trees was not changed']);
    slide(new THREE.Vector3(-2, 0, 0), X, 5);
    const end = drawn();
    expect(end.map((each) => each![12])).toEqual([-2, 0, 3]);
    run('undo', 'undo');
    expect([drawn(), hasInstance(mesh, 2)]).toEqual([start, false]);
    run('redo', 'redo');
    expect(drawn()).toEqual(end);
  });

  test('a deleted copy comes back as it was, after another has had its slot', () => {
    const { run, drawn, editor, mesh } = forest();
    run('duplicate', 'nudge-right');
    const withCopy = drawn();
    run('delete');
    editor.select({ object: mesh, instance: 1 });
    run('duplicate', 'undo', 'undo');
    expect(drawn()).toEqual(withCopy);
  });

  test('one that is cut is pasted under the pointer', () => {
    const { run, drawn, stage, at } = forest();
    run('cut');
    stage.move(at(3, 0, 1));
    run('paste');
    expect(drawn().map((each) => each?.slice(12))).toEqual([
      undefined,
      [0, 0, 0, 1, 0xffffff],
      [3, 0.5, 1, 1, 0xff0000],
    ]);
  });

  test('the outliner lists them under their mesh', () => {
    const { parts, mesh } = forest();
    const outline = new Outline(parts);
    const rows = () =>
      Array.from({ length: outline.update('') }, (_, row) => outline.targetOf(outline.rows.at(row))!.label);
    const [first, second] = [parts.targets.of(mesh, 0), parts.targets.of(mesh, 1)];
    expect([rows(), outline.reveal(second), rows()]).toEqual([
      ['Scene', 'Trees'],
      3,
      ['Scene', 'Trees', 'Trees #0', 'Trees #1'],
    ]);
    parts.undo.step('Change', () => {
      parts.edits.set(first, '$exists', false);
      parts.edits.set(second, 'visible', false);
    });
    expect(rows().slice(2)).toEqual(['Trees #1']);
  });
});
