import { Call, itemOf, itemsOf } from '../call.js';
import { isObject, keysOf, kindOf, peek, peekPath } from '../peek.js';
import type { StepRecord } from '../script.js';
import type { Run, State } from '../state.js';
import { traceUnsetAxes } from '../unset-axes.js';
import { noteConstruction, noteOrigin, noteProperty } from './scene.js';

/** The parts of React's tree that its developer tools read too. */
interface Fiber {
  type: unknown;
  memoizedProps: unknown;
  stateNode: unknown;
  ref: unknown;
  child: Fiber | null;
  sibling: Fiber | null;
}

interface Root {
  current: Fiber;
}

/** A context's value reaches its readers as the same object, with its traces. */
const NOT_PLACING = ['children', 'value'];
/** The props that give an object to other code, or place it in another way. */
const HANDING_OVER = /^(onUpdate|attach|quaternion|matrix)/;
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
      const fromLibraries = new Map<object, Set<string>>();
      const queue: [Fiber, source: object | undefined][] = [[root.current, undefined]];
      for (const [fiber, above] of queue) {
        const props = fiber.memoizedProps;
        const element = isObject(props) ? this.state.elements.get(props) : undefined;
        const source = element ? (props as object) : above;
        // What a library's component renders counts as made by the game's element for that component.
        if (element && !element.isTaken && !fiber.stateNode) fromLibraries.set(source!, new Set(NOT_PLACING));
        if (source && typeof fiber.type === 'string') this.link(fiber, source, fromLibraries.get(source));
        for (let { child } = fiber; child; child = child.sibling) queue.push([child, source]);
      }
      for (const [source, forwarded] of fromLibraries) this.noteKept(source, forwarded);
    }
    this.changed.clear();
  }

  private link(fiber: Fiber, source: object, forwarded: Set<string> | undefined): void {
    const { state } = this;
    // Version 9 keeps the object in a record of its own; before that the node is the object.
    const object = peek(fiber.stateNode, '__r3f') ? fiber.stateNode : peek(fiber.stateNode, 'object');
    const props = fiber.memoizedProps;
    if (!isObject(object) || !peek(object, '__r3f') || this.linked.get(object) === props) return;
    const { step } = state.elements.get(source)!;
    const isFirst = !this.linked.has(object);
    this.linked.set(object, props);
    const run = runOf(step);
    const items = itemsOf(state, peek(props, 'args')) ?? [];
    const args = items.map((_, index) => itemOf(state, items, index));
    const call = new Call(state, run, step.id, '', true, { value: undefined, trace: undefined }, args);
    if (isFirst && kindOf(object) !== 'color') noteOrigin(state, run, object, step);
    // After a hot update, the same arguments are another version's sites.
    if (args.length > 0) noteConstruction(call, object);
    call.escape(kindOf(object) === 'geometry' ? 'geometry' : 'call', call.untaken(), true);
    for (const name of keysOf(props)) {
      const value = peek(props, name);
      const given = { value, trace: state.holders.get(source, name, value) };
      if (name === 'children' || !(given.trace ?? state.holders.find(value))) continue;
      if (value === peek(source, name)) forwarded?.add(name);
      const path = name.split('-');
      const key = path.pop()!;
      const holder = peekPath(object, path);
      if (name === 'args' || !isObject(holder) || this.isPlacedSince(peek(holder, key), value)) continue;
      if (!noteProperty(state, run, holder, key, given)) call.escape('call', [given.trace], false);
    }
    if (!isFirst || source !== props || kindOf(object) !== 'object3d') return;
    // Code that is handed the object may already have placed it, unseen.
    const isHanded = Boolean(fiber.ref) || keysOf(props).some((name) => HANDING_OVER.test(name));
    const isSet = (key: string): boolean =>
      isHanded || [key.split('.')[0]!, key.replace('.', '-')].some((name) => Object.hasOwn(source, name));
    traceUnsetAxes(state, step, step, object, undefined, isSet);
  }

  /** Whether traced code, such as an effect, has set a vector since the props did. */
  private isPlacedSince(part: unknown, given: unknown): boolean {
    const axes = ['x', 'y', 'z'];
    const wanted = typeof given === 'number' ? [given, given, given] : (itemsOf(this.state, given) ?? []);
    return (
      axes.every((axis) => itemOf(this.state, part, axis).trace) &&
      axes.some((axis, index) => peek(part, axis) !== wanted[index])
    );
  }

  /** The props that a library's component did not pass on as they were have escaped. */
  private noteKept(source: object, forwarded: ReadonlySet<string>): void {
    const { state } = this;
    const element = state.elements.get(source)!;
    element.isTaken = true;
    for (const name of keysOf(source)) {
      if (forwarded.has(name)) continue;
      const { value, trace } = itemOf(state, source, name);
      for (const kept of trace ? [trace] : state.tracesIn(value))
        state.escape(runOf(element.step), element.step.id, 'call', kept, true);
    }
  }
}

function runOf(step: StepRecord): Run {
  const { script } = step;
  return {
    script,
    step,
    unit: undefined,
    root: undefined,
    caller: undefined,
    depth: 0,
    madeBefore: 0,
    binding: () => undefined,
  };
}
