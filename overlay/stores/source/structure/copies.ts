import type { Object3D } from 'three';
import type { Site, Span, Value } from '../../../../src/source/types.js';
import { same, type Maybe } from '../../../../src/world/values.js';
import type { Edit, Refusal } from '../../../saving/store.js';
import { isWithin } from '../../../scene/flags.js';
import { duplicateObject, sourceOf } from '../../../scene/targets/copies.js';
import { GEOMETRY_SIZE } from '../../../scene/targets/geometry-size.js';
import type { ObjectTarget } from '../../../scene/targets/object-target.js';
import type { Target } from '../../../scene/targets/target.js';
import type { Planner } from '../planner.js';
import { CodeCopy, type CopyContext } from './code-copy.js';
import { MadeBy, treeOf } from './made-by.js';
import type { Made } from './units.js';

/** The copies that this page has made in the code, or restored from a journal. */
export class Copies {
  readonly all = new Map<string, CodeCopy>();
  readonly #overridden = new WeakSet<Object3D>();
  readonly #byObject = new WeakMap<Object3D, CodeCopy>();

  /** `isOverridden` says whether a field shows an edit that is not in the code. */
  constructor(
    private readonly context: CopyContext,
    private readonly isOverridden: (target: Target, field: string) => boolean,
  ) {}

  /** The copy that an object is part of. */
  of(object: Object3D | undefined): CodeCopy | undefined {
    return object && this.#byObject.get(object);
  }

  /** Notes the overrides of objects that the code is to lose. Their entries go, and a paste of them would still show them. */
  noteRemoved(objects: readonly Object3D[], planner: Planner): void {
    for (const target of objects.map((object) => planner.targetFor(object))) {
      if (fieldsOf(target).some((field) => this.isOverridden(target, field))) this.#overridden.add(target.object!);
    }
  }

  /** What the editor copied an object from, perhaps by way of the clipboard: one that the code made, or a copy in the code. */
  sourceOf(object: Object3D): Object3D | undefined {
    const source = sourceOf(object);
    return source && (this.of(source) || this.context.tracer.originOf(source) ? source : this.sourceOf(source));
  }

  /**
   * Makes a copy of some code for the editor's new objects, and gives it the other edits of their gesture, such as the
   * move of a paste. It is all of that or nothing.
   */
  create(
    made: Pick<Made, 'unit' | 'twins'>,
    roots: readonly Target[],
    edits: readonly Edit[],
    planner: Planner,
  ): CodeCopy | Refusal {
    const parts = roots.flatMap(({ object }) => treeOf(object!));
    const sources = new Map(parts.map((part) => [part, this.sourceOf(part)]));
    const from = this.of(sources.get(parts[0]!));
    if (parts.some((part) => !this.#isAsCoded(part, sources.get(part), edits, planner))) {
      return { whyNot: 'It has edits that are not in the code' };
    }
    const originals = new Map(
      parts.map((part) => [part, from?.originals.get(sources.get(part)!) ?? sources.get(part)!]),
    );
    const id = Math.random().toString(36).slice(2, 10);
    const copy = new CodeCopy(this.context, id, made.unit, made.twins, roots, originals);
    copy.startFrom(from);
    if (!copy.isMovable()) return { whyNot: 'A copy of its code could not be put elsewhere' };
    const own = edits.filter(({ target }) => originals.has(target.object!));
    const { outcomes } = copy.plan(own);
    const index = outcomes.findIndex((outcome) => !outcome || 'whyNot' in outcome);
    if (index >= 0) return (outcomes[index] as Refusal | undefined) ?? { whyNot: 'The code cannot hold all of it' };
    this.#register(copy, copy.values);
    copy.setExists(true);
    return copy;
  }

  /** Makes the objects for a copy that a journal has restored. `spans` are its units, of which one made objects. */
  restore(id: string, spans: readonly Span[], planner: Planner): CodeCopy | undefined {
    const { tracer, view } = this.context;
    const scene = new MadeBy(tracer, treeOf(view.scene));
    const unit = spans.find((span) => scene.within(span).length > 0);
    if (!unit) return undefined;
    const members = scene.within(unit);
    const roots = members
      .filter(({ parent }) => !members.includes(parent!))
      .map((original) => {
        const root = planner.targetFor(duplicateObject(original)) as ObjectTarget;
        root.home = { parent: original.parent!, index: Infinity };
        return root;
      });
    const originals = new Map(roots.flatMap(({ object }) => treeOf(object)).map((part) => [part, sourceOf(part)!]));
    const copy = new CodeCopy(
      this.context,
      id,
      unit,
      spans.filter((span) => span !== unit),
      roots,
      originals,
    );
    this.#register(copy, new Map());
    return copy;
  }

  #register(copy: CodeCopy, shown: ReadonlyMap<Site, Value>): void {
    copy.attach(shown);
    this.all.set(copy.id, copy);
    for (const part of copy.originals.keys()) this.#byObject.set(part, copy);
  }

  // A copy of the code makes what the source's code makes, so the new object must look just like that.
  #isAsCoded(part: Object3D, source: Object3D | undefined, edits: readonly Edit[], planner: Planner): boolean {
    if (!source || (this.#overridden.has(source) && !isWithin(source, this.context.view.scene))) return false;
    const [target, model] = [planner.targetFor(part), planner.targetFor(source)];
    const valueOf = (field: string): Maybe =>
      (edits.find((edit) => edit.target.object === part && edit.field === field) ?? { before: target.get(field) })
        .before;
    return fieldsOf(model).every((field) => same(valueOf(field), model.get(field)) && !this.isOverridden(model, field));
  }
}

function fieldsOf({ fields }: Target): string[] {
  return [GEOMETRY_SIZE, 'position', 'rotation', 'scale', ...fields.map(({ name }) => name)];
}
