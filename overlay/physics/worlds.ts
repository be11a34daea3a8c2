// Keeps track of the game's physics worlds. This also runs before the game does, so it imports nothing.

/** A vector of any engine. */
export type Xyz = Readonly<Record<'x' | 'y' | 'z', number>>;
/** A quaternion of any engine. */
export type Xyzw = Xyz & { readonly w: number };

/** A world that is watched. */
export interface WatchedWorld {
  readonly world: object;
  readonly engine: 'rapier' | 'cannon';
  /** Where each body was at its first step. */
  readonly starts: WeakMap<object, readonly [Xyz, Xyzw]>;
  /** When it was found, and when it last stepped, by the registry's clock. */
  readonly foundAt: number;
  activeAt: number;
  /** An engine must not be called from inside its own step. */
  isStepping: boolean;
}

/** The page's worlds. All copies of Scrim in a page share it. */
export interface Registry {
  worlds: WeakRef<WatchedWorld>[];
  readonly byBodies: WeakMap<object, WatchedWorld>;
  /** Rises whenever a world is found or steps. */
  clock: number;
  /** Rises whenever a world, a body or a collider is added, and at a body's first step. */
  additions: number;
  /** The overlay's listener, which is called before each step. */
  beforeStep?: ((hasGrown: boolean) => void) | undefined;
}

type Method = (this: unknown, ...args: unknown[]) => unknown;
type Placed = { position: Xyz; quaternion: Xyzw; translation(): Xyz; rotation(): Xyzw; isValid(): boolean };

const REGISTRY = Symbol.for('three-scrim.worlds');
/** For each engine, a property that only the constructor of its world assigns, and after `bodies`. */
const MARKS = { rapier: 'serializationPipeline', cannon: 'removeBodyEvent' } as const;
const ENGINES = ['rapier', 'cannon'] as const;

const page = globalThis as { [REGISTRY]?: Registry };

/** Starts to find the page's worlds, unless another script does. */
export function findPageWorlds(): void {
  if (!page[REGISTRY]) findWorlds((page[REGISTRY] = newRegistry()));
}

/** The worlds that `findPageWorlds` has found, or an empty registry if it was not called. */
export function pageRegistry(): Registry {
  return page[REGISTRY] ?? newRegistry();
}

/** A registry with no worlds. */
export function newRegistry(): Registry {
  return { worlds: [], byBodies: new WeakMap(), clock: 0, additions: 0 };
}

/**
 * Watches each world that is made from now on, and gives the function that stops that. An engine may be bundled,
 * minified or loaded from a CDN, where no server can reach it, but its constructor still assigns to a property that the
 * new world does not have yet. So a setter that all objects inherit sees it.
 */
export function findWorlds(registry: Registry): () => void {
  for (const key of Object.values(MARKS)) {
    Reflect.defineProperty(Object.prototype, key, {
      configurable: true,
      set(this: object, value: unknown) {
        // A compiled class field is first assigned `undefined`.
        if (value === undefined) return;
        Reflect.defineProperty(this, key, { value, writable: true, enumerable: true, configurable: true });
        watchWorld(registry, this);
      },
    });
  }
  return () => Object.values(MARKS).forEach((key) => Reflect.deleteProperty(Object.prototype, key));
}

/** Watches a world, and gives the function that stops that. It gives none for anything but a 3D world of a known engine. */
export function watchWorld(registry: Registry, candidate: unknown): (() => void) | undefined {
  const world = Object(candidate) as { bodies?: object; gravity?: Partial<Xyz> } & Record<string, unknown>;
  const engine = ENGINES.find((name) => world[MARKS[name]]);
  if (!engine || !world.bodies || typeof world.step !== 'function' || world.gravity?.z === undefined) return undefined;
  // React Three Rapier hands out a proxy of the world, which has the same bodies.
  const { bodies } = world;
  if (registry.byBodies.has(bodies)) return () => {};

  const foundAt = ++registry.clock;
  const watched: WatchedWorld = { world, engine, starts: new WeakMap(), foundAt, activeAt: foundAt, isStepping: false };
  registry.byBodies.set(bodies, watched);
  registry.worlds = [...registry.worlds.filter((each) => each.deref()), new WeakRef(watched)];
  registry.additions++;

  const added = new Set<Placed>();
  let additions = -1;
  const unwraps = (engine === 'rapier' ? ['createRigidBody', 'createCollider'] : ['addBody']).map((name) =>
    wrap(world, name, (call, [argument]) => {
      const result = call();
      if (name !== 'createCollider') added.add((result ?? argument) as Placed);
      registry.additions++;
      return result;
    }),
  );
  const unwrapStep = wrap(world, 'step', (call) => {
    watched.activeAt = ++registry.clock;
    if (added.size > 0) registry.additions++;
    // Games often place a body after they have added it.
    for (const body of added) {
      if (engine === 'cannon') watched.starts.set(body, [{ ...body.position }, { ...body.quaternion }]);
      else if (body.isValid()) watched.starts.set(body, [body.translation(), body.rotation()]);
      added.delete(body);
    }
    registry.beforeStep?.(additions !== registry.additions);
    ({ additions } = registry);
    watched.isStepping = true;
    try {
      return call();
    } finally {
      watched.isStepping = false;
    }
  });
  return () => {
    for (const unwrap of [...unwraps, unwrapStep]) unwrap();
    registry.byBodies.delete(bodies);
    registry.worlds = registry.worlds.filter((each) => each.deref() !== watched);
  };
}

/** The worlds that are in play. One that has not stepped since a newer one was made has been replaced. */
export function activeWorlds({ worlds }: Registry): WatchedWorld[] {
  const all = worlds.flatMap((each) => each.deref() ?? []);
  return all.filter(({ activeAt }) => activeAt >= all.at(-1)!.foundAt);
}

function wrap(world: object, name: string, around: (call: () => unknown, args: unknown[]) => unknown): () => void {
  const own = Object.hasOwn(world, name) && (Reflect.get(world, name) as Method);
  const prototype = Object.getPrototypeOf(world) as Record<string, Method | undefined>;
  const first = Reflect.get(world, name) as Method;
  // The game may patch the engine's class later. A proxy shows no prototype, and takes only an assignment.
  function wrapper(this: unknown, ...args: unknown[]): unknown {
    return around(() => (own || (prototype[name] ?? first)).apply(this, args), args);
  }
  Reflect.set(world, name, wrapper);
  if (!own && Object.hasOwn(world, name)) Reflect.defineProperty(world, name, { enumerable: false });
  return () => {
    if (Object.getOwnPropertyDescriptor(world, name)?.value !== wrapper) return;
    if (own) Reflect.set(world, name, own);
    else Reflect.deleteProperty(world, name);
  };
}
