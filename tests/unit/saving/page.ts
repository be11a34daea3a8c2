// The whole route of an edit in Node: the editor, the real stores, the journal and the save, on a disk in memory.
import { onTestFinished, vi } from 'vitest';
import { createPhysics } from '../../../overlay/physics/index.js';
import type { Registry } from '../../../overlay/physics/worlds.js';
import type { Host } from '../../../overlay/saving/hosts/host.js';
import type { Target } from '../../../overlay/scene/targets/target.js';
import { createStores, type PageStores } from '../../../overlay/stores/index.js';
import type { Maybe } from '../../../src/world/values.js';
import { openDesk, type DeskOptions } from '../editor/desk.js';
import { memoryHost } from './memory-host.js';

/** Gives Node what the journal needs of a browser, until the test ends. A second call keeps the same storage. */
export function stubStorage(): Record<string, string> {
  if (!('localStorage' in globalThis)) {
    const storage = Object.create({
      setItem: (key: string, text: string) => (storage[key] = text),
      removeItem: (key: string) => delete storage[key],
    });
    vi.stubGlobal('localStorage', storage);
    for (const name of ['addEventListener', 'removeEventListener']) vi.stubGlobal(name, () => {});
    onTestFinished(() => void vi.unstubAllGlobals());
  }
  return localStorage as never;
}

/** Lets the promises that wait run. */
export const idle = () => new Promise((resolve) => setImmediate(resolve));

/** Loads a page. Call it again with the same disk and a new scene for a reload. */
export async function openPage(
  disk: Record<string, string>,
  options: DeskOptions & { host?: Host; registry?: Registry } = {},
) {
  stubStorage();
  const host = memoryHost(disk);
  let page!: PageStores;
  const desk = openDesk({
    ...options,
    connect(shell, view) {
      page = createStores(shell, view, options.host ?? host);
      const { registry } = options;
      const inputs = {
        shell,
        view,
        host: { prepend() {} },
        stores: page.changes.stores,
        followScene: page.followScene,
      };
      if (registry) view.simulation = createPhysics({ ...inputs, registry });
      return { ...page, stores: page.changes.stores };
    },
  });
  onTestFinished(() => desk.emit('disposed'));
  await idle();
  const { parts } = desk;
  return {
    ...desk,
    ...page,
    host,
    /** Sets a field as the inspector does, in one undo step of `parts.undo`. */
    set: (target: Target, field: string, value: Maybe) =>
      parts.undo.step('Set', () => parts.edits.set(target, field, value)),
    /** The lines of the Changes panel. */
    waiting: () =>
      [...page.changes.waiting].flatMap(([file, edits]) =>
        edits.map(({ subject, before, after }) => `${file.label} ${subject} ${before ?? ''} > ${after}`),
      ),
  };
}
