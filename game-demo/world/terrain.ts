import { Color, MathUtils, PlaneGeometry, type Mesh } from 'three';
import { paint, solidMesh } from '../look/painted.js';

const SAND = new Color(0xead9a0);
const GRASS = new Color(0x74b84c);
const DRY_GRASS = new Color(0xa9cc58);
const CLIFF = new Color(0x99948f);
const SNOW = new Color(0xf4f8ff);

/** How the ground is shaped and coloured. */
export interface Relief {
  /** How many squares lie along each side. */
  readonly cells: number;
  /** Sand lies below the first height, and snow above the second. */
  readonly bands: readonly [number, number];
  heightAt(x: number, z: number): number;
  /** Whether trees may grow at random here. By default they grow anywhere. */
  isWild?(x: number, z: number): boolean;
}

/** The ground, from the origin to the map's width and depth. */
export class Terrain {
  readonly mesh: Mesh;
  private readonly heights: Float32Array;

  constructor(
    readonly width: number,
    readonly depth: number,
    readonly relief: Relief,
  ) {
    const { cells, bands } = relief;
    const sheet = new PlaneGeometry(width, depth, cells, cells)
      .rotateX(-Math.PI / 2)
      .translate(width / 2, 0, depth / 2);
    const positions = sheet.getAttribute('position');
    this.heights = new Float32Array(positions.count);
    for (let i = 0; i < positions.count; i++) {
      positions.setY(i, (this.heights[i] = relief.heightAt(positions.getX(i), positions.getZ(i))));
    }
    const tint = new Color();
    const geometry = paint(
      sheet,
      ({ x, y, z }, normal) =>
        tint
          .lerpColors(GRASS, DRY_GRASS, 0.5 + 0.5 * Math.sin(x / 90 + Math.sin(z / 70)) * Math.sin(z / 110))
          .lerp(CLIFF, 1 - MathUtils.smoothstep(normal.y, 0.66, 0.82))
          .lerp(SAND, 1 - MathUtils.smoothstep(y, bands[0] - 2, bands[0] + 2))
          .lerp(SNOW, MathUtils.smoothstep(y, bands[1] - 10, bands[1] + 10)),
      0.07,
    );
    this.mesh = Object.assign(solidMesh(geometry), { name: 'Terrain', castShadow: false });
  }

  /** The height of the very triangle that is drawn there. Past an edge it is the edge's. */
  heightAt(x: number, z: number): number {
    const { cells } = this.relief;
    const u = MathUtils.clamp((x / this.width) * cells, 0, cells - 1e-6);
    const v = MathUtils.clamp((z / this.depth) * cells, 0, cells - 1e-6);
    const corner = (right: number, down: number): number =>
      this.heights[(Math.floor(v) + down) * (cells + 1) + Math.floor(u) + right] ?? 0;
    const [across, along] = [u % 1, v % 1];
    return across + along <= 1
      ? corner(0, 0) * (1 - across - along) + corner(1, 0) * across + corner(0, 1) * along
      : corner(1, 1) * (across + along - 1) + corner(1, 0) * (1 - along) + corner(0, 1) * (1 - across);
  }
}
