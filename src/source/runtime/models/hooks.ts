import type { Call, Finish } from '../call.js';
import { isObject, peek } from '../peek.js';
import { checked, isValue, type TraceNode } from '../trace.js';

/** Models React's hooks, and the callbacks that hand an object on as it is: a promise's `resolve` and a state's setter. */
export function modelHook(call: Call): Finish | undefined {
  const { name } = call;
  if (call.isNew) return undefined;
  if (/^use(Memo|Callback|Effect|LayoutEffect|ImperativeHandle)$/.test(name)) call.takeAll();
  else if (name === 'useState' || name === 'useRef') {
    const key = name === 'useRef' ? 'current' : '0';
    call.take(0);
    return (result) => {
      if (isObject(result)) call.put(result, key, checked(call.arg(0).trace, peek(result, key)));
    };
  } else if (
    call.receiver.value === undefined &&
    /^(resolve|res|done|set[A-Z]\w*)$/.test(name) &&
    isObject(call.arg(0).value)
  )
    call.take(0);
  return undefined;
}

const MAX_MEMOS = 1000;
/** For each call of `useMemo`, the trace behind each value that it has computed. Null stands for several. */
const memos = new WeakMap<object, Map<unknown, TraceNode | null>>();

/** The trace of what `useMemo` gave: the one just computed, or that of the earlier run which React has kept. */
export function recallMemo(call: Call, result: unknown, computed: TraceNode | undefined): TraceNode | undefined {
  if (!isValue(result)) return undefined;
  const spot = call.run.script.unit(call.id, true);
  const known = memos.get(spot) ?? new Map<unknown, TraceNode | null>();
  memos.set(spot, known);
  const earlier = known.get(result);
  if (!computed) return call.entries === 0 ? (earlier ?? undefined) : undefined;
  const isAlike =
    earlier === undefined
      ? known.size < MAX_MEMOS
      : earlier?.sites.length === computed.sites.length &&
        earlier.sites.every((site, index) => site === computed.sites[index]);
  if (known.size < MAX_MEMOS || earlier) known.set(result, isAlike ? computed : null);
  // Two components with one value from different numbers cannot be told apart when they render again.
  if (!isAlike) call.escape('call', [earlier ?? undefined, computed], true);
  return computed;
}
