import fc from 'fast-check';
import { Scene } from 'three';
import { expect, test } from 'vitest';
import { Edits } from '../../../overlay/editor/edits.js';
import { Overrides } from '../../../overlay/stores/overrides/overrides.js';
import { ValueTarget } from '../../../overlay/scene/targets/value-target.js';
import { openFile } from './level.js';

const step = fc.tuple(fc.constantFrom('edit', 'drift', 'undo', 'redo'), fc.nat(5));

test('however the game moves a value between edits, an undo leaves the file as it was before that edit', () => {
  fc.assert(
    fc.property(fc.constantFrom({}, { Sky: { sun: 1 } }), fc.array(step, { size: 'medium' }), (values, steps) => {
      const file = openFile('scrim.overrides.json', {
        format: 'three-scrim-overrides',
        version: 1,
        objects: {},
        values,
      });
      const saved = () => JSON.parse(new TextDecoder().decode(file.draft.document.toBytes())).values;
      const overrides = new Overrides({ scene: new Scene(), invalidate() {} });
      overrides.use(file);
      const edits = new Edits({
        writing() {},
        refused: (_, error) => expect.unreachable(String(error)),
        kept: (target, change, isUndo) => overrides.record({ ...change, target, isUndo }),
      });
      const { history } = edits;
      const sky = { sun: 1 };
      const target = new ValueTarget('Sky', sky);

      const savedAt = [saved()];
      for (const [kind, value] of steps) {
        const { position } = history;
        if (kind === 'drift') sky.sun = value;
        else if (kind === 'edit') edits.run('Set', () => edits.set(target, 'sun', value));
        else edits.goTo(position + (kind === 'undo' ? -1 : 1));
        overrides.flush();
        if (history.position > position) savedAt[history.position] = saved();
        else expect(saved()).toEqual(savedAt[history.position]);
      }
      edits.goTo(0);
      overrides.flush();
      expect(saved()).toEqual(values);
    }),
  );
});
