import { expect, test } from 'vitest';
import { interceptRender } from '../../../overlay/scene/view/intercept-render.js';

function fail(): never {
  throw new Error('Scrim’s');
}

test.each(['render', 'renderAsync'])('%s is made with all its arguments, though the listener throws', (name) => {
  const renderer: any = { render: (...args: unknown[]) => args, renderAsync: (...args: unknown[]) => args };
  const errors: unknown[] = [];
  interceptRender(renderer, { before: fail, after: fail, failed: (error) => errors.push(error) });
  expect(renderer[name]('scene', 'camera', 'target')).toEqual(['scene', 'camera', 'target']);
  expect(errors).toHaveLength(2);
});

test('the game’s own error reaches the game, after the listener has cleaned up', () => {
  const renderer: any = { render: () => expect.fail('the game’s') };
  const calls: string[] = [];
  interceptRender(renderer, { before: () => undefined, after: () => calls.push('after'), failed: fail });
  expect(() => renderer.render()).toThrow('the game’s');
  expect(calls).toEqual(['after']);
});

test('a frozen renderer is left working', () => {
  const renderer: any = Object.freeze({ render: () => 'drawn' });
  interceptRender(renderer, { before: fail, after: fail, failed: fail })();
  expect(renderer.render()).toBe('drawn');
});
