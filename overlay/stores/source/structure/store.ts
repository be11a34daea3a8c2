import type { Object3D } from 'three';
import { placeOf } from '../../../../src/source/solve/origins.js';
import type { Site, Span, Value } from '../../../../src/source/types.js';
import { EXISTS, type Maybe } from '../../../../src/world/values.js';
import {
  isHome,
  type Answer,
  type Edit,
  type Home,
  type Refusal,
  type Store,
  type StoreContext,
} from '../../../saving/store.js';
import { GEOMETRY_SIZE } from '../../../scene/targets/geometry-size.js';
import type { Target } from '../../../scene/targets/target.js';
import { fieldLabel } from '../../wording.js';
import type { SourceChange } from '../files/index.js';
import { Planner } from '../planner.js';
import { probe } from '../probe.js';
import { spanOf } from '../sites.js';
import type { SourceInputs, SourceStore } from '../store.js';
import type { CodeCopy, CopyContext } from './code-copy.js';
import { Copies } from './copies.js';
import { MadeBy, treeOf } from './made-by.js';
import { Removals } from './removals.js';
import { Units, type Made } from './units.js';

/** More objects than this in one gesture are left to the overrides file. */
const MAX_OBJECTS = 200;
const COPIED: Refusal = { whyNot: 'The overrides file makes a copy of it' };
const ORPHAN: Refusal = { whyNot: 'What it was copied from is no longer in the code', isFinal: true };
const AFTER_RELOAD = 'Export and reload to edit this in the copy';

type Answers = Map<Edit, Answer>;

/** What the stores after this one hold. */
export interface OtherEdits {
  /** Whether a field shows an edit that is not in the code. */
  readonly isOverridden: (target: Target, field: string) => boolean;
  /** Whether the overrides file makes a copy of an object, which it could not once the code no longer makes that. */
  readonly isCopied: (object: Object3D) => boolean;
}

/** Keeps duplicates and deletions in the game's code, and the edits of such a duplicate until the page is loaded again. */
export class StructureStore implements Store {
  /** Its edits wait in the source store's files. */
  readonly files = [];
  readonly #context: CopyContext;
  readonly #copies: Copies;
  /** What takes each edit back. */
  readonly #undos = new WeakMap<Edit, () => Home>();
  readonly #removals: Removals;
  readonly #restored = new Map<string, Span[]>();

