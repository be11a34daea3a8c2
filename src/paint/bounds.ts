/** A rectangle by its edges, in whole device pixels. It is empty unless right is past left and bottom past top. */
export class Bounds {
  left = 0;
  top = 0;
  right = 0;
  bottom = 0;

  get isEmpty(): boolean {
    return this.right <= this.left || this.bottom <= this.top;
  }

  get area(): number {
    return this.isEmpty ? 0 : (this.right - this.left) * (this.bottom - this.top);
  }

  set(left: number, top: number, right: number, bottom: number): this {
    this.left = left;
    this.top = top;
    this.right = right;
    this.bottom = bottom;
    return this;
  }

  copy(other: Bounds): this {
    return this.set(other.left, other.top, other.right, other.bottom);
  }

  equals(other: Bounds): boolean {
    return (
      this.left === other.left && this.top === other.top && this.right === other.right && this.bottom === other.bottom
    );
  }

  contains(x: number, y: number): boolean {
    return x >= this.left && y >= this.top && x < this.right && y < this.bottom;
  }

  holds(other: Bounds): boolean {
    return other.left >= this.left && other.top >= this.top && other.right <= this.right && other.bottom <= this.bottom;
  }

  intersect(other: Bounds): this {
    return this.set(
      Math.max(this.left, other.left),
      Math.max(this.top, other.top),
      Math.min(this.right, other.right),
      Math.min(this.bottom, other.bottom),
    );
  }

  /** Grows to hold `other`, which must not be empty. */
  include(other: Bounds): this {
    if (this.isEmpty) return this.copy(other);
    return this.set(
      Math.min(this.left, other.left),
      Math.min(this.top, other.top),
      Math.max(this.right, other.right),
      Math.max(this.bottom, other.bottom),
    );
  }
}
