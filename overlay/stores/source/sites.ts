import { defaultOf } from '../../../src/source/pose-keys.js';
import type { Spelling } from '../../../src/source/solve/solve.js';
import { fileNameOf, placeOf } from '../../../src/source/solve/origins.js';
import { readAngle, spellAngle } from '../../../src/source/text/angles.js';
import { readColor } from '../../../src/source/text/colors.js';
import { shortest, withoutNoise } from '../../../src/source/text/numbers.js';
import type { Site, SiteInfo, Tracer, Value } from '../../../src/source/types.js';
import type { Home, StoreContext, StoreFile } from '../../saving/store.js';
import { colorLike } from './color-goals.js';
import { SourceFiles, type SourceChange, type SourceSpan } from './files/index.js';
import type { JsonSites } from './json-sites.js';
import type { LiveValues } from './live-values.js';

/** A number with no more digits than this was typed or snapped, and is written as it is. */
const TYPED_DIGITS = 5;

/** One number that an export changed, as it is stored. For a term that was added, `before` is 0. */
export interface WrittenNumber {
  readonly path: string;
  readonly line: number;
  readonly before: number | boolean;
  readonly after: number | boolean;
  /** Whether the export added lines to its file, so that `line` may be another's now. */
  readonly isShifted?: boolean;
}

/** Gives sites their values, in the files and in the running game together. */
export class Sites implements Spelling {
  readonly source: SourceFiles;
  /** They hear of each edit that came from no gesture, such as a revert. */
  readonly listeners = new Set<(change: SourceChange) => void>();

  constructor(
    context: StoreContext,
    private readonly tracer: Tracer,
    private readonly json: JsonSites,
    private readonly live: LiveValues,
  ) {
    this.source = new SourceFiles(context, {
      changed: (change) => this.#follow(change),
      applyLive: (changes) => this.#applyLive(changes),
    });
  }

  get files(): readonly StoreFile[] {
    return this.source.files;
  }