  constructor(
    private readonly shell: StoreContext['shell'],
    private readonly inputs: SourceInputs,
    source: SourceStore,
    private readonly others: OtherEdits,
  ) {
    const [{ tracer, view }, { sites, live }] = [inputs, source];
    this.#context = { tracer, view, sites, live, units: new Units(tracer, sites.source) };
    this.#copies = new Copies(this.#context, others.isOverridden);
    this.#removals = new Removals(this.#context);
    const copies = (): CodeCopy[] => [...this.#copies.all.values()];
    sites.listeners.add((change) => this.#follow(change));
    live.listeners.add(() => copies().forEach((copy) => copy.show()));
    source.whyReserved = (site, usage) => {
      const sharer = copies().find((copy) => copy.exists && copy.shares(site, usage.thingsOf(site)));
      return sharer && `The copy of ${placeOf(sharer.unit)} shares its number`;
    };
  }

  prepare(targets: readonly Target[]): Promise<unknown> | undefined {
    const objects = targets.flatMap(({ type, object }) => (type === 'object' ? object! : []));
    return objects.length > MAX_OBJECTS ? undefined : this.#context.units.prepare(objects, this.#planner());
  }

  homeOf(target: Target, field: string): Answer {
    const copy = this.#copyOf(target, field);
    if (!copy) return undefined;
    if (field === EXISTS) return this.#homeAt(copy.unit);
    const together =
      field === 'position' && copy.roots.some(({ object }) => object === target.object) ? copy.roots : [];
    const found = copy.planning((planner, toOriginal) => {
      const targets = [target, ...together.filter(({ object }) => object !== target.object)];
      const originals = targets.map(toOriginal);
      return probe(planner, originals, field, (original): Maybe => targets[originals.indexOf(original)]!.get(field));
    });
    return found && 'site' in found ? { ...this.#homeAt(copy.unit), note: found.note } : final(found);
  }

  keep(edits: readonly Edit[]): Answer[] {
    const answers: Answers = new Map();
    for (const edit of edits) {
      const undo = edit.undoes && this.#undos.get(edit.undoes);
      const isInCopy = edit.undoes && edit.field !== EXISTS && this.#copyOf(edit.target, edit.field);
      if (undo || isInCopy) answers.set(edit, undo ? undo() : final(undefined));
    }
    const fresh = edits.filter(({ undoes, target }) => !undoes && target.type === 'object');
    const [ofExistence, ofFields] = split(fresh, ({ field }) => field === EXISTS);
    const [ofCopies, ofOthers] = split(ofExistence, ({ target }) => this.#copies.of(target.object));
    const [added, deleted] = split(ofOthers.length <= MAX_OBJECTS ? ofOthers : [], ({ after }) => after);

    for (const copy of this.#copies.all.values()) this.#toggle(copy, ofCopies, answers);
    this.#remove(deleted, answers);
    this.#duplicate(added, ofFields, answers);
    for (const copy of this.#copies.all.values()) {
      const own = ofFields.filter(({ target, field }) => this.#copyOf(target, field) === copy);
      this.#edit(copy, own, answers);
    }
    this.#sayWhyNot(ofOthers, answers);
    return edits.map((edit) => answers.get(edit));
  }

  #remove(edits: readonly Edit[], answers: Answers): void {
    const remove = (made: Made, own: readonly Edit[]): void => {
      if (this.#isCopied(own)) return own.forEach((edit) => answers.set(edit, COPIED));
      const removal = { ...made, roots: own.map(({ target }) => target) };
      this.#copies.noteRemoved(made.roots.flatMap(treeOf), this.#planner());
      this.#removals.set(removal, true);
      this.#take(own, made.unit, answers, () => this.#removals.set(removal, false));
    };
    this.#byUnit(edits, (object) => object, 'whyNotRemoved', answers, remove);
  }

  #duplicate(edits: readonly Edit[], ofFields: readonly Edit[], answers: Answers): void {
    const sourceOf = (object: Object3D): Object3D | undefined => this.#copies.sourceOf(object);
    const create = (made: Pick<Made, 'unit' | 'twins'>, own: readonly Edit[]): void => {
      const roots = own.map(({ target }) => target);
      const copy = this.#copies.create(made, roots, ofFields, this.#planner());
      if ('whyNot' in copy) for (const edit of own) answers.set(edit, copy);
      else this.#take(own, made.unit, answers, () => copy.setExists(false));
    };
    const fromOf = ({ target }: Edit): CodeCopy | undefined => this.#copies.of(sourceOf(target.object!));
    for (const from of new Set(edits.map(fromOf))) {
      const own = edits.filter((edit) => fromOf(edit) === from);
      const sources = own.map(({ target }) => sourceOf(target.object!));
      if (!from) this.#byUnit(own, sourceOf, 'whyNotCopied', answers, create);
      else if (isWhole(from, sources)) create(from, own);
    }
    for (const edit of edits) {
      const source = sourceOf(edit.target.object!);
      const isOrphan = source && (this.#copies.of(source)?.exists === false || this.#removals.has(source));
      if (isOrphan && !isHome(answers.get(edit))) answers.set(edit, ORPHAN);
    }
  }

  /** Sorts edits by the unit that made their objects, or the sources of those, and refuses those that have none. */
  #byUnit(
    edits: readonly Edit[],
    madeOf: (object: Object3D) => Object3D | undefined,
    verb: 'whyNotCopied' | 'whyNotRemoved',
    answers: Answers,
    take: (made: Made, edits: readonly Edit[]) => void,
  ): void {
    const { tracer, view, units } = this.#context;
    const traced = new Map(
      edits.flatMap((edit) => {
        const object = madeOf(edit.target.object!);
        return object && tracer.originOf(object) ? [[object, edit] as const] : [];
      }),
    );
    if (traced.size === 0) return;
    const [chosen, planner] = [[...traced.keys()], this.#planner()];
    const inside = new Set(chosen.flatMap(treeOf));
    const others = new MadeBy(
      tracer,
      treeOf(view.scene).filter((object) => !inside.has(object)),
    );
    for (const [object, edit] of traced) {
      if (answers.has(edit)) continue;
      const made = units.find(object, chosen, others, planner, verb);
      const own = 'whyNot' in made ? [] : made.roots.map((root) => traced.get(root)!);
      if ('whyNot' in made) answers.set(edit, made);
      else if (own.every((each) => !answers.has(each))) take(made, own);
    }
  }

  // A copy is deleted, or comes back in a redo, as a whole.
  #toggle(copy: CodeCopy, edits: readonly Edit[], answers: Answers): void {
    const own = edits.filter(({ target }) => this.#copies.of(target.object) === copy);
    const objects = own.map(({ target }) => target.object);
    if (!isWhole(copy, objects)) return own.forEach((edit) => answers.set(edit, final(undefined)));
    const exists = Boolean(own[0]!.after);
    if (!exists && this.#isCopied(own)) return own.forEach((edit) => answers.set(edit, COPIED));
    copy.setExists(exists);
    this.#take(own, copy.unit, answers, () => copy.setExists(!exists));
  }

  #isCopied(edits: readonly Edit[]): boolean {
    return edits.flatMap(({ target }) => treeOf(target.object!)).some(this.others.isCopied);
  }

  #edit(copy: CodeCopy, edits: readonly Edit[], answers: Answers): void {
    if (edits.length === 0) return;
    const { outcomes, values } = copy.plan(edits);
    const taken = edits.filter((edit, index) => {
      const outcome = outcomes[index];
      if (!outcome || 'whyNot' in outcome) answers.set(edit, final(outcome));
      return outcome && 'sites' in outcome;
    });
    if (taken.length === 0) return;
    const before = new Map<Site, Value>([...copy.values].filter(([site]) => values.has(site)));
    // The objects are put back first, so that they then show just what the code says.
    for (const { target, field, before } of taken) target.set!(field, before);
    copy.set(values, `Copy of ${taken[0]!.target.label}: ${fieldLabel(taken[0]!.field.split('.').at(-1)!)}`);
    this.#take(taken, copy.unit, answers, () => {
      copy.set(before);
      for (const edit of taken) if (edit.field === GEOMETRY_SIZE) edit.target.set!(edit.field, edit.before);
    });
  }

  #take(edits: readonly Edit[], unit: Span, answers: Answers, undo: () => void): void {
    const home = this.#homeAt(unit);
    for (const edit of edits) {
      answers.set(edit, home);
      this.#undos.set(edit, () => (undo(), home));
    }
  }

  #sayWhyNot(edits: readonly Edit[], answers: ReadonlyMap<Edit, Answer>): void {
    for (const edit of edits) {
      const answer = answers.get(edit);
      if (!answer || isHome(answer) || answer.isFinal) continue;
      const title = `${edit.target.label} is not ${edit.after ? 'copied' : 'deleted'} in the code`;
      return this.shell.toast(title, { detail: `${answer.whyNot}. The edit is left to the overrides file.` });
    }
  }

  /** Shows a revert, or an edit that a journal has restored. */
  #follow({ op, span, value, id = span.copy }: SourceChange): void {
    const { tracer } = this.#context;
    const file = tracer.files().find(({ path, hash }) => path === span.path && hash === span.hash);
    const unit = file && { file, start: span.start, end: span.end, line: this.#context.sites.source.lineOf(span) ?? 1 };
    const group = id?.replace(/\.\d+$/, '');
    const copy = group === undefined ? undefined : this.#copies.all.get(group);
    if (copy) {
      // A collider may be left out by itself, but it never stays without its object.
      if (op === 'copy' && id === copy.nameOf(copy.unit)) copy.setExists(Boolean(value));
      this.#show(copy);
    } else if (unit && op === 'copy' && value) this.#restoreLater(group!, unit);
    else if (unit && op === 'remove') this.inputs.rebuilt(this.#removals.follow(unit, Boolean(value), this.#planner()));
  }

  // The copy's twins and its own numbers are restored in the same go.
  #restoreLater(id: string, span: Span): void {
    if (this.#restored.get(id)?.push(span)) return;
    this.#restored.set(id, [span]);
    queueMicrotask(() => {
      const copy = this.#copies.restore(id, this.#restored.get(id)!, this.#planner());
      if (copy) this.#show(copy);
    });
  }

  #show(copy: CodeCopy): void {
    copy.follow();
    this.inputs.rebuilt([...copy.originals.keys()]);
  }

  #copyOf(target: Target, field: string): CodeCopy | undefined {
    const copy = target.type === 'object' ? this.#copies.of(target.object) : undefined;
    return copy?.isShared(target, field) ? undefined : copy;
  }

  #homeAt(unit: Span): Home {
    return { where: placeOf(unit), open: () => this.#context.sites.source.openInEditor(spanOf(unit)) };
  }

  #planner(): Planner {
    return new Planner(this.#context.tracer, this.#context.view, this.#context.sites, false);
  }
}

// The overrides file could not name an object that the code has yet to make.
function final(refusal: Refusal | undefined): Refusal {
  return { whyNot: refusal ? `${refusal.whyNot}. ${AFTER_RELOAD}` : AFTER_RELOAD, isFinal: true };
}

function isWhole({ roots }: CodeCopy, objects: readonly (Object3D | undefined)[]): boolean {
  return objects.length === roots.length && roots.every(({ object }) => objects.includes(object));
}

function split(edits: readonly Edit[], test: (edit: Edit) => unknown): [passing: Edit[], others: Edit[]] {
  return [edits.filter(test), edits.filter((edit) => !test(edit))];
}
