import { checkSize } from '../../../src/world/limits.js';
import { hashBytes } from '../../../src/world/hash.js';
import { EMPTY_OVERRIDES } from '../../../src/world/overrides-file.js';
import type { FileName } from '../protocol.js';
import { baseName, type Host } from './host.js';

const OVERRIDES = 'scrim.overrides.json';

// Only some browsers have these, and TypeScript does not list them.
interface Pickers {
  showOpenFilePicker?(options: object): Promise<FileSystemFileHandle[]>;
  showSaveFilePicker?(options: object): Promise<FileSystemFileHandle>;
}

/** With no server to write for it, the page fetches its maps, and writes to files that the user picks or downloads. */
export function browserHost(overridesUrl: string | undefined): Host {
  const overrides = overridesUrl ? baseName({ path: overridesUrl.split('?')[0]! }) : OVERRIDES;
  const urls = new Map<string, URL>();
  const handles = new Map<string, FileSystemFileHandle>();
  const notYetOnDisk = new Set<string>();
  const keyOf = ({ path, side }: FileName): string => `${path}\0${side ?? ''}`;

  async function read(name: FileName, given?: string): Promise<Uint8Array | undefined> {
    const picked = await handles.get(keyOf(name))?.getFile();
    if (picked) {
      checkSize(picked.name, picked.size);
      return new Uint8Array(await picked.arrayBuffer());
    }
    const isOverrides = name.path === overrides;
    const spelled = name.path
      .replace(/^(\.\/)?public\//, '')
      .split('/')
      .map(encodeURIComponent)
      .join('/');
    if (name.side === undefined)
      urls.set(name.path, new URL((isOverrides ? overridesUrl : given) ?? spelled, document.baseURI));
    const url = new URL(name.side === undefined ? '' : encodeURIComponent(name.side), urls.get(name.path));
    const response = isOverrides && !overridesUrl ? undefined : await fetch(url, { cache: 'no-store' });
    // Many servers answer for a missing file with the game's own page.
    if (response?.ok && !response.headers.get('content-type')?.startsWith('text/html')) {
      return new Uint8Array(await response.arrayBuffer());
    }
    if (!isOverrides) return undefined;
    notYetOnDisk.add(keyOf(name));
    return new TextEncoder().encode(EMPTY_OVERRIDES);
  }

  // A browser shows one picker for each key press. False if it shows none.
  async function pick(files: readonly FileName[]): Promise<boolean> {
    const pickers = window as Pickers;
    const wanted = files.filter((name) => !handles.has(keyOf(name)));
    const existing = wanted.filter((name) => !notYetOnDisk.has(keyOf(name)));
    if (wanted.length === 0) return true;
    if (!pickers.showOpenFilePicker || !pickers.showSaveFilePicker) return false;
    try {
      if (existing.length === 0) {
        handles.set(keyOf(wanted[0]!), await pickers.showSaveFilePicker({ id: 'scrim', suggestedName: overrides }));
      } else {
        for (const handle of await pickers.showOpenFilePicker({ id: 'scrim', multiple: existing.length > 1 })) {
          const name = existing.find(
            (it) => !handles.has(keyOf(it)) && baseName(it).toLowerCase() === handle.name.toLowerCase(),
          );
          if (name) handles.set(keyOf(name), handle);
        }
      }
    } catch (cause) {
      if (cause instanceof DOMException && cause.name === 'AbortError')
        throw new Error('no file was picked', { cause });
      return false;
    }
    const left = wanted.filter((name) => !handles.has(keyOf(name))).map(baseName);
    if (left.length > 0) throw new Error(`export again, and pick ${left.join(' and ')}`);
    return true;
  }

  return {
    describe: () => Promise.resolve({ project: location.pathname, overrides }),
    read,
    hashes: () => Promise.resolve([]),
    watch() {},
    async save(parts) {
      const files = parts.map(({ request }) => request);
      const contents = parts.map((part) => {
        if (!part.toBytes) throw new Error(`${part.request.path} can be written only by the development server`);
        return part.toBytes();
      });
      const hashes = contents.map(hashBytes);
      if (!(await pick(files))) {
        files.forEach((name, index) => download(baseName(name), contents[index]!));
        return { hashes, downloaded: true };
      }
      const stale: number[] = [];
      for (const [index, name] of files.entries()) {
        if (!notYetOnDisk.has(keyOf(name)) && hashBytes((await read(name))!) !== name.disk) stale.push(index);
      }
      if (stale.length > 0) return { stale };
      await writeAll(
        files.map((name) => handles.get(keyOf(name))!),
        contents,
      );
      for (const name of files) notYetOnDisk.delete(keyOf(name));
      return { hashes };
    },
  };
}

/** Hands bytes to the browser's downloads. */
export function download(name: string, bytes: Uint8Array<ArrayBuffer>): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([bytes], { type: 'application/octet-stream' }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

// A stream fills a file beside the real one and swaps it in on closing, so none closes until all are filled.
async function writeAll(
  handles: readonly FileSystemFileHandle[],
  contents: readonly Uint8Array<ArrayBuffer>[],
): Promise<void> {
  const streams: FileSystemWritableFileStream[] = [];
  try {
    for (const [index, handle] of handles.entries()) {
      streams.push(await handle.createWritable());
      await streams[index]!.write(contents[index]!);
    }
  } catch (error) {
    await Promise.allSettled(streams.map((stream) => stream.abort()));
    throw error;
  }
  for (const stream of streams) await stream.close();
}
