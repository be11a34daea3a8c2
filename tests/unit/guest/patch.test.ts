import { expect, test } from 'vitest';
import { patch } from '../../../overlay/page/patch.js';

class Greeter {
  name = 'Ada';
  greet() {
    return this.name;
  }
}

test('undoing leaves no own property where the method was inherited', () => {
  const host = new Greeter();
  const undo = patch(host, 'greet', (greet) => () => `${greet()}!`);
  expect(host.greet()).toBe('Ada!');
  undo();
  expect(Object.getOwnPropertyNames(host)).toEqual(['name']);
});

test("undoing leaves another tool's later wrapper working", () => {
  const host = new Greeter();
  const undo = patch(host, 'greet', (greet) => () => `${greet()}!`);
  patch(host, 'greet', (greet) => () => `${greet()}?`);
  undo();
  expect(host.greet()).toBe('Ada?');
});
