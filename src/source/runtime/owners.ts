/**
 * What a position, rotation, quaternion, scale, matrix, colour or `parameters` belongs to. An owner is held weakly, so
 * that a part which the game keeps does not keep its object alive. Held directly, the owners would also be moved by the
 * collector in the table's order rather than in the order of their making, and walking the scene would be slower.
 */
export class Owners {
  private readonly byPart = new WeakMap<object, WeakRef<object>>();
  private last: WeakRef<object> | undefined;

  has(part: object): boolean {
    return this.byPart.has(part);
  }

  get(part: object): object | undefined {
    return this.byPart.get(part)?.deref();
  }

  set(part: object, owner: object): void {
    if (this.last?.deref() !== owner) this.last = new WeakRef(owner);
    this.byPart.set(part, this.last);
  }
}
