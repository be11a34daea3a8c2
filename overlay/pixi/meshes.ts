// mesh-extras works out the vertices of skins and ribbons. They then go into the batches like any other quads.
import { NineSlicePlane, SimpleRope } from '@pixi/mesh-extras';
import { BaseTexture, Point, Texture as PixiTexture } from 'pixi.js';
import type { Sides, SkinMesh, Texture } from '../../src/paint/graphics.js';

/** Makes geometry. The meshes are never drawn, so their textures are only sizes. */
export class Meshes {
  private readonly planes = new WeakMap<Texture, NineSlicePlane>();
  private readonly points: Point[] = [];
  private readonly ropes: SimpleRope[] = [];

  skin(texture: Texture, [top, right, bottom, left]: Sides, width: number, height: number): SkinMesh {
    let plane = this.planes.get(texture);
    if (!plane) this.planes.set(texture, (plane = new NineSlicePlane(sized(texture.width, texture.height))));
    Object.assign(plane, { topHeight: top, rightWidth: right, bottomHeight: bottom, leftWidth: left, width, height });
    return { positions: plane.vertices, uvs: plane.geometry.getBuffer('aTextureCoord').data };
  }

  rope(flat: ArrayLike<number>, width: number): ArrayLike<number> {
    const count = flat.length >> 1;
    const { points } = this;
    // A rope's buffers are as long as its points, so lengths go up in powers of two and the last point is repeated.
    const size = 32 - Math.clz32(count - 1);
    while (points.length < 1 << size) points.push(new Point());
    for (let index = 0; index < 1 << size; index++) {
      const at = Math.min(index, count - 1) * 2;
      points[index]!.set(flat[at], flat[at + 1]);
    }
    const rope = (this.ropes[size] ??= new SimpleRope(sized(1, 1), points.slice(0, 1 << size)));
    const geometry = rope.geometry as typeof rope.geometry & { _width: number; updateVertices(): void };
    geometry._width = width;
    geometry.updateVertices();
    return geometry.getBuffer('aVertexPosition').data;
  }
}

function sized(width: number, height: number): PixiTexture {
  return new PixiTexture(new BaseTexture(undefined, { width, height, resolution: 1 }));
}
