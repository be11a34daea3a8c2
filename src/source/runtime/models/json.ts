import type { SourceFile } from '../../types.js';
import { isData, keysOf, peek, peekPath } from '../peek.js';
import type { State } from '../state.js';
import { isValue, SiteRecord, type TraceNode } from '../trace.js';

/** Past this many arrays and objects, the rest of a JSON value gets no sites. */
const MAX_CONTAINERS = 100_000;

/** A JSON file, whose sites last when it is parsed again. */
export class JsonFile implements SourceFile {
  readonly kind = 'json';
  readonly hash = '';
  readonly sites = new Map<string, SiteRecord>();

  constructor(readonly path: string) {}

  /** A site is made when its value is first read, so a large file costs little. */
  trace(pointer: string, value: unknown): TraceNode | undefined {
    if (!isValue(value) || (typeof value === 'string' && !/^#[\da-f]{3,8}$/i.test(value))) return undefined;
    let site = this.sites.get(pointer);
    if (!site) this.sites.set(pointer, (site = new SiteRecord('json', this, value, pointer)));
    return site.trace;
  }

  /** Whether a new parse has the values that were read from this one. If not, its rows may have shifted too. */
  matches(root: unknown): boolean {
    const unescape = (key: string): string => key.replaceAll('~1', '/').replaceAll('~0', '~');
    return [...this.sites].every(
      ([pointer, site]) => peekPath(root, pointer.split('/').slice(1).map(unescape)) === site.value,
    );
  }
}

const pointerTo = (parent: string, key: string): string =>
  `${parent}/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`;

function fileAt(state: State, path: string, root: unknown): JsonFile {
  const known = state.files.get(path);
  if (known instanceof JsonFile && (root === undefined || known.matches(root))) return known;
  const file = new JsonFile(path);
  state.files.set(path, file);
  state.revise();
  return file;
}

/** Gives the values in parsed JSON their sites. `key` says that it is one member of the file, as a named import is. */
export function noteJson(state: State, root: unknown, path: string, key?: string): TraceNode | undefined {
  if (state.holders.find(root)?.lookup) return undefined;
  const file = fileAt(state, path, key === undefined ? root : undefined);
  const start = key === undefined ? '' : pointerTo('', key);
  if (!isData(root)) return file.trace(start, root);
  const queue: [object, string][] = [[root, start]];
  for (const [container, pointer] of queue) {
    const shadow = state.holders.shadow(container);
    const asked = new Set<string>();
    shadow.lookup = (name, value) => {
      // Only the first read is the file's: a later one with no trace follows an assignment.
      if (asked.has(name) || (name === 'length' && Array.isArray(container))) return undefined;
      asked.add(name);
      const trace = file.trace(pointerTo(pointer, name), value);
      state.holders.set(container, name, trace, shadow.root);
      return trace;
    };
    if (Array.isArray(container) && container.length > 64 && typeof container[0] === 'number') continue;
    for (const name of keysOf(container)) {
      const item = peek(container, name);
      if (isData(item) && queue.length < MAX_CONTAINERS) queue.push([item, pointerTo(pointer, name)]);
    }
  }
  return undefined;
}

/** Remembers a text, so that `JSON.parse` of it can be followed. */
export function noteText(state: State, text: State['texts'][number]): void {
  if (/^\s*[[{]/.test(text.text)) state.texts = [text, ...state.texts.slice(0, 3)];
}

/** The path of a URL, as the page would fetch it. */
export function pathOf(state: State, url: string): string {
  try {
    const location = Reflect.get(state.globalObject, 'location') as { href: string; origin: string } | undefined;
    const base = (Reflect.get(state.globalObject, 'document') as { baseURI: string } | undefined)?.baseURI;
    const resolved = new URL(url, base ?? location?.href ?? 'http://localhost/');
    const isForeign = location !== undefined && resolved.origin !== location.origin;
    return isForeign ? resolved.href : decodeURIComponent(resolved.pathname);
  } catch {
    return url;
  }
}
