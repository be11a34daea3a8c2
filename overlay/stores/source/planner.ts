import type { Mesh, Object3D } from 'three';
import { literalOf } from '../../../src/source/solve/candidates.js';
import { whyUnrepeatable } from '../../../src/source/solve/obstacles.js';
import { solve, type Goal, type Request, type Spelling } from '../../../src/source/solve/solve.js';
import { followWith, twinsOf } from '../../../src/source/solve/twins.js';
import { Usage } from '../../../src/source/solve/usage.js';
import type { Site, Tracer, Value } from '../../../src/source/types.js';
import { counted } from '../../../src/world/values.js';
import type { Refusal } from '../../saving/store.js';
import type { GameView } from '../../scene/game-view.js';
import { Revision } from '../../scene/revision.js';
import { GEOMETRY_SIZE, originalGeometryOf } from '../../scene/targets/geometry-size.js';
import type { Target } from '../../scene/targets/target.js';
import { Targets } from '../../scene/targets/targets.js';
import type { ValueTarget } from '../../scene/targets/value-target.js';
import { TracedBodies } from './bodies.js';
import { goalsOf, type FieldChange } from './goals.js';
import { asInstance, partsOf, TracedScene } from './traced-scene.js';

/** Twins are looked for while no more things than this are moved at once. */
const MAX_TWIN_SEARCHES = 200;

/** What the code makes of one change: its goals and the sites that meet them, a refusal, or nothing to say. */
export type Outcome = { readonly goals: readonly Goal[]; readonly sites: readonly Site[] } | Refusal | undefined;

/** How the code would take some changes. */
export interface Plan {
  readonly values: ReadonlyMap<Site, Value>;
  readonly outcomes: readonly Outcome[];
  /** The sites of colliders that are typed a second time, each with the index of the change that it follows. */
  readonly twins: ReadonlyMap<Site, number>;
}

/** Works out how the code would take edits of the scene as it is now. It changes nothing, and serves one moment. */
export class Planner {
  readonly scene: TracedScene;
  readonly usage: Usage;
  readonly #targets: Targets;
  readonly #bodies: TracedBodies;

  constructor(
    private readonly tracer: Tracer,
    view: Pick<GameView, 'scene' | 'gameCamera' | 'up' | 'simulation'>,
    private readonly spelling: Spelling,
    /** False leaves a body to be found as a twin, which a copy or a removal of code takes along. */
    private readonly placesBodies = true,
  ) {
    this.#bodies = new TracedBodies(tracer, view.simulation);
    this.scene = new TracedScene(tracer, view.scene, placesBodies ? this.#bodies : undefined);
    this.#targets = new Targets(view, { entityOf: () => undefined, revision: new Revision() });
    this.usage = new Usage(tracer, this.scene);
  }

  plan(changes: readonly FieldChange[], { withTwins = true } = {}): Plan {
    const asked = changes.map((change) => this.#requestOf(change));
    const isRequest = (each: (typeof asked)[number]): each is Request => each !== undefined && 'things' in each;
    const solution = solve(this.usage, this.spelling, asked.filter(isRequest));
    const outcomes = asked.map((each): Outcome => {
      if (!isRequest(each)) return each;
      const whyNot = solution.refusals.get(each);
      return whyNot ? { whyNot } : { goals: each.goals, sites: solution.sites.get(each)! };
    });
    const values = new Map(solution.values);
    for (const each of asked) {
      if (each && 'sites' in each) each.sites.forEach((site, index) => values.set(site, each.goals[index]!.value));
    }
    const twins = new Map<Site, number>();
    for (const [index, change] of withTwins && changes.length <= MAX_TWIN_SEARCHES ? changes.entries() : []) {
      const outcome = outcomes[index];
      if (!outcome || 'whyNot' in outcome || !['position', 'matrix', GEOMETRY_SIZE].includes(change.field)) continue;
      for (const twin of this.twinsOf(change.target)) {
        const followed = [...followWith(this.usage, twin, solution.values)].filter(([site]) => !values.has(site));
        for (const [site, exact] of followed) {
          const value = this.spelling.shorten(site, exact as number, 1e-4);
          if (this.spelling.whyNot(site, value) !== undefined) continue;
          twins.set(site, index);
          values.set(site, value);
        }
      }
    }
    return { values, outcomes, twins };
  }

  twinsOf(target: Target): ReturnType<typeof twinsOf> {
    const { tracer } = this;
    const thing = this.thingOf(target);
    const { parameters } = (
      target.type === 'object' && (target.object as Partial<Mesh>).geometry
        ? originalGeometryOf(target.object as Mesh)
        : {}
    ) as { parameters?: object };
    const size = parameters ? ['width', 'height', 'depth'].map((key) => tracer.lastTraceOf(parameters, key)) : [];
    return thing ? twinsOf(this.usage, this.scene.positionOf(thing), size) : [];
  }

  /** For each body under an object that traced code made, the sites that place it. */
  bodySitesOf(object: Object3D): Site[][] {
    return this.#bodies.sitesUnder(object);
  }

  /** A target that reads a thing's fields. */
  targetFor(thing: object): Target {
    const instance = asInstance(this.tracer, thing);
    return this.#targets.of((instance?.mesh ?? thing) as Object3D, instance?.index);
  }

  /** What a target is to the solver. */
  thingOf({ object, instance }: Target): object | undefined {
    return object && instance !== undefined ? this.tracer.instanceOf(object, instance) : object;
  }

  #requestOf(change: FieldChange): Request | Outcome {
    const { target, field } = change;
    const goals = goalsOf(this.tracer, change);
    const withBodies = goals && this.placesBodies && this.#bodies.requestOf(change, goals);
    if (withBodies)
      return 'whyNot' in withBodies ? withBodies : { ...withBodies, things: [...withBodies.things, target.object!] };
    if (!Array.isArray(goals)) return goals;
    if (target.type === 'value') return this.#tuningOutcome(target as ValueTarget, goals);
    const object = target.object!;
    if (field === GEOMETRY_SIZE) {
      const others = this.scene.usersOf(originalGeometryOf(object as Mesh)).length - 1;
      if (others > 0) return { whyNot: `Its geometry is shared with ${counted(others, 'other object')}` };
    }
    const owners = goals.flatMap(({ holder }) => this.scene.thingOf(holder) ?? []);
    return { goals, things: [this.thingOf(target)!, ...(target.type === 'object' ? partsOf(object) : []), ...owners] };
  }

  // Whatever a tuning value drives is meant to follow it. But a constant that it was only copied from is not its own.
  #tuningOutcome({ holder }: ValueTarget, goals: readonly Goal[]): Outcome {
    const { tracer } = this;
    const sites: Site[] = [];
    for (const goal of goals) {
      const site = literalOf(goal.trace);
      if (!site) return { whyNot: 'The code computes it' };
      const label = tracer.describe(site)?.label;
      const isOwn = label === undefined || goal.key === 'hex' || /\w+(?=]?$)/.exec(label)?.[0] === goal.key;
      const isUsedElsewhere = tracer
        .dependentsOf(site)
        .some((each) => each.holder !== goal.holder && each.holder !== holder);
      const whyNot = !isOwn && isUsedElsewhere ? `It is a copy of ${label}, which other things use too` : undefined;
      const why = whyNot ?? whyUnrepeatable(goal.trace) ?? this.spelling.whyNot(site, goal.value);
      if (why) return { whyNot: why };
      sites.push(site);
    }
    return { goals, sites };
  }
}
