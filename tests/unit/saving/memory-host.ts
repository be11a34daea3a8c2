import type { Host } from '../../../overlay/saving/hosts/host.js';
import { hashBytes } from '../../../src/world/hash.js';
import { EMPTY_OVERRIDES } from '../../../src/world/overrides-file.js';

export const OVERRIDES = 'scrim.overrides.json';

/** A host whose disk is an object of texts by path. `touch` tells the page that the test has changed it. */
export function memoryHost(disk: Record<string, string>): Host & { touch(): void } {
  const bytesOf = (path: string) => {
    const text = disk[path] ?? (path === OVERRIDES ? EMPTY_OVERRIDES : undefined);
    return text === undefined ? undefined : new TextEncoder().encode(text);
  };
  const hashOf = (path: string) => (bytesOf(path) ? hashBytes(bytesOf(path)!) : null);
  let changed = () => {};
  return {
    describe: async () => ({ project: 'test', overrides: OVERRIDES }),
    read: async ({ path, side }) => bytesOf(side ?? path),
    hashes: async (names) => names.map(({ path, side }) => hashOf(side ?? path)),
    watch: (listener) => void (changed = listener),
    touch: () => changed(),
    async save(parts) {
      const paths = parts.map(({ request }) => request.side ?? request.path);
      const stale = parts.flatMap(({ request }, index) => (hashOf(paths[index]!) === request.disk ? [] : index));
      if (stale.length > 0) return { stale };
      parts.forEach((part, index) => (disk[paths[index]!] = new TextDecoder().decode(part.toBytes!())));
      return { hashes: paths.map((path) => hashOf(path)!) };
    },
  };
}
