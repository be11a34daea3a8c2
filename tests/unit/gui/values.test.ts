import { Color, Euler, Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import type { Ui } from '../../../src/gui/ui.js';
import { createHarness, phases } from './harness.js';

/** A panel with one widget, which logs each phase once in a row. */
function editing<Value>(initial: Value, widget: (ui: Ui, value: Value) => Value) {
  const state = { value: initial, log: [] as string[] };
  const harness = createHarness((ui) => {
    state.value = widget(ui, state.value);
    for (const phase of phases(ui)) if (state.log.at(-1) !== phase) state.log.push(phase);
  });
  const enter = (role: string, label: string, text: string) => {
    harness.click(role, label);
    harness.type(text);
    harness.key('Enter');
    return state.value;
  };
  return { ...harness, state, enter };
}

describe('a slider', () => {
  test('follows the pointer past its ends, as one edit', () => {
    const { find, drag, release, state } = editing(2, (ui, value) => ui.slider('Speed', value, { min: 0, max: 20 }));
    drag(find('slider').point, { x: 0, y: 0 });
    expect(state.value).toBe(10);
    release();
    drag(find('slider').point, { x: 900, y: 300 });
    release();
    expect(state).toEqual({ value: 20, log: ['began', 'changed', 'committed', 'began', 'changed', 'committed'] });
  });

  test('gives the value from before on Escape', () => {
    const { find, drag, key, release, state } = editing(0.123456, (ui, value) => ui.slider('Speed', value));
    drag(find('slider').point, { x: 20, y: 0 });
    key('Escape');
    release();
    expect(state).toEqual({ value: 0.123456, log: ['began', 'changed', 'cancelled'] });
  });

  test('with log has the geometric mean in the middle', () => {
    const { click, state } = editing(1, (ui, value) => ui.slider('Far', value, { min: 0.01, max: 10_000, log: true }));
    click('slider');
    expect(state.value).toBe(10);
  });

  test('steps by the keys, and holds typed values to its range and step', () => {
    const { click, key, state, enter } = editing(1, (ui, value) =>
      ui.slider('Lives', value, { min: 1, max: 9, step: 2 }),
    );
    click('slider');
    expect(['ArrowRight', 'End', 'ArrowRight', 'Home'].map((name) => (key(name), state.value))).toEqual([7, 9, 9, 1]);
    expect(['3.4', '500'].map((text) => enter('spinbutton', 'Lives', text))).toEqual([3, 9]);
  });

  test('is left alone by a finger that scrolls over it', () => {
    const values = Array.from({ length: 60 }, () => 0.25);
    const { all, drag, release, find } = createHarness((ui) =>
      values.forEach((value, index) => (values[index] = ui.slider(`S${index}`, value))),
    );
    const { point } = all('slider')[10]!;
    drag(point, { x: 3, y: -100 }, { type: 'touch' });
    release();
    expect([find('slider', 'S10').point.y, new Set(values)]).toEqual([point.y - 100, new Set([0.25])]);
    drag(find('slider', 'S10').point, { x: 300, y: 4 }, { type: 'touch' });
    expect(values[10]).toBe(1);
  });
});

describe('a number', () => {
  const setUp = (initial = 1) => editing(initial, (ui, value) => ui.number('Mass', value, { speed: 0.1 }));

  test.each([
    [{}, 3],
    [{ shift: true }, 21],
    [{ alt: true }, 1.2],
  ])('dragged 20 px with %o is %d', (modifiers, expected) => {
    const { find, drag, release, state } = setUp();
    drag(find('spinbutton').point, { x: 20, y: 0 }, modifiers);
    release();
    expect(state).toEqual({ value: expected, log: ['began', 'changed', 'committed'] });
  });

  test.each([
    [0.002, 0.003],
    [3e-6, 4e-6],
    [-3e-6, -2e-6],
    [6e-11, 7e-11],
    [0.5, 0.6],
    [0, 0.1],
    [Math.cos(Math.PI / 2), 0.1],
    [20, 21],
    [3e6, 3.1e6],
    [4e18, 4.1e18],
  ])('of %d with no rules is %d after a drag of 10 px, or an arrow key', (initial, expected) => {
    const dragged = editing(initial, (ui, value) => ui.number('Mass', value));
    dragged.drag(dragged.find('spinbutton').point, { x: 10, y: 0 });
    const stepped = editing(initial, (ui, value) => ui.number('Mass', value));
    stepped.click('spinbutton');
    stepped.key('ArrowUp');
    stepped.key('Enter');
    expect([dragged.state.value, Number(stepped.state.value.toPrecision(14))]).toEqual([expected, expected]);
  });

  test.each([
    [[0.002, 5, 3], 0.003],
    [[4e-8, 5, 3], 0.1],
    [[0, 3e-6, 0], 1e-6],
  ])('that is the first of %j is %d after a drag of 10 px', (initial, expected) => {
    const { find, drag, state } = editing(initial, (ui, value) => ui.vector('Wind', value));
    drag(find('spinbutton').point, { x: 10, y: 0 });
    expect(state.value).toEqual(initial.with(0, expected));
  });

  test('that was dragged from tiny to zero is still dragged finely', () => {
    const { find, drag, release, state } = editing(3e-6, (ui, value) => ui.number('Bias', value));
    const after = (x: number) => (drag(find('spinbutton').point, { x, y: 0 }), release(), state.value);
    expect([after(-30), after(20)]).toEqual([0, 2e-6]);
  });

  test.each([3.25e-9, 0.00012345678912, 1234567.891234, 9007199254740991, 6.02e23])(
    'takes %d as typed, and offers every digit for typing again',
    (value) => {
      const { enter, click, cx } = setUp();
      expect(enter('spinbutton', 'Mass', String(value))).toBe(value);
      click('spinbutton');
      expect(Number(cx.typing.text)).toBe(value);
    },
  );

  test('is stepped from a far minimum without float noise', () => {
    const { enter } = editing(1, (ui, value) => ui.number('Mass', value, { min: -100, step: 0.01 }));
    expect(enter('spinbutton', 'Mass', '0.012')).toBe(0.01);
  });

  test('takes a sum, and changes nothing until typing ends', () => {
    const { click, type, key, state } = setUp();
    click('spinbutton');
    type('2*3+1');
    expect(state.value).toBe(1);
    key('Enter');
    expect(state).toEqual({ value: 7, log: ['began', 'changed', 'committed'] });
  });

  test('keeps every digit if its text is not touched', () => {
    const { click, key, state } = setUp(Math.PI);
    click('spinbutton');
    key('Enter');
    expect(state.value).toBe(Math.PI);
  });

  test('keeps its value and says why when the text is no number', () => {
    const { enter, find } = setUp();
    expect([enter('spinbutton', 'Mass', '1/0'), find('alert').label]).toEqual([1, '“1/0” is not a number']);
  });

  test('is typed in, one after the other, by Tab', () => {
    const { click, type, key, state } = editing([0, 0, 0], (ui, value) => ui.vector('Size', value));
    click('spinbutton', 'Size X');
    for (const text of ['1', '2', '3']) {
      type(text);
      key('Tab');
    }
    expect(state.value).toEqual([1, 2, 3]);
  });

  test('that is mixed reports a typed value as a change even if it equals the one given', () => {
    const { enter, state } = editing(4, (ui, value) => ui.number('Mass', value, { mixed: true }));
    enter('spinbutton', 'Mass', '4');
    expect(state.log).toEqual(['began', 'changed', 'committed']);
  });
});

test('an angle is typed in degrees and turned by its dial', () => {
  const { enter, find, drag, state } = editing(0.5, (ui, value) => ui.angle('Turn', value));
  expect(enter('spinbutton', 'Turn', '450°')).toBeCloseTo(2.5 * Math.PI, 12);
  drag(find('slider').point, { x: 0, y: -50 });
  expect(state.value).toBeCloseTo(2.5 * Math.PI, 12);
});

describe('a text field', () => {
  test('returns the text as it is typed, and the old one on Escape', () => {
    const { click, type, key, state } = editing('Ada', (ui, value) => ui.textField('Name', value));
    click('textbox');
    type('Grace');
    expect(state.value).toBe('Grace');
    key('Escape');
    expect(state).toEqual({ value: 'Ada', log: ['began', 'changed', 'cancelled'] });
  });

  test('that is not live returns it when a press elsewhere ends the typing', () => {
    const { click, type, press, state } = editing('Ada', (ui, value) => ui.textField('Name', value, { live: false }));
    click('textbox');
    type('Grace');
    expect(state.value).toBe('Ada');
    press({ x: 700, y: 500 });
    expect(state).toEqual({ value: 'Grace', log: ['began', 'changed', 'committed'] });
  });
});

test('a checkbox flips by click and by Space, and a mixed one turns on', () => {
  const { click, key, state } = editing(false, (ui, value) => ui.checkbox('Solid', value));
  expect([() => click('checkbox'), () => key(' ')].map((act) => (act(), state.value))).toEqual([true, false]);
  const mixed = editing(true, (ui, value) => ui.checkbox('Solid', value, { mixed: true }));
  mixed.click('checkbox');
  expect(mixed.state).toEqual({ value: true, log: ['began', 'changed', 'committed'] });
});

test('a radio is chosen by click and by arrow', () => {
  const { click, key, state } = editing(1, (ui, value) => ui.radio('Size', value, [1, { label: 'Two', value: 2 }, 3]));
  expect(
    [() => click('radio', 'Two'), () => key('ArrowRight'), () => key('ArrowRight')].map((act) => (act(), state.value)),
  ).toEqual([2, 3, 1]);
});

test('a combo is searched, and chosen from by key or by click', () => {
  const names = Array.from({ length: 5000 }, (_, index) => `Mesh ${index}`);
  const { click, type, key, all, state } = editing(names[0]!, (ui, value) => ui.combo('Mesh', value, names));
  click('combobox');
  type('499 mesh');
  expect(
    all('option')
      .slice(0, 2)
      .map(({ label }) => label),
  ).toEqual(['Mesh 499', 'Mesh 1499']);
  key('ArrowDown');
  key('Enter');
  expect([state.value, all('option')]).toEqual(['Mesh 1499', []]);
  click('combobox');
  click('option', 'Mesh 1498');
  expect(state.value).toBe('Mesh 1498');
});

describe('a colour', () => {
  test.each([
    [0x102030, false, 0xff8800],
    ['#123', false, '#ff8800'],
    [0x10203040, true, 0xff8800ff],
    ['#1234', true, '#ff8800ff'],
  ])('given as %j comes back in that form', (initial, alpha, expected) => {
    expect(editing(initial, (ui, value) => ui.color('Tint', value, { alpha })).enter('textbox', 'Tint', 'F80')).toBe(
      expected,
    );
  });

  test("of three's shows as sRGB and is stored in the working space", () => {
    const { find, enter, state } = editing(new Color(0.5, 0.5, 0.5), (ui, value) => ui.color('Tint', value));
    expect([find('textbox').value, state.value.r]).toEqual(['#bcbcbc', 0.5]);
    expect(enter('textbox', 'Tint', '#808080').r).toBeCloseTo(0.2158, 3);
  });

  test('keeps its hue through black, and is restored exactly on Escape', () => {
    const { click, find, drag, move, key, state } = editing(new Color(0, 3, 0), (ui, value) => ui.color('Tint', value));
    click('button', 'Tint');
    expect(state.value.toArray()).toEqual([0, 3, 0]);
    drag(find('slider', 'Saturation and brightness').point, { x: -300, y: 300 });
    expect(state.value.getHex()).toBe(0);
    move({ x: 790, y: 0 });
    expect(state.value.getHex()).toBe(0x00ff00);
    key('Escape');
    expect([state.value.toArray(), state.log.at(-1)]).toEqual([[0, 3, 0], 'cancelled']);
  });
});

describe('a colour that is brighter than white', () => {
  const setUp = () => {
    const material = { emissive: new Color(8, 2, 0.5) };
    const harness = createHarness((ui) => ui.field(material, 'emissive'));
    const enter = (role: string, label: string, text: string) => [
      harness.click(role, label),
      harness.type(text),
      harness.key('Enter'),
    ];
    return { ...harness, enter, color: material.emissive };
  };

  test('shows its intensity, and a step of blue changes blue alone', () => {
    const { find, click, enter, color, edits } = setUp();
    expect(find('textbox').value).toBe('#ff8947 ×8');
    click('button', 'Emissive');
    enter('spinbutton', 'RGB blue', String(0x48));
    expect([color.r, color.g, color.b]).toEqual([8, 2, expect.closeTo(0.518, 3)]);
    expect(edits.map(({ before, after }: any) => [before.b, after.b])).toEqual([[0.5, color.b]]);
  });

  test('keeps its intensity under a typed hex', () => {
    const { enter, color } = setUp();
    enter('textbox', 'Emissive', '#00f');
    expect(color.toArray()).toEqual([0, 0, 8]);
  });

  test('is scaled by its intensity, which holds still while the picker darkens it', () => {
    const { click, enter, find, drag, release, key, color } = setUp();
    click('button', 'Emissive');
    enter('spinbutton', 'Intensity', '4');
    expect(color.toArray()).toEqual([4, 1, 0.25]);
    drag(find('spinbutton', 'Intensity').point, { x: 50, y: 0 });
    expect(color.r).toBe(4.5);
    key('Escape');
    release();
    expect(color.toArray()).toEqual([4, 1, 0.25]);
    click('slider', 'Saturation and brightness');
    expect([find('spinbutton', 'Intensity').value, color.r]).toEqual([4, expect.closeTo(0.86, 1)]);
  });

  test('can be made from an ordinary one', () => {
    const { click, enter } = editing(new Color(1, 0.5, 0), (ui, value) => ui.color('Glow', value));
    click('button', 'Glow');
    expect(enter('spinbutton', 'Intensity', '3').toArray()).toEqual([3, 1.5, 0]);
  });
});

describe('ui.field', () => {
  const setUp = () => {
    const player = {
      jumpHeight: 2,
      isAlive: true,
      name: 'Ada',
      tint: new Color(0xff0000),
      home: new Vector3(1, 2, 3),
      turn: new Euler(0.1, 0.2, 0.3),
      gear: { size: [1, 2] },
      hits: 0,
      hit() {
        this.hits++;
      },
    };
    return {
      player,
      ...createHarness((ui) =>
        (['jumpHeight', 'isAlive', 'name', 'tint', 'home', 'turn', 'gear', 'hit'] as const).forEach((key) =>
          ui.field(player, key),
        ),
      ),
    };
  };

  test('chooses the widget by type, and reports each gesture once with copies', () => {
    const { player, edits, click, type, key, find, drag, release } = setUp();
    const enter = (role: string, label: string, text: string) => [click(role, label), type(text), key('Enter')];
    drag(find('spinbutton', 'Jump height').point, { x: 50, y: 0 });
    release();
    click('checkbox', 'Is alive');
    enter('textbox', 'Name', '#abc');
    enter('textbox', 'Tint', 'blue');
    enter('spinbutton', 'Home Y', '9');
    enter('spinbutton', 'Turn X', '180');
    click('treeitem', 'Gear');
    enter('spinbutton', 'Size X', '5');
    click('button', 'Hit');

    const plain = (value: any) => value.toArray?.() ?? value;
    expect(edits.map((edit) => [edit.key, plain(edit.before), plain(edit.after)])).toEqual([
      ['jumpHeight', 2, 2.5],
      ['isAlive', true, false],
      ['name', 'Ada', '#abc'],
      ['tint', [1, 0, 0], [0, 0, 1]],
      ['home', [1, 2, 3], [1, 9, 3]],
      ['turn', [0.1, 0.2, 0.3, 'XYZ'], [Math.PI, 0.2, 0.3, 'XYZ']],
      ['size', [1, 2], [5, 2]],
    ]);
    expect(player).toMatchObject({ jumpHeight: 2.5, home: { y: 9 }, gear: { size: [5, 2] }, hits: 1 });
  });

  test('reports nothing, and restores exactly, when a drag is cancelled', () => {
    const { player, edits, find, drag, key } = setUp();
    drag(find('spinbutton', 'Turn Z').point, { x: 33, y: 0 });
    key('Escape');
    expect([edits, player.turn.z]).toEqual([[], 0.3]);
  });
});