  whyNot(site: Site, value?: Value): string | undefined {
    const info = this.tracer.describe(site);
    if (!info) return this.json.whyNot(site);
    if (info.axis && info.construct?.kind === 'element' && !/^[a-z]\w*$/.test(info.construct.callee!))
      return 'Its tag is a variable, which may stand for a component';
    if (!info.axis && this.#isInEditedAngle(info))
      return 'Its angle has been edited in another way, which must be exported and reloaded first';
    return this.source.whyNot(
      spanOf(info),
      value === undefined || site.kind === 'offset' ? undefined : tokenValueOf(value),
    );
  }

  shorten(site: Site, value: number, tolerance: number): number {
    const axis = this.tracer.describe(site)?.axis?.key;
    const start = this.#startOf(site);
    const isAngle = axis === undefined ? start !== undefined : axis.startsWith('rotation');
    const total = (start ?? 0) + value;
    // An angle that is a simple fraction of a turn is written by Math.PI, and must keep its digits for that.
    const spelled = isAngle ? readAngle(spellAngle(Math.abs(total), 'Math.PI / 180')) : undefined;
    if (spelled !== undefined) return Math.sign(total) * spelled - start!;
    if (Math.abs(value - (site.original as number)) <= tolerance / 100) return site.original as number;
    const typed = Number(total.toPrecision(TYPED_DIGITS));
    const short = Math.abs(typed - total) <= Math.abs(total) * 1e-9 ? typed : shortest(total, tolerance);
    return start === undefined ? withoutNoise(short) : short - start;
  }

  /** Where a site is typed. */
  homeOf(site: Site): Home {
    const info = this.tracer.describe(site);
    if (info) return { where: placeOf(info), open: () => this.source.openInEditor(spanOf(info)) };
    const line = this.json.lineOf(site);
    return { where: fileNameOf(site.file.path) + (line === undefined ? '' : `:${line}`) };
  }

  /** Sets sites, and all in the game that was computed from them. Gives the reasons why some of it needs a reload. */
  set(values: ReadonlyMap<Site, Value>, subjectOf?: (site: Site) => string | undefined): readonly string[] {
    this.write(values, subjectOf);
    return this.live.set(values);
  }

  /** Like `set`, for each frame of a drag. The files of code hear of it only from `write`, since each edit asks the server. */
  preview(values: ReadonlyMap<Site, Value>): readonly string[] {
    this.write(new Map([...values].filter(([{ kind }]) => kind === 'json')));
    return this.live.set(values);
  }

  /** Puts values into the files: all of them, or with an error none. `subjectOf` says what Changes calls each edit. */
  write(values: ReadonlyMap<Site, Value>, subjectOf?: (site: Site) => string | undefined): void {
    const done: Site[] = [];
    try {
      for (const [site, value] of values) {
        this.writeSite(site, value, subjectOf?.(site));
        done.push(site);
      }
    } catch (error) {
      for (const site of done) this.writeSite(site, site.value);
      throw error;
    }
  }

  /** What a site's token said when the page loaded, and what it says now. */
  changeOf(site: Site): Pick<WrittenNumber, 'before' | 'after'> {
    const start = this.#startOf(site) ?? 0;
    const inFile = (value: Value): number | boolean =>
      typeof value === 'number' ? start + value : tokenValueOf(value);
    return { before: inFile(site.original), after: inFile(site.value) };
  }

  /** The site and the value that take back what an earlier visit exported, if just one number in that line fits. */
  revertOf({ path, line, before, after, isShifted }: WrittenNumber): [Site, Value] | undefined {
    const file = this.tracer.files().find((each) => each.path === path);
    const inLine = file && !isShifted ? this.tracer.outline(file).sites.filter((info) => info.line === line) : [];
    const fitting = inLine.flatMap(({ site }): [Site, Value][] => {
      const [angle, now] = [this.#angleOf(site), this.changeOf(site).before];
      if (site.kind === 'offset' && angle === undefined) return [];
      if (typeof now !== 'number' || typeof before !== 'number') return now === after ? [[site, before]] : [];
      // The sign of a term stands before it as an operator.
      const sign = [1, -1].find((each) => Math.abs(each * now - (after as number)) < 1e-6);
      return sign ? [[site, colorLike(sign * before - (angle ?? 0), site.original)]] : [];
    });
    return fitting.length === 1 ? fitting[0] : undefined;
  }

  /** The value that a site has in the copy of that name. */
  valueInCopy(info: SiteInfo, copy: string): Value {
    const [span, angle] = [{ ...spanOf(info), copy }, this.#angleOf(info.site)];
    if (info.site.kind === 'offset' && angle === undefined) return this.source.offsetOf(span);
    const value = this.source.valueOf(span);
    return typeof value === 'number'
      ? colorLike(value - (angle ?? 0), info.site.original)
      : (value ?? info.site.original);
  }

  /** Gives a site a value in its file alone, or with `copy`, in the copy of that name. */
  writeSite(site: Site, value: Value, subject?: string, copy?: string): void {
    const info = this.tracer.describe(site);
    if (!info) return this.json.set(site, value);
    const [span, angle] = [{ ...spanOf(info), copy }, this.#angleOf(site)];
    if (info.axis) this.source.assign(span, info.axis.key, defaultOf(info.axis.key) + (value as number), subject);
    else if (site.kind === 'offset' && angle === undefined) this.source.setOffset(span, value as number, subject);
    else if (value === site.original) this.source.set(span, undefined, subject);
    else this.source.set(span, angle === undefined ? tokenValueOf(value) : angle + (value as number), subject);
  }

  /** What an offset is added to, if the sum is written as one number: an angle, or the default of an axis. */
  #startOf(site: Site): number | undefined {
    const axis = this.tracer.describe(site)?.axis;
    return axis ? defaultOf(axis.key) : this.#angleOf(site);
  }

  /** The value of an expression such as `Math.PI / 2`, which is written anew and not added to. */
  #angleOf(site: Site): number | undefined {
    const info = site.kind === 'offset' ? this.tracer.describe(site) : undefined;
    return info && readAngle(this.source.textOf(spanOf(info)) ?? '');
  }

  /** An angle is written anew as a whole, so it and a number inside it cannot both have an edit. */
  #isInEditedAngle(info: SiteInfo): boolean {
    const isAngleAround = (outer: SiteInfo, inner: SiteInfo): boolean =>
      outer.start <= inner.start && inner.end <= outer.end && this.#angleOf(outer.site) !== undefined;
    return (info.construct?.sites ?? []).some(
      (other) =>
        other !== info &&
        other.site.value !== other.site.original &&
        (isAngleAround(other, info) || isAngleAround(info, other)),
    );
  }

  #follow(change: SourceChange): void {
    const found = change.op === 'copy' || change.op === 'remove' ? undefined : this.#valueFor(change);
    if (found) this.live.set(new Map([found]));
    for (const listener of this.listeners) listener(change);
  }

  #applyLive(changes: readonly Pick<SourceChange, 'span' | 'value'>[]): boolean {
    const found = changes.map((change) => this.#valueFor({ ...change, op: 'set' }));
    if (!found.every((each) => each !== undefined)) return false;
    if (found.some(([site]) => this.live.reloadReasons(site).length > 0)) return false;
    this.live.set(new Map(found));
    return true;
  }

  /** The site that a change in a file is about, with its value as the runtime holds it. */
  #valueFor({ op, span, value, axis }: SourceChange): [Site, Value] | undefined {
    const file = this.tracer.files().find(({ path, hash }) => path === span.path && hash === span.hash);
    if (axis !== undefined) {
      const site = file && this.tracer.axisSiteAt({ ...span, file }, axis);
      return site && [site, value === undefined ? 0 : (value as number) - defaultOf(axis)];
    }
    const inside =
      span.copy === undefined && file
        ? this.tracer.outline(file).sites.filter(({ start, end }) => start === span.start && end === span.end)
        : [];
    const { site } = inside.find((info) => (info.site.kind === 'offset') === (op === 'offset')) ?? inside[0] ?? {};
    if (!site || value === undefined) return site && [site, site.original];
    const angle = op === 'set' ? this.#angleOf(site) : undefined;
    if (angle !== undefined) return [site, (value as number) - angle];
    return [site, typeof value === 'number' ? colorLike(value, site.original) : value];
  }
}

/** A site's place, as the files name it. */
export function spanOf({ file, start, end }: Pick<SiteInfo, 'file' | 'start' | 'end'>): SourceSpan {
  return { path: file.path, hash: file.hash, start, end };
}

/** The files take a colour as its 24-bit number, whatever its token is. */
function tokenValueOf(value: Value): number | boolean {
  return typeof value === 'string' ? (readColor(value) ?? NaN) : value;
}
