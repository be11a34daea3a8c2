import type { InspectedItem } from '../../src/ui/surface.js';
import type { Gui } from '../../src/gui/gui.js';
import type { Stage } from '../page/stage.js';

/** How often the elements are updated. A screen reader cannot follow values that change in every frame. */
const EVERY_SECONDS = 0.25;

/** The attribute that holds an item's value, by its role. */
const VALUE_ATTRIBUTES: Readonly<Record<string, string>> = {
  slider: 'aria-valuenow',
  spinbutton: 'aria-valuenow',
  progressbar: 'aria-valuenow',
  checkbox: 'aria-checked',
  radio: 'aria-checked',
  menuitemcheckbox: 'aria-checked',
  option: 'aria-selected',
  tab: 'aria-selected',
  treeitem: 'aria-selected',
  button: 'aria-pressed',
  menuitem: 'aria-expanded',
};

/** Keeps an invisible element for each thing on screen, for screen readers. */
export class AriaMirror {
  private readonly list = Object.assign(document.createElement('div'), { role: 'application', ariaLabel: 'Scrim' });
  private elements = new Map<string, HTMLElement>();
  private readonly items = new WeakMap<EventTarget, InspectedItem>();
  private syncedAt = -Infinity;

  constructor(
    private readonly gui: Gui,
    stage: Stage,
    afterInput: () => void,
  ) {
    this.list.style.cssText = 'all: initial';
    stage.host.append(this.list);
    // A screen reader's default action comes as a click with no pointer behind it.
    this.list.addEventListener('click', (event) => {
      const item = event.target && this.items.get(event.target);
      if (!item) return;
      event.stopPropagation();
      const input = { ...item.point, type: 'mouse', shift: false, mod: false, alt: false } as const;
      gui.events.press(input, 0, event.timeStamp);
      gui.events.release(input);
      afterInput();
    });
  }

  sync(isImmediate: boolean): void {
    const { seconds, typing } = this.gui.cx;
    if (!isImmediate && seconds - this.syncedAt < EVERY_SECONDS) return;
    this.syncedAt = seconds;
    const elements = new Map<string, HTMLElement>();
    const described = this.gui.inspect().map((item) => {
      let key = `${item.role} ${item.label}`;
      while (elements.has(key)) key += '+';
      const element = this.elements.get(key) ?? Object.assign(document.createElement('div'), { tabIndex: -1 });
      elements.set(key, element);
      this.items.set(element, item);
      describe(element, item);
      return { element, item };
    });
    for (const [key, element] of this.elements) if (!elements.has(key)) element.remove();
    this.elements = elements;

    described.forEach(({ element, item }, index) => {
      const there = this.list.children[index];
      if (there !== element) this.list.insertBefore(element, there ?? null);
      if (item.focused && !typing.box && document.activeElement !== element) element.focus({ preventScroll: true });
    });
  }
}

function describe(element: HTMLElement, { role, label, value, rect, disabled }: InspectedItem): void {
  const set = (name: string, text: string | undefined): void => {
    if (text === undefined) element.removeAttribute(name);
    else if (element.getAttribute(name) !== text) element.setAttribute(name, text);
  };
  const attribute = VALUE_ATTRIBUTES[role];
  // ARIA has no role for plain text, nor for a handle.
  set('role', role === 'text' ? undefined : role === 'handle' ? 'button' : role);
  set('aria-roledescription', role === 'handle' ? role : undefined);
  set('aria-label', role === 'text' ? undefined : label);
  set('aria-disabled', disabled ? 'true' : undefined);
  if (attribute) set(attribute, value === undefined ? undefined : String(value));
  if (role === 'progressbar') set('aria-valuemax', '1');
  if (role === 'slider') set('aria-valuetext', String(value));

  const isSpoken = role === 'text' || role === 'alert' || role === 'status';
  const text = isSpoken ? `${label} ${value ?? ''}`.trim() : !attribute && typeof value === 'string' ? value : '';
  if (element.textContent !== text) element.textContent = text;
  const css = `all: initial; position: absolute; opacity: 0; overflow: hidden; pointer-events: none; left: ${rect.x}px; top: ${rect.y}px; width: ${rect.width}px; height: ${rect.height}px`;
  if (element.dataset.place !== css) element.style.cssText = element.dataset.place = css;
}
