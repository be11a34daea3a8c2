import type { Call, Finish } from '../call.js';
import { isObject, peek } from '../peek.js';
import { checked } from '../trace.js';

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
