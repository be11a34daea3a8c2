import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Edits } from '../../../overlay/editor/edits.js';
import { Stores } from '../../../overlay/saving/stores.js';
import { ValueTarget } from '../../../overlay/scene/targets/value-target.js';
import { openOverrides } from './level.js';

const step = fc.tuple(fc.constantFrom('edit', 'drift', 'undo', 'redo'), fc.nat(5));

test('however the game moves a value between edits, an undo leaves the file as it was before that edit', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom({}, { Sky: { sun: 1 } }),
      fc.array(step, { size: 'medium' }),
      async (values, steps) => {
        const overrides = await openOverrides({ values });
        const saved = () => JSON.parse(new TextDecoder().decode(overrides.files[0]!.toBytes())).values;
        const stores = new Stores([overrides]);
        await stores.ready;
        const edits = new Edits(stores, {
          writing() {},
          refused: (_, error) => expect.unreachable(String(error)),
          unkept: ({ why }) => expect.unreachable(why),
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
          if (history.position > position) savedAt[history.position] = saved();
          else expect(saved()).toEqual(savedAt[history.position]);
        }
        edits.goTo(0);
        expect(saved()).toEqual(values);
      },
    ),
  );
});
