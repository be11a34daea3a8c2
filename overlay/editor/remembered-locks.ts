import type { Object3D } from 'three';
import { factOf } from '../../src/world/overrides/facts.js';
import type { GameNode } from '../../src/world/overrides/nodes.js';
import { watch } from '../scene/revision.js';
import { givenName, shapeOf } from '../scene/targets/appearance.js';
import type { Target } from '../scene/targets/target.js';
import type { Needs } from './parts.js';

type LockNeeds = Needs<'shell' | 'view' | 'catalogue' | 'states' | 'targets' | 'edits' | 'sweep'>;

/** The steps from the scene down to an object and perhaps one of its instances, or `ENTITY` and one step. */
type Path = readonly (string | number)[];

/** Some things and their steps, each by the other. */
interface Siblings {
  readonly steps: Map<object, string>;
  readonly things: Map<string, object>;
}

const VERSION = 1;
const ENTITY = '$entity';
/** Locks of other levels wait for those levels. Beyond this many locks, the oldest are forgotten. */
const MAX_LOCKS = 2000;
/** While some locks have found nothing, a scene that changes is searched again no more often than this. */
const SEARCH_FRAMES = 120;
/** An edit may change a locked thing's path. In a larger scene than this, checking that after each takes too long. */
const LARGE_SCENE = 5000;

/** Keeps locks across reloads. A thing is known by its name, or without one by its kind and where the game put it. */
export class RememberedLocks {
  /** The locks whose things are not there now. */
  private waiting: Path[] = [];
  private paths = new Map<Target, Path>();
  private stored = '[]';
  private framesToSearch = 0;
  private readonly store: (state: object) => void;
  private readonly haveLocksChanged = watch(() => [this.parts.states.track(), this.parts.edits.revision.track()]);
  private readonly hasSceneChanged = watch(() => [
    this.parts.sweep.revision.track(),
    this.parts.catalogue.revision.track(),
  ]);
  private isSearchDue = false;

  constructor(private readonly parts: LockNeeds) {
    this.store = parts.shell.remember('locks', VERSION, ({ locks }) => {
      if (!Array.isArray(locks) || !locks.every(isPath)) throw new Error('its locks are no list of paths');
      this.waiting = locks;
      this.stored = JSON.stringify(locks);
      this.isSearchDue = true;
    });
    parts.shell.on('opened', () => (this.framesToSearch = 0));
  }

  /** Call it in each frame while the editor is open. */
  update(): void {
    if (this.hasSceneChanged()) this.isSearchDue = true;
    if (--this.framesToSearch < 0 && this.isSearchDue) this.search();
    if (this.haveLocksChanged()) this.save();
  }

  /** Locks what the game has built since the last search, or built anew. */
  private search(): void {
    const { states } = this.parts;
    const steps = new Steps(this.parts);
    this.releaseGone();
    this.isSearchDue = false;
    this.framesToSearch = this.waiting.length > 0 ? SEARCH_FRAMES : 0;
    this.waiting = this.waiting.filter((path) => {
      const target = steps.follow(path);
      if (target) states.setLocked(target, true);
      return !target;
    });
  }

  private save(): void {
    const steps = new Steps(this.parts);
    this.releaseGone();
    const locked = [...this.parts.states.allLocked].slice(-MAX_LOCKS);
    const known = this.parts.sweep.count > LARGE_SCENE ? this.paths : undefined;
    this.paths = new Map(locked.map((target) => [target, known?.get(target) ?? steps.pathOf(target)]));
    const locks = [...this.waiting, ...this.paths.values()].slice(-MAX_LOCKS);
    if (this.stored !== (this.stored = JSON.stringify(locks))) this.store({ locks });
  }

  /** The lock of a thing that the game has removed waits for the thing to come back. */
  private releaseGone(): void {
    const { states } = this.parts;
    for (const target of states.allLocked) {
      if (target.exists) continue;
      states.setLocked(target, false);
      const path = this.paths.get(target);
      if (path) this.waiting.push(path);
    }
  }
}

/** Names things among their siblings, for one look at the scene. */
class Steps {
  private readonly byParent = new Map<object, Siblings>();

  constructor(private readonly parts: Needs<'view' | 'catalogue' | 'targets'>) {}

  pathOf(target: Target): Path {
    if (target.type === 'entity') return [ENTITY, this.entities().steps.get(target)!];
    const path: (string | number)[] = target.instance === undefined ? [] : [target.instance];
    for (let at = target.object!; at.parent && at !== this.parts.view.scene; at = at.parent) {
      path.unshift(this.childrenOf(at.parent).steps.get(at)!);
    }
    return path;
  }

  follow(path: Path): Target | undefined {
    if (path[0] === ENTITY) return this.entities().things.get(String(path[1])) as Target | undefined;
    let object: Object3D | undefined = this.parts.view.scene;
    for (const step of path) {
      if (typeof step === 'string') object &&= this.childrenOf(object).things.get(step) as Object3D | undefined;
    }
    const last = path.at(-1);
    const target = object && this.parts.targets.of(object, typeof last === 'number' ? last : undefined);
    return target?.exists ? target : undefined;
  }

  private childrenOf(parent: Object3D): Siblings {
    const stepOf = (child: Object3D): string =>
      givenName(child) || `${shapeOf(child) || child.type} at ${spell(builtPlaceOf(child))}`;
    return this.index(parent, () => parent.children, stepOf);
  }

  // An entity's number in its file changes when one above it is deleted, so it goes by its kind and its place.
  private entities(): Siblings {
    const { catalogue } = this.parts;
    const stepOf = ({ kind, placement }: Target): string =>
      `${kind} at ${spell([placement?.start().position ?? []].flat() as number[])}`;
    return this.index(catalogue, () => catalogue.entities.filter(({ exists }) => exists), stepOf);
  }

  private index<Thing extends object>(
    parent: object,
    list: () => readonly Thing[],
    stepOf: (thing: Thing) => string,
  ): Siblings {
    let index = this.byParent.get(parent);
    if (index) return index;
    this.byParent.set(parent, (index = { steps: new Map(), things: new Map() }));
    const counts = new Map<string, number>();
    for (const thing of list()) {
      let step = stepOf(thing);
      const count = (counts.get(step) ?? 0) + 1;
      counts.set(step, count);
      if (count > 1) step += ` (${count})`;
      index.steps.set(thing, step);
      index.things.set(step, thing);
    }
    return index;
  }
}

/** Where the game put an object, before any override moved it. */
function builtPlaceOf(object: Object3D): number[] {
  return [1, 2, 3].map((fact) => factOf(object as unknown as GameNode, fact) as number);
}

function spell(position: readonly number[]): string {
  return position.map((part) => Math.round(part * 1000) / 1000).join();
}

function isPath(path: unknown): path is Path {
  return (
    Array.isArray(path) && path.length > 0 && path.every((step) => typeof step === 'string' || Number.isInteger(step))
  );
}
