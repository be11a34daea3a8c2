// Random edits, made as the editor's commands, gizmos and inspector make them.
import fc from 'fast-check';
import { Vector3, type Object3D } from 'three';
import type { Parts } from '../../../overlay/editor/parts.js';
import { primitives } from '../../../overlay/editor/primitives.js';
import { copy, create, duplicate, paste, remove, reparent } from '../../../overlay/editor/structure.js';
import { instanceLimit } from '../../../overlay/scene/targets/instances.js';
import type { Target } from '../../../overlay/scene/targets/target.js';

export const EDIT_KINDS = [
  'move',
  'turn',
  'scale',
  'color',
  'tune',
  'hide',
  'delete',
  'duplicate',
  'copy',
  'paste',
  'add',
  'reparent',
  'undo',
  'redo',
] as const;

export interface EditDescription {
  kind: (typeof EDIT_KINDS)[number];
  /** Picks the thing to edit. The last one is as likely as all others, so that edits pile up on one thing. */
  subject: number | 'last';
  /** Picks a new parent, a primitive or a value. */
  choice: number;
}

export function editDescription(kinds: readonly EditDescription['kind'][] = EDIT_KINDS) {
  return fc.record<EditDescription>({
    kind: fc.constantFrom(...kinds),
    subject: fc.oneof(fc.noBias(fc.nat(999)), fc.noBias(fc.nat(999)), fc.constant('last' as const)),
    choice: fc.noBias(fc.nat(999)),
  });
}

/** Every object and instance of the scene, in the order of its tree. */
export function targetsIn({ targets }: Parts): Target[] {
  const all: Target[] = [];
  targets.scene.traverse((object) => {
    if (object !== targets.scene) all.push(targets.of(object));
    for (let index = 0; index < instanceLimit(object); index++) all.push(targets.of(object, index));
  });
  return all.filter(({ exists }) => exists);
}

/** Gives what makes edits in one visit to a page. */
export function editorOf(parts: Parts) {
  const { undo, edits, selection, targets } = parts;
  let clipboard: Target[] = [];
  return ({ kind, subject, choice }: EditDescription) => {
    const all = targetsIn(parts);
    const last = selection.targets.find(({ exists }) => exists);
    const target = subject === 'last' ? (last ?? all[0]) : all[subject % all.length];
    const amount = ((choice % 13) - 6.5) / 3;
    const set = (field: string, value: any, on = target!) => {
      if (on.get(field) !== undefined) undo.step('Set', () => edits.set(on, field, value));
    };
    const place = (pose: object) => undo.step('Place', () => edits.setAll(target!, target!.placement!.place(pose)));
    if (kind === 'undo' || kind === 'redo') return undo.travel(kind === 'undo' ? -1 : 1);
    if (kind === 'paste') return paste(parts, clipboard, undefined);
    if (kind === 'add') {
      const palette = primitives(targets)();
      return create(parts, palette[choice % palette.length]!, new Vector3(amount, 0, 1));
    }
    if (!target) return;
    selection.set([target]);
    const color = [(choice % 5) / 4, (choice % 7) / 3, 0.25];
    const parents: Object3D[] = [
      targets.scene,
      ...all.flatMap((each) => (each.instance === undefined ? each.object! : [])),
    ];
    if (kind === 'move') undo.step('Move', () => parts.mover.moveBy(target, new Vector3(amount, 0, 1)));
    else if (kind === 'turn') place({ rotation: [0.3, amount, 0] });
    else if (kind === 'scale') place({ scale: [1 + Math.abs(amount), 1, 0.75] });
    else if (kind === 'hide') set('visible', !target.get('visible'));
    else if (kind === 'delete') remove(parts);
    else if (kind === 'duplicate') duplicate(parts);
    else if (kind === 'copy') clipboard = copy(parts);
    else if (kind === 'reparent') reparent(parts, [target], parents[choice % parents.length]!);
    else if (kind === 'color') for (const field of ['material.color', 'color']) set(field, color);
    else if (choice % 4 === 0) set('fog.far', 60 + choice, targets.of(targets.scene));
    else if (choice % 4 === 1) set('target.position', [amount, 0, 2]);
    else if (choice % 4 === 2) set('name', `Thing ${'abc'[choice % 3]}`);
    else for (const field of ['material.opacity', 'intensity']) set(field, (choice % 10) / 10);
  };
}
