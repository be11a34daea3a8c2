import { expect, test } from 'vitest';
import { click, drag, find, findAll, frames, typeInto } from '../support/drive.js';
import { read, start, useGuiPage } from './support.js';

const open = useGuiPage();

function form(window: any) {
  const state = (window.state = { name: 'Ada', notes: '', solid: false, speed: 0.5, mass: 1, submits: 0 });
  window.overlay.panel(
    'Form',
    (ui: any) => {
      state.name = ui.textField('Name', state.name);
      if (ui.last.submitted) state.submits++;
      state.notes = ui.textField('Notes', state.notes, { lines: 3 });
      state.solid = ui.checkbox('Solid', state.solid);
      state.speed = ui.slider('Speed', state.speed);
      state.mass = ui.number('Mass', state.mass);
      for (let row = 0; row < 30; row++) ui.label(`Row ${row}`);
    },
    { rect: { x: 20, y: 20, height: 300 } },
  );
}

test('typed keys reach neither the game nor a shortcut, and the game has its keys back after closing', async () => {
  const page = await open(form);
  await click(page, 'textbox', 'Name');
  await page.keyboard.type('wasd p`x');
  await page.keyboard.press('ArrowLeft');
  await page.keyboard.press('Delete');
  await page.keyboard.press('Enter');
  expect(await read(page, '[state.name, heard, overlay.time.paused, overlay.isOpen]')).toEqual([
    'wasd p`',
    [],
    false,
    true,
  ]);

  await click(page, 'checkbox', 'Solid');
  await page.keyboard.press('Backquote');
  await page.keyboard.press('Space');
  expect(await read(page, '[state.solid, heard]')).toEqual([true, ['keydown Space', 'keyup Space']]);
});

test('the wheel scrolls a panel, and changes no value, nor reaches the game or the page', async () => {
  const page = await open(form);
  const { point } = await find(page, 'slider', 'Speed');
  await page.mouse.move(point.x, point.y);
  await page.mouse.wheel(0, 40);
  await expect.poll(async () => (await find(page, 'slider', 'Speed')).point.y).toBe(point.y - 40);
  await page.mouse.wheel(0, 5000);
  await find(page, 'text', 'Row 29');
  await page.mouse.wheel(0, 200);
  await frames(page, 5);
  expect(await read(page, '[state.speed, state.mass, heard, scrollY]')).toEqual([0.5, 1, [], 0]);
});

test('text from an IME goes in once, and the Enter that ends a composition does not submit', async () => {
  const page = await open(form);
  const cdp = await page.context().newCDPSession(page);
  await click(page, 'textbox', 'Name');
  await cdp.send('Input.imeSetComposition', { text: 'にほん', selectionStart: 3, selectionEnd: 3 });
  await cdp.send('Input.dispatchKeyEvent', {
    type: 'rawKeyDown',
    key: 'Enter',
    code: 'Enter',
    windowsVirtualKeyCode: 229,
  });
  await cdp.send('Input.insertText', { text: '日本' });
  await cdp.send('Input.dispatchKeyEvent', { type: 'keyUp', key: 'Enter', code: 'Enter', windowsVirtualKeyCode: 13 });
  await frames(page);
  expect(await read(page, '[state.name, state.submits, document.activeElement.tagName]')).toEqual(['日本', 0, 'INPUT']);
  await page.keyboard.press('Enter');
  expect(await read(page, '[state.name, state.submits, document.activeElement.tagName]')).toEqual(['日本', 1, 'BODY']);
});

test('text is selected, copied and pasted, and a text area takes new lines', async () => {
  const page = await open(form);
  await click(page, 'textbox', 'Name');
  for (const key of [
    'End',
    'Shift+ArrowLeft',
    'Shift+ArrowLeft',
    'ControlOrMeta+c',
    'Tab',
    'ControlOrMeta+v',
    'Enter',
    'ControlOrMeta+v',
    'ControlOrMeta+Enter',
  ]) {
    await page.keyboard.press(key);
  }
  await typeInto(page, 'spinbutton', 'Mass', '2*3+1,5');
  expect(await read(page, '[state.notes, state.mass]')).toEqual(['da\nda', 7.5]);
});

