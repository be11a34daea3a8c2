// A unit is the one statement, table row or JSX element that made an object or an assembly.
import type { Object3D } from 'three';
import { ancestorsOf, placeOf } from '../../../../src/source/solve/origins.js';
import { Usage } from '../../../../src/source/solve/usage.js';
import type { Construct, SiteInfo, Span, Tracer } from '../../../../src/source/types.js';
import { counted } from '../../../../src/world/values.js';
import type { SourceUnit, UnitQuestion } from '../../../saving/source-protocol.js';
import type { Refusal } from '../../../saving/store.js';
import type { SourceFiles } from '../files/index.js';
import type { Planner } from '../planner.js';
import { spanOf } from '../sites.js';
import { partsOf } from '../traced-scene.js';
import { contains, isIn, rowOf, stepsOf, treeOf, type MadeBy } from './made-by.js';

/** The code that made some objects, and nothing else. */
export interface Made {
  readonly unit: Span;
  /** The units of their colliders, where those are typed a second time. */
  readonly twins: readonly Span[];
  /** Those of the objects that lie under none of the others. */
  readonly roots: readonly Object3D[];
}

type Verb = 'whyNotCopied' | 'whyNotRemoved';

/** Joins what tracing knows of where objects were made with what the server knows of that code. */
export class Units {
  readonly #answers = new Map<Construct, SourceUnit>();
  readonly #asked = new Map<Construct, Promise<void>>();

  constructor(
    private readonly tracer: Tracer,
    private readonly files: SourceFiles,
  ) {}

