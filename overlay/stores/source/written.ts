import { Matrix4, type Euler, type Object3D } from 'three';
import { fileNameOf } from '../../../src/source/solve/origins.js';
import type { Site, Tracer } from '../../../src/source/types.js';
import type { FieldValue, Vec3 } from '../../../src/world/types.js';
import { counted, eachAxis, isList, isNumbers, isPlainObject, same, type Maybe } from '../../../src/world/values.js';
import type { Notice, StoreContext } from '../../saving/store.js';
import type { GameView } from '../../scene/game-view.js';
import { GEOMETRY_SIZE, geometrySizeOf } from '../../scene/targets/geometry-size.js';
import { readInstance } from '../../scene/targets/instances.js';
import { readProperty } from '../../scene/targets/properties.js';
import type { Target } from '../../scene/targets/target.js';
import { realNow } from '../../scene/time/real-time.js';
import { fieldLabel, spell } from '../wording.js';
import { nearAngles } from './goals.js';
import { objectsByOrigin, originKeyOf } from './origin-keys.js';
import type { Sites, WrittenNumber } from './sites.js';

/** The latest so many exported edits are checked. */
const MAX_CHECKED = 200;
/** For this long after the page loads, it looks for the edited objects by itself. Later it does when the editor opens. */
const SEARCH_MS = 20_000;

/** One exported edit, as it is stored. */
interface WrittenEdit {
  readonly label: string;
  /** The calls that made the object. */
  readonly origin: string;
  readonly instance?: number;
  readonly field: string;
  /** The value that was shown. Of a vector, the parts that the game itself moves are null. */
  readonly shown: FieldValue;
  readonly numbers: readonly WrittenNumber[];
}

/** Checks after a reload that each exported edit shows what it showed before, and offers to revert any that does not. */
export class WrittenEdits {
  notices: Notice[] = [];
  readonly #store: (state: object) => void;
  readonly #edited = new Map<Target, Map<string, Set<Site>>>();
  readonly #startMs = realNow();
  /** What the last visit exported, with the hash that each file of the code had then. */
  #unchecked: readonly WrittenEdit[] = [];
  #hashes: Readonly<Record<string, unknown>> = {};

