/** What tells a widget from its neighbours: its `id` option, or else its label. */
export type Key = string | number;

/** How long a vanished widget's state, such as an open tree or a scroll position, waits for it to come back. */
export const KEEP_SECONDS = 60;
const MAX_NAME_LENGTH = 40;

/** What a scope needs of a box. */
interface Keyed<Box extends Keyed<Box>> {
  readonly tag: string;
  readonly key: Key | undefined;
  readonly frame: number;
  readonly ownScope: Scope<Box> | undefined;
  ownerScope: Scope<Box> | undefined;
  isDeclaredIn(frame: number): boolean;
}

/** The keyed boxes of one window, header, row of a list or `ui.scope`. */
export class Scope<Box extends Keyed<Box>> {
  /** The frame in which it was last entered. Only a scope without a box uses this. */
  frame = -1;
  private readonly boxes = new Map<Key, Box[]>();
  private inner: Map<Key, Scope<Box>> | undefined = undefined;
  private holdsState = false;
  private vanishedAt: number | undefined = undefined;

  constructor(
    private readonly parent: Scope<Box> | undefined,
    private readonly name: Key,
  ) {}

  /** The box for a key. A key that is used twice in a frame gets a second box, so both still work. */
  find(tag: string, key: Key, frame: number, make: (tag: string, key: Key) => Box): Box {
    let peers = this.boxes.get(key);
    if (!peers) this.boxes.set(key, (peers = []));
    for (let index = 0; index < peers.length; index++) {
      if (peers[index]!.tag === tag && peers[index]!.frame !== frame) return peers[index]!;
    }
    const box = make(tag, key);
    box.ownerScope = this;
    peers.push(box);
    return box;
  }

  enter(key: Key, frame: number): Scope<Box> {
    this.inner ??= new Map();
    let scope = this.inner.get(key);
    if (!scope) this.inner.set(key, (scope = new Scope(this, key)));
    scope.frame = frame;
    return scope;
  }

  /** Whether a box that was declared in this frame has the key of an earlier one. */
  isRepeat(box: Box): boolean {
    const first = this.boxes.get(box.key!)?.find(({ tag, frame }) => tag === box.tag && frame === box.frame);
    return first !== undefined && first !== box;
  }

  /** Such as `Player › Weapons › Damage`. */
  pathTo(key: Key): string {
    const name = String(key).slice(0, MAX_NAME_LENGTH);
    const above = this.parent ? this.parent.pathTo(this.name) : String(this.name);
    return above && name ? `${above} › ${name}` : above || name;
  }

  /** Keeps this scope, and those around it, for `KEEP_SECONDS` after their widgets vanish. */
  retain(): void {
    this.holdsState = true;
    this.parent?.retain();
  }

  /** Forgets what has vanished, and gives the number of boxes that are still kept. */
  sweep(frame: number, seconds: number): number {
    let kept = 0;
    const stays = (scope: Scope<Box> | undefined, isLive: boolean): boolean => {
      if (scope && isLive) kept += scope.sweep(frame, seconds);
      return scope?.shouldKeep(isLive, seconds) ?? isLive;
    };
    for (const [key, peers] of this.boxes) {
      const left = peers.filter((box) => stays(box.ownScope, box.isDeclaredIn(frame)));
      kept += left.length;
      if (left.length === 0) this.boxes.delete(key);
      else if (left.length < peers.length) this.boxes.set(key, left);
    }
    for (const [key, scope] of this.inner ?? []) if (!stays(scope, scope.frame === frame)) this.inner!.delete(key);
    return kept;
  }

  /** Whether to keep it. The first call after it has vanished notes the time. */
  shouldKeep(isLive: boolean, seconds: number): boolean {
    this.vanishedAt = isLive ? undefined : (this.vanishedAt ?? seconds);
    return isLive || (this.holdsState && seconds - this.vanishedAt! < KEEP_SECONDS);
  }
}