  /** Asks the server about the code behind some objects. Gives nothing if all the answers are in. */
  prepare(objects: readonly Object3D[], planner: Planner): Promise<unknown> | undefined {
    const steps = new Set(objects.flatMap(treeOf).flatMap((object) => stepsOf(this.tracer, object)));
    const constructs = new Set([
      ...[...steps].flatMap((step) => [step.construct, rowOf(step), ancestorsOf(step.construct).find(isFunction)]),
      ...objects.flatMap((object) => twinsOf(planner, object)),
    ]);
    const open = [...constructs].filter((it): it is Construct => it !== undefined && !this.#answers.has(it));
    const fresh = open.filter((construct) => !this.#asked.has(construct));
    if (fresh.length > 0) {
      const questions = fresh.map((it): UnitQuestion => ({
        ...spanOf(it),
        isMaker: isFunction(it) || it.kind === 'loop',
      }));
      const asking = this.files.unitsAt(questions).then(
        (units) => units.forEach((unit, index) => this.#answers.set(fresh[index]!, unit)),
        () => fresh.forEach((construct) => this.#asked.delete(construct)),
      );
      for (const construct of fresh) this.#asked.set(construct, asking);
    }
    return open.length > 0 ? Promise.all(open.map((construct) => this.#asked.get(construct)!)) : undefined;
  }

  /**
   * The code that made an object, if all else that it made is among `chosen` or under them. `others` are the rest of
   * the scene's objects, by the constructs that led to them.
   */
  find(object: Object3D, chosen: readonly Object3D[], others: MadeBy, planner: Planner, verb: Verb): Made | Refusal {
    const steps = stepsOf(this.tracer, object).reverse();
    const rows = steps.flatMap((step) => rowOf(step) ?? []);
    const calls = steps.flatMap(({ kind, construct }) => ((kind === 'call' || kind === 'element') && construct) || []);
    let refusal: Refusal = { whyNot: 'No one statement, table row or JSX element made it' };
    for (const construct of [...rows, ...calls]) {
      const answer = this.#answers.get(construct);
      if (!answer) return { whyNot: 'The development server has not said what its code is' };
      const unit: Span = { file: construct.file, line: construct.line, start: answer.start, end: answer.end };
      const more = others.within(unit).length;
      const roots = chosen.filter((root) => this.isMadeIn(root, unit));
      const why =
        more > 0
          ? `${placeOf(unit)} also makes ${counted(more, 'other object')}`
          : this.#whyShared(unit, roots, planner);
      if (why === undefined) return this.#verified({ unit, roots, twins: [] }, answer, planner, verb);
      if (construct === rows[0] || rows.length === 0) refusal = { whyNot: why };
    }
    return refusal;
  }

  /** Whether an object, a material or a geometry was made by the code in a span. */
  isMadeIn(thing: object, unit: Span): boolean {
    return stepsOf(this.tracer, thing).some((step) => isIn(step, unit));
  }

  /** The sites in a unit. */
  sitesIn(unit: Span): SiteInfo[] {
    return this.tracer.outline(unit.file).sites.filter((info) => contains(unit, info));
  }

  // The unit's numbers tell of things that are in no scene now, such as those of another level.
  #whyShared(unit: Span, roots: readonly Object3D[], { scene }: Planner): string | undefined {
    const { tracer } = this;
    const objects = roots.flatMap(treeOf);
    if (objects.some((part) => tracer.originOf(part) && !this.isMadeIn(part, unit)))
      return 'Other code makes a part of it';
    const own = new Set([...objects, ...objects.flatMap(partsOf)]);
    const usage = new Usage(tracer, {
      thingOf: (holder) => scene.thingOf(holder),
      tracesOf: (...args) => scene.tracesOf(...args),
      couldShow: (thing) => scene.couldShow(thing),
      isInScene: (thing) => own.has(thing) || scene.isInScene(thing),
    });
    const sites = this.sitesIn(unit).map(({ site }) => site);
    const things = sites.flatMap((site) => [...usage.thingsOf(site)]);
    if (things.length === 0) return `Nothing at ${placeOf(unit)} places it`;
    const isShared = things.some((thing) => !own.has(thing)) || sites.some((site) => tracer.isSharedByBudget(site));
    return isShared ? `${placeOf(unit)} also sets other things` : undefined;
  }

  #verified(made: Made, answer: SourceUnit, planner: Planner, verb: Verb): Made | Refusal {
    const { unit, roots } = made;
    const refuse = (at: Span, why: string): Refusal => ({ whyNot: `${placeOf(at)} stays as it is, since ${why}` });
    if (answer[verb]) return refuse(unit, answer[verb]);
    if (this.files.hasAssignmentIn(spanOf(unit)))
      return refuse(unit, 'code has been added for it since the page loaded');
    const makers = new Set<Construct>();
    for (const object of roots.flatMap(treeOf)) {
      const steps = stepsOf(this.tracer, object);
      const own = steps.findLastIndex((step) => isIn(step, unit));
      if (own >= 0 && steps.slice(own + 1).some(({ kind }) => kind === 'turn')) return refuse(unit, 'a loop runs it');
      for (const { construct } of steps.slice(0, Math.max(own, 0))) {
        const maker = ancestorsOf(construct?.parent).find(
          (it) => isFunction(it) || (it.kind === 'loop' && it === steps[own]!.construct),
        );
        if (maker) makers.add(maker);
      }
    }
    const twins = new Map<number, Span>();
    const colliders = roots.flatMap((root) => twinsOf(planner, root)).filter((twin) => !contains(unit, twin));
    for (const construct of [...makers, ...colliders]) {
      const theirs = this.#answers.get(construct);
      const why = theirs ? theirs[verb] : 'the development server has not said what its code is';
      if (why)
        return refuse(unit, makers.has(construct) ? why : `its collider at ${placeOf(construct)} must stay: ${why}`);
      const twin = { file: construct.file, line: construct.line, start: theirs!.start, end: theirs!.end };
      if (makers.has(construct)) continue;
      if (this.sitesIn(twin).some(({ site }) => planner.usage.thingsOf(site).size > 0) || contains(twin, unit)) {
        return refuse(unit, `its collider at ${placeOf(twin)} is part of other code`);
      }
      twins.set(twin.start, twin);
    }
    const own = new Set([unit, ...twins.values()].flatMap((span) => this.sitesIn(span).map(({ site }) => site)));
    const bodies = roots.flatMap((root) => planner.bodySitesOf(root));
    if (bodies.some((sites) => !sites.some((site) => own.has(site)))) return refuse(unit, 'other code makes its body');
    return { ...made, twins: [...twins.values()] };
  }
}

function twinsOf(planner: Planner, object: Object3D): Construct[] {
  return planner.twinsOf(planner.targetFor(object)).map(({ construct }) => construct);
}

function isFunction({ kind }: Construct): boolean {
  return kind === 'function';
}
