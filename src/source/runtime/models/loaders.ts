import type { Call, Finish } from '../call.js';
import { isArray, isData, isObject, kindOf, peek, tagOf } from '../peek.js';
import type { State } from '../state.js';
import { noteJson, noteText, pathOf } from './json.js';

const MAX_LOADED = 1000;

/** Looks at what a promise gives before the game does. Its own handlers still see a rejection. */
function observe(promise: unknown, see: (value: unknown) => void): void {
  if (tagOf(promise) === 'Promise') void Promise.prototype.then.call(promise, see, () => {});
}

/** Notes what one of three's loaders gave for a URL. */
export function noteLoaded(state: State, url: string, result: unknown): void {
  if (typeof result === 'string') noteText(state, { text: result, url });
  else if (kindOf(result) === 'object3d' || kindOf(peek(result, 'scene')) === 'object3d') {
    if (state.loaded.some((known) => known.result === result)) return;
    if (state.loaded.length >= MAX_LOADED) state.loaded.shift();
    state.loaded.push({ url, result: result as object });
    state.revise();
  } else if (isData(result)) noteJson(state, result, pathOf(state, url));
}

/** The URL that a loader will fetch for this argument. */
export function urlFor(loader: unknown, url: string): string {
  const path = peek(loader, 'path');
  return typeof path === 'string' ? path + url : url;
}

/** Models the calls that fetch a file: `json()` and `text()` of a response, `loadAsync`, and the loading hooks. */
export function modelLoading(call: Call): Finish | undefined {
  const { state, name } = call;
  const receiver = call.receiver.value;
  if ((name === 'json' || name === 'text') && tagOf(receiver) === 'Response') {
    const { url } = receiver as { url: string };
    const see = (value: unknown): void => {
      if (name === 'json') noteJson(state, value, pathOf(state, url));
      else noteText(state, { text: value as string, url });
    };
    return url ? (result) => observe(result, see) : undefined;
  }
  if (name === 'loadAsync' && kindOf(receiver) === 'loader') {
    const url = call.arg(0).value;
    if (typeof url !== 'string') return undefined;
    return (result) => observe(result, (value) => noteLoaded(state, urlFor(receiver, url), value));
  }
  if (name !== 'useGLTF' && name !== 'useLoader') return undefined;
  const urls = call.arg(name === 'useGLTF' ? 0 : 1).value;
  return (result) => {
    const pairs = isArray(urls) ? urls.map((url, index) => [url, peek(result, index)]) : [[urls, result]];
    for (const [url, loaded] of pairs) if (typeof url === 'string' && isObject(loaded)) noteLoaded(state, url, loaded);
    return undefined;
  };
}
