import { keyOf, type SourceEdit } from '../../../src/source/text/edits.js';
import { messageOf } from '../../../src/world/values.js';
import type { SourceFileEdits, SourcePlan, VersionEdits } from '../../saving/source-protocol.js';
import { Refusal } from '../guard.js';
import type { Replacement } from '../replace.js';
import { diskTextOf, encodeLike, type DiskText } from './encoding.js';
import { literalsOnDisk } from './literals.js';
import { planVersion, type Planned, type Planning } from './plan.js';
import type { SourceRegistry } from './registry.js';
import type { SourceFile } from './source-file.js';
import { whyNotChanged } from './units.js';

const KEPT_EXPORTS = 16;

/** One source file's part of a save, worked out but not written. */
export interface PreparedSource {
  readonly replacement: Replacement;
  readonly hash: string;
  /** Is called once the file is written. */
  commit(): void;
}

/** Works out what the page's edits make of the game's files. */
export class SourceExports {
  /** The texts that a run of exports has taken each file through, by the edits that they hold. An undo goes back to them. */
  readonly #histories = new WeakMap<SourceFile, Map<string, string>>();

  constructor(private readonly registry: SourceRegistry) {}

  /** Says what a save would do with each edit, and writes nothing. */
  plan(request: SourceFileEdits): SourcePlan {
    const file = this.registry.named(request.path);
    const disk = diskOf(file);
    const versions = this.#planAll(file, request, disk).map((planned) => planned?.edits ?? null);
    const last = request.versions.at(-1);
    const planning = last && this.#planningOf(file, last);
    return { disk: disk.hash, versions, literals: planning && literalsOnDisk(planning, last.saved, disk.text) };
  }

  /** The file with the edits, unless the page must first look at what has changed on disk. */
  prepare(request: SourceFileEdits): PreparedSource | undefined {
    const file = this.registry.named(request.path);
    const disk = diskOf(file);
    if (disk.hash !== request.disk) return undefined;
    const plans = this.#planAll(file, request, disk);
    if (!plans.every((planned) => planned && !Object.values(planned.edits).some(({ clash }) => clash)))
      return undefined;
    const [from, to] = [stateOf(request, 'saved'), stateOf(request, 'wanted')];
    const known = this.#histories.get(file);
    const history = known?.get(from) === disk.text ? known : new Map([[from, disk.text]]);
    try {
      for (const planned of plans) planned!.verify();
    } catch (cause) {
      throw new Error(`${file.path} would break, so it stays as it is: ${messageOf(cause)}`, { cause });
    }
    const text = history.get(to) ?? plans.at(-1)?.text ?? disk.text;
    const after = diskTextOf(encodeLike(disk, text, file.path));
    return {
      replacement: { path: file.real, before: disk.bytes, after: after.bytes },
      hash: after.hash,
      commit: () => {
        file.lastServed = text;
        // The first text is the one that an undo of everything must give.
        if (history.set(to, text).size > KEPT_EXPORTS) history.delete([...history.keys()][1]!);
        this.#histories.set(file, history);
      },
    };
  }

  // A page has several versions of a file after a hot update. Each one's edits are made in what those before it left.
  #planAll(file: SourceFile, { versions }: SourceFileEdits, disk: DiskText): (Planned | undefined)[] {
    let { text } = disk;
    return versions.map((version) => {
      const planning = this.#planningOf(file, version);
      const planned = planning && planVersion(planning, version, text);
      const isOnDisk = text === disk.text;
      text = planned?.text ?? text;
      if (!planned || isOnDisk) return planned;
      const edits = Object.entries(planned.edits).map(
        ([key, plan]) => [key, { ...plan, moved: undefined, isDone: undefined }] as const,
      );
      return { ...planned, edits: Object.fromEntries(edits) };
    });
  }

  #planningOf(file: SourceFile, version: VersionEdits): Planning | undefined {
    const own = file.version(version.hash);
    const base = own ?? version.text;
    if (base === undefined) return undefined;
    const whyNot: Planning['whyNot'] = (tree, unit, op) =>
      whyNotChanged(tree, unit, op, this.registry.othersThan(file));
    return { path: file.path, base, isOwn: own !== undefined, treeOf: file.treeOf, whyNot };
  }
}

function diskOf(file: SourceFile): DiskText {
  const disk = file.disk(true);
  if (!disk) throw new Refusal(404, `${file.path} is no longer on disk`);
  return disk;
}

function stateOf({ versions }: SourceFileEdits, side: 'saved' | 'wanted'): string {
  const spell = (edit: SourceEdit): string => `${keyOf(edit)}=${edit.value}`;
  return JSON.stringify(versions.flatMap((version) => version[side].map((edit) => version.hash + spell(edit))).sort());
}