test('a half-typed value goes to what it was typed for, when the click that ends it chooses another', async () => {
  const page = await open((window) => {
    const things = (window.things = [{ size: 1 }, { size: 2 }]);
    let chosen = things[0]!;
    window.overlay.panel('Things', (ui: any) => {
      ui.button('Second');
      if (ui.last.pressed) chosen = things[1]!;
      chosen.size = ui.number('Size', chosen.size);
    });
  });
  await click(page, 'spinbutton', 'Size');
  await page.keyboard.type('42');
  await click(page, 'button', 'Second');
  expect([await read(page, 'things'), (await find(page, 'spinbutton')).value]).toEqual([
    [{ size: 42 }, { size: 2 }],
    2,
  ]);
});

test('a finger and a pen work the widgets, and the game hears nothing of it', async () => {
  const page = await open(form, { hasTouch: true });
  const cdp = await page.context().newCDPSession(page);
  const swipe = async ({ x, y }: { x: number; y: number }, byX: number, byY: number) => {
    for (const share of [0, 0.5, 1]) {
      await cdp.send('Input.dispatchTouchEvent', {
        type: share === 0 ? 'touchStart' : 'touchMove',
        touchPoints: [{ x: x + byX * share, y: y + byY * share }],
      });
      await frames(page);
    }
    await cdp.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  };
  const box = (await find(page, 'checkbox')).point;
  await page.touchscreen.tap(box.x, box.y);
  const { point } = await find(page, 'slider');
  await swipe(point, 200, 0);
  await swipe(point, 0, -60);
  const moved = (await find(page, 'slider')).point;
  expect([await read(page, '[state.solid, state.speed]'), moved.y]).toEqual([[true, 1], point.y - 60]);

  for (const [type, x] of [
    ['mousePressed', moved.x],
    ['mouseMoved', 0],
    ['mouseReleased', 0],
  ] as const) {
    await cdp.send('Input.dispatchMouseEvent', {
      type,
      x,
      y: moved.y,
      button: 'left',
      buttons: type === 'mouseReleased' ? 0 : 1,
      clickCount: 1,
      pointerType: 'pen',
    });
  }
  expect(await read(page, '[state.speed, heard, scrollY]')).toEqual([0, [], 0]);
});

test('the arrangement survives a reload, and a pinned window stays up and usable during play', async () => {
  const page = await open(form);
  await drag(page, (await find(page, 'dialog', 'Form')).point, { x: 120, y: 50 });
  await click(page, 'button', 'Pin Form');
  await page.reload();
  await start(page, form);
  await page.keyboard.press('F1');
  expect([await read(page, 'overlay.isOpen'), (await find(page, 'dialog', 'Form')).rect]).toEqual([
    false,
    { x: 140, y: 70, width: 280, height: 300 },
  ]);
  await click(page, 'checkbox', 'Solid');
  await page.mouse.click(20, 400);
  expect(await read(page, '[state.solid, heard]')).toEqual([true, ['pointerdown', 'mousedown', 'pointerup', 'click']]);
});

test('keys can be rebound, and one that is no key is refused', async () => {
  const page = await open(form, { attach: { keys: { toggle: 'f2' } } });
  await page.keyboard.press('Backquote');
  expect(await read(page, 'overlay.isOpen')).toBe(true);
  await page.keyboard.press('F2');
  expect(await read(page, 'overlay.isOpen')).toBe(false);
  await expect(read(page, `attachWith({ keys: { toggle: 'hyper+x' } })`)).rejects.toThrow(
    'cannot bind the key "hyper+x"',
  );
});

test('on request, what is on screen is mirrored for screen readers, which can work it', async () => {
  const page = await open(form, { attach: { aria: true } });
  const checkbox = page.getByRole('checkbox', { name: 'Solid' });
  await checkbox.dispatchEvent('click');
  expect([await read(page, 'state.solid'), await checkbox.getAttribute('aria-checked')]).toEqual([true, 'true']);
  await page.keyboard.press('Tab');
  await page.keyboard.press('End');
  expect(
    await read(
      page,
      '[document.activeElement.role, document.activeElement.ariaLabel, document.activeElement.ariaValueNow]',
    ),
  ).toEqual(['slider', 'Speed', '1']);
  expect(await page.getByRole('button').count()).toBe((await findAll(page, 'button')).length);
});
