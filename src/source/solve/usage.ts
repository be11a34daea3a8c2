import { indexBy } from '../../world/merge/likeness.js';
import type { Dependent, Site, Step, Trace, Tracer } from '../types.js';
import { chainOf, couldBeRebuild } from './origins.js';

/** What the solver must know of the running game. A thing is an object, an instance, a material, a geometry or a fog. */
export interface GameScene {
  /** The thing that a property's holder is part of. The game's own lists and records are part of none. */
  thingOf(holder: object): object | undefined;
  isInScene(thing: object): boolean;
  /** False for what could never show by itself, such as a camera or the dummy that places instances. */
  couldShow(thing: object): boolean;
  /** The traces that tell a thing from others that the same code makes: its position, colour or size. */
  tracesOf(thing: object): readonly (Trace | undefined)[];
}

/** A property of a thing that was computed from a site. */
export interface Use extends Dependent {
  readonly thing: object;
}

/** Finds out who uses a site. It keeps its answers, so make a new one whenever the game may have changed. */
export class Usage {
  private readonly known = new Map<Site, readonly Use[]>();

  constructor(
    readonly tracer: Tracer,
    readonly scene: GameScene,
  ) {}

  /**
   * The properties of things that depend on a site. A thing outside the scene counts too, since it may be another
   * level's or wait in a pool, unless it is an earlier build of one that is in the scene now.
   */
  usesOf(site: Site): readonly Use[] {
    let uses = this.known.get(site);
    if (!uses) this.known.set(site, (uses = this.find(site)));
    return uses;
  }

  /** The uses that show. A field that the game has added to an edited object is its own record, and is meant to follow. */
  drawnUsesOf(site: Site): Use[] {
    return this.usesOf(site).filter(({ holder, key }) => !this.tracer.isAddedField(holder, key));
  }

  /** The things that depend on a site. */
  thingsOf(site: Site): Set<object> {
    return new Set(this.usesOf(site).map(({ thing }) => thing));
  }

  private find(site: Site): Use[] {
    const { tracer, scene } = this;
    const [inside, outside]: [Use[], Use[]] = [[], []];
    for (const dependent of tracer.dependentsOf(site)) {
      const { holder, key, trace, isCurrent } = dependent;
      const thing = scene.thingOf(holder);
      if (thing) (scene.isInScene(thing) ? inside : outside).push({ holder, key, trace, isCurrent, thing });
    }
    // What the very same run of a call made and never showed, such as a mesh for collisions, is meant to follow.
    const placer = outside.length > 0 ? tracer.describe(site)?.construct : undefined;
    const runOf = (thing: object): Step | undefined =>
      placer &&
      chainOf(tracer.originOf(thing)?.step).find(
        ({ kind, construct, row }) =>
          row === placer || (kind !== 'turn' && kind !== 'callback' && construct === placer),
      );
    const runs = new Set(placer && inside.flatMap(({ thing }) => runOf(thing) ?? []));
    const candidates = outside.filter(({ thing }) => scene.couldShow(thing) && !runs.has(runOf(thing)!));
    if (candidates.length === 0) return inside;
    // Sorting the present things by the turns of their loops keeps the comparison linear for a large level.
    const present = indexBy(inside, ({ thing }) => this.turnsOf(thing));
    const isRebuilt = ({ thing, key }: Use): boolean => {
      const step = tracer.originOf(thing)?.step;
      return (present.get(this.turnsOf(thing)) ?? []).some((index) => {
        const use = inside[index]!;
        const other = tracer.originOf(use.thing)?.step;
        return use.key === key && step && other && couldBeRebuild(step, other) && this.isMadeAlike(thing, use.thing);
      });
    };
    return inside.concat(candidates.filter((use) => !isRebuilt(use)));
  }

  private isMadeAlike(a: object, b: object): boolean {
    const sitesOf = (thing: object): Site[] =>
      this.scene.tracesOf(thing).flatMap((trace) => (trace ? this.tracer.sitesOf(trace) : []));
    // The expressions that hand a number on differ with the way that the level was asked for.
    const [first, second] = [a, b].map((thing) => sitesOf(thing).filter(({ kind }) => kind !== 'offset')) as [
      Site[],
      Site[],
    ];
    return first.length === second.length && first.every((site, index) => site === second[index]);
  }

  private turnsOf(thing: object): string {
    let turns = '';
    for (let step = this.tracer.originOf(thing)?.step; step; step = step.parent)
      if (step.kind === 'turn') turns += `${step.index},`;
    return turns;
  }
}
