import { Call, itemOf, itemsOf } from '../call.js';
import { isObject, keysOf, kindOf, peek, peekPath } from '../peek.js';
import type { StepRecord } from '../script.js';
import type { Run, State } from '../state.js';
import { noteConstruction, noteOrigin, noteProperty } from './scene.js';

/** The parts of React's tree that its developer tools read too. */
interface Fiber {
  type: unknown;
  memoizedProps: unknown;
  stateNode: unknown;
  child: Fiber | null;
  sibling: Fiber | null;
  return: Fiber | null;
}

interface Root {
  current: Fiber;
}

const DEVTOOLS_HOOK = '__REACT_DEVTOOLS_GLOBAL_HOOK__';

/**
 * Follows JSX props onto the objects that React Three Fiber made of them. Fiber copies the props, so only React's own
 * tree says which element an object belongs to. That tree is found through the hook of React's developer tools.
 */
export class FiberLinks {
  private readonly changed = new Set<Root>();
  private readonly linked = new WeakMap<object, unknown>();

  constructor(private readonly state: State) {
    const renderers = new Map<number, unknown>();
    const idle = (): void => {};
    const inject = (renderer: unknown): number => renderers.set(renderers.size + 1, renderer).size;
    const own = { renderers, supportsFiber: true, inject, onScheduleFiberRoot: idle, onCommitFiberUnmount: idle };
    if (!Reflect.has(state.globalObject, DEVTOOLS_HOOK))
      Object.defineProperty(state.globalObject, DEVTOOLS_HOOK, { value: own, configurable: true, writable: true });
    const hook = Reflect.get(state.globalObject, DEVTOOLS_HOOK) as { onCommitFiberRoot?: (...args: unknown[]) => void };
    const { onCommitFiberRoot } = hook;
    hook.onCommitFiberRoot = (...args) => {
      if (isObject(args[1])) this.changed.add(args[1] as Root);
      onCommitFiberRoot?.apply(hook, args);
    };
  }

  /** Catches up with the trees that have changed. It is called for a question, so rendering pays nothing for it. */
  update(): void {
    for (const root of this.changed) {
      const queue = [root.current];
      for (const fiber of queue) {
        if (typeof fiber.type === 'string') this.link(fiber);
        for (let { child } = fiber; child; child = child.sibling) queue.push(child);
      }
    }
    this.changed.clear();
  }

  private link(fiber: Fiber): void {
    const { state } = this;
    // Version 9 keeps the object in a record of its own; before that the node is the object.
    const object = peek(fiber.stateNode, '__r3f') ? fiber.stateNode : peek(fiber.stateNode, 'object');
    const props = fiber.memoizedProps;
    if (!isObject(object) || !peek(object, '__r3f') || this.linked.get(object) === props) return;
    const source = this.nearestProps(fiber);
    if (!source) return;
    const { step } = state.elements.get(source)!;
    const isFirst = !this.linked.has(object);
    this.linked.set(object, props);
    const run = runOf(step);
    if (kindOf(object) !== 'color') noteOrigin(state, run, object, step);
    const items = itemsOf(state, peek(props, 'args')) ?? [];
    const args = items.map((_, index) => itemOf(state, items, index));
    const call = new Call(state, run, step.id, '', true, { value: undefined, trace: undefined }, args);
    if (isFirst) noteConstruction(call, object);
    if (isFirst) call.escape(kindOf(object) === 'geometry' ? 'geometry' : 'call', call.untaken(), true);

    const forwarded = new Set(['children', 'args']);
    for (const name of keysOf(props)) {
      if (forwarded.has(name)) continue;
      const value = peek(props, name);
      const path = name.split('-');
      const holder = peekPath(object, path.slice(0, -1));
      const given = { value, trace: state.holders.get(source, name, value) };
      if (!isObject(holder) || !(given.trace ?? state.holders.find(value))) continue;
      if (this.isOutdated(holder, path.at(-1)!, isFirst)) continue;
      forwarded.add(name);
      if (!noteProperty(state, run, holder, path.at(-1)!, given)) call.escape('call', [given.trace], false);
    }
    if (source === props || state.elements.get(source)!.isTaken) return;
    for (const name of keysOf(source)) {
      const { value, trace } = itemOf(state, source, name);
      if (!forwarded.has(name)) call.escape('call', trace ? [trace] : state.tracesIn(value), true);
    }
  }

  /** Whether traced code, such as an effect, has set the property since the props did. */
  private isOutdated(holder: object, key: string, isFirst: boolean): boolean {
    const target = peek(holder, key);
    const kind = kindOf(target);
    const isPlace = kind === 'vector' || kind === 'euler';
    return isFirst && isPlace && ['x', 'y', 'z'].every((axis) => itemOf(this.state, target, axis).trace);
  }

  /** The props of the game's own element: this one's, or those of a library's component that made only this one. */
  private nearestProps(fiber: Fiber): object | undefined {
    for (let at: Fiber | null = fiber; at && (at === fiber || typeof at.type !== 'string'); at = at.return) {
      const props = at.memoizedProps;
      if (isObject(props) && this.state.elements.has(props)) return props;
    }
    return undefined;
  }
}

function runOf(step: StepRecord): Run {
  const { script } = step;
  return { script, step, unit: undefined, root: undefined, caller: undefined, madeBefore: 0, binding: () => undefined };
}