  constructor(
    private readonly context: StoreContext,
    private readonly tracer: Tracer,
    private readonly view: Pick<GameView, 'scene'>,
    private readonly sites: Sites,
    /** Asks for another `check` in a while. */
    private readonly checkSoon: () => void,
  ) {
    this.#store = context.shell.remember('written', 1, ({ edits, hashes }) => {
      if (!isList(edits) || !edits.every(isWrittenEdit) || !isPlainObject(hashes))
        throw new TypeError('it is no list of edits');
      [this.#unchecked, this.#hashes] = [edits as unknown as WrittenEdit[], hashes];
      this.check();
    });
    context.shell.on('opened', () => this.check(true));
  }

  /** Notes that an edit of a field went into these sites. */
  note(target: Target, field: string, sites: readonly Site[]): void {
    const fields = this.#edited.get(target) ?? new Map<string, Set<Site>>();
    this.#edited.delete(target);
    this.#edited.set(target, fields.set(field, new Set([...(fields.get(field) ?? []), ...sites])));
    if (this.#edited.size > MAX_CHECKED) this.#edited.delete(this.#edited.keys().next().value!);
  }

  /** Stores what the edited fields show, now that their edits are on disk. An overridden one does not show the code's value. */
  saved(isOverridden: (target: Target, field: string) => boolean): void {
    if (this.#edited.size === 0) return;
    // An object is found again by its calls, and after a copy or a removal those may be another's.
    const { shiftedPaths } = this.sites.source;
    const edits = [...this.#edited]
      .flatMap(([target, fields]) =>
        [...fields].flatMap(([field, sites]) =>
          isOverridden(target, field) ? [] : (this.#describe(target, field, sites) ?? []),
        ),
      )
      .filter(({ origin }) => !shiftedPaths.some((path) => origin.includes(path)));
    this.#unchecked = [];
    this.#store({ edits, hashes: this.sites.source.diskHashes });
  }

  /** Looks for the objects of the edits that are not checked yet. */
  check(isAsked = false): void {
    if (this.#unchecked.length === 0 || (!isAsked && realNow() - this.#startMs > SEARCH_MS)) return;
    this.checkSoon();
    // Once the user has changed the code, anything may rightly look different.
    const isEdited = this.tracer
      .files()
      .some(({ path, hash }) => Object.hasOwn(this.#hashes, path) && this.#hashes[path] !== hash);
    const byOrigin = isEdited ? undefined : objectsByOrigin(this.tracer, this.view.scene);
    const found = this.#unchecked.filter(({ origin }) => byOrigin?.has(origin));
    if (found.length === 0 && !isEdited) return;
    this.#unchecked = isEdited ? [] : this.#unchecked.filter((edit) => !found.includes(edit));
    this.#store({ edits: this.#unchecked, hashes: this.#hashes });
    const wrong = found.flatMap((edit) => {
      const values = byOrigin!.get(edit.origin)!.flatMap((object) => {
        const isTurn = edit.field === 'rotation' && edit.instance === undefined;
        return [
          valueOf(object, edit.instance, edit.field),
          ...(isTurn ? spellingsOf(object.rotation, edit.shown) : []),
        ];
      });
      return values.some((value) => isAsShown(value, edit.shown)) ? [] : this.#noticeOf(edit, values[0]);
    });
    if (wrong.length === 0) return;
    this.notices = [...this.notices, ...wrong];
    this.context.shell.toast(`${counted(wrong.length, 'exported edit')} did not come out as shown`, {
      tone: 'warning',
      detail: 'See Changes in the editor.',
      seconds: 10,
    });
    this.context.changed();
  }

  #describe(
    { object, instance, label, exists }: Target,
    field: string,
    sites: ReadonlySet<Site>,
  ): WrittenEdit | undefined {
    const origin = object && exists ? originKeyOf(this.tracer, object) : undefined;
    const numbers = [...sites].flatMap((site) => {
      const [info, { path }] = [this.tracer.describe(site), site.file];
      const shift = this.sites.source.hasGrown(path) && { isShifted: true };
      return info && site.value !== site.original
        ? { path, line: info.line, ...this.sites.changeOf(site), ...shift }
        : [];
    });
    const value = object && valueOf(object, instance, field);
    if (origin === undefined || value === undefined || numbers.length === 0) return undefined;
    const vector = /^(position|rotation|scale)$/.test(field) ? (Reflect.get(object!, field) as object) : undefined;
    const isEdited = (axis: number): boolean => {
      const trace = this.tracer.traceOf(vector!, 'xyz'[axis]!);
      return trace !== undefined && this.tracer.sitesOf(trace).some((site) => sites.has(site));
    };
    const shown = vector && isNumbers(value) ? value.map((part, axis) => (isEdited(axis) ? part : null)) : value;
    return { label, origin, instance, field, shown, numbers };
  }

  #noticeOf({ label, field, shown, numbers }: WrittenEdit, now: Maybe): Notice {
    const { path, line } = numbers[0]!;
    const filled = isList(shown) && isList(now) ? shown.map((part, axis) => part ?? now[axis]!) : shown;
    const text = `${label}: ${fieldLabel(field).toLowerCase()} was ${spell(filled)} when it was exported to ${fileNameOf(path)}:${line}, and is ${spell(now)} now.`;
    const reverts = numbers.map((number) => this.sites.revertOf(number));
    const dismiss = (): void => {
      this.notices = this.notices.filter((other) => other !== notice);
      this.context.changed();
    };
    const revert = (): void => {
      this.sites.set(new Map(reverts.filter((each) => each !== undefined)), () => `${label}: reverted`);
      dismiss();
    };
    const notice = { text, actions: { ...(!reverts.includes(undefined) && { Revert: revert }), Dismiss: dismiss } };
    return notice;
  }
}

function valueOf(object: Object3D, instance: number | undefined, field: string): Maybe {
  if (instance !== undefined) return [...readInstance(object, instance, new Matrix4()).elements];
  return field === GEOMETRY_SIZE ? geometrySizeOf(object) : readProperty(object, field);
}

/** Both sets of angles that make a rotation, by whole turns as near as they get to some others. three may give either. */
function spellingsOf({ x, y, z, order }: Euler, shown: Maybe): Vec3[] {
  const angles: Vec3 = [x, y, z];
  const flipped = eachAxis((axis) => Math.PI + ('XYZ'[axis] === order[1] ? -angles[axis] : angles[axis]));
  const near = eachAxis((axis) => Number(isList(shown) ? shown[axis] : 0));
  return [angles, flipped].map((each) => nearAngles(each, near));
}

function isAsShown(value: Maybe, shown: Maybe): boolean {
  if (isList(shown))
    return isList(value) && shown.every((part, index) => part === null || isAsShown(value[index], part));
  if (typeof shown !== 'number' || typeof value !== 'number') return same(value, shown);
  return Math.abs(value - shown) <= 5e-3 + Math.abs(shown) * 1e-5;
}

function isWrittenEdit(data: unknown): boolean {
  if (!isPlainObject(data) || !isList(data.numbers) || data.numbers.length === 0) return false;
  const hasNames = [data.label, data.origin, data.field].every((text) => typeof text === 'string');
  return hasNames && data.numbers.every((number) => isPlainObject(number) && typeof number.path === 'string');
}
