import { Matrix4, Vector3 } from 'three';
import type { GameView } from '../scene/game-view.js';
import { isSameMatrix } from './bounds.js';
import type { Solid } from './engine.js';

/** A solid's lines in the world, and where they lie in the buffer. */
interface Drawn {
  readonly solid: Solid;
  readonly moves: boolean;
  pose: Matrix4;
  /** The lines in the solid's own space. Each end is x, y, z and the number of its colour. */
  local: Float32Array;
  offset: number;
}

const VERTEX_SHADER = `attribute vec4 p;uniform mat4 m;varying vec3 c;void main(){
gl_Position=m*vec4(p.xyz,1);gl_Position.z=0.;
c=p.w<.5?vec3(.35,1,.45):p.w<1.5?vec3(1,.65,.2):p.w<2.5?vec3(.35,.75,1):vec3(1,.45,.9);}`;
const FRAGMENT_SHADER = 'precision lowp float;varying vec3 c;void main(){gl_FragColor=vec4(c,1)*.85;}';
const COLORS = { fixed: 0, dynamic: 1, kinematic: 2, sensor: 3 };
/** Reading a pose from an engine has its cost, so a frame looks at only so many moving and fixed solids, in turn. */
const MOVING_PER_FRAME = 48;
const FIXED_PER_FRAME = 8;

/**
 * Draws wireframes of colliders on a canvas of its own, under the overlay's. The GPU projects them, so a frame costs the
 * same for any number, where the overlay's painter would take each line in turn.
 */
export class ColliderView {
  readonly canvas = document.createElement('canvas');
  readonly #gl = this.canvas.getContext('webgl', { depth: false });
  readonly #matrixLocation: WebGLUniformLocation | null = null;
  readonly #shown = new Matrix4();
  #drawn = new Map<Solid, Drawn>();
  #lists: Drawn[][] = [];
  #vertices = new Float32Array();
  #frame = 0;
  #place = '';
  /** The stretch of `#vertices` that the GPU does not have yet. */
  #dirty = { from: Infinity, to: 0 };

  constructor(private readonly view: Pick<GameView, 'camera' | 'viewport'>) {
    const gl = this.#gl;
    if (!gl) return;
    const program = gl.createProgram();
    for (const [type, source] of [
      [gl.VERTEX_SHADER, VERTEX_SHADER],
      [gl.FRAGMENT_SHADER, FRAGMENT_SHADER],
    ] as const) {
      const shader = gl.createShader(type)!;
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    gl.useProgram(program);
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.vertexAttribPointer(0, 4, gl.FLOAT, false, 0, 0);
    gl.enableVertexAttribArray(0);
    this.#matrixLocation = gl.getUniformLocation(program, 'm');
  }

  /** Sets the solids to draw. The lines of those in `changed` are made anew. */
  setSolids(solids: readonly Solid[], changed: ReadonlySet<Solid>): void {
    const old = this.#drawn;
    this.#drawn = new Map(solids.map((solid) => [solid, (!changed.has(solid) && old.get(solid)) || describe(solid)]));
    const all = [...this.#drawn.values()];
    this.#lists = [all.filter(({ moves }) => moves), all.filter(({ moves }) => !moves)];
    // Those that move lie together, so that a frame uploads a short stretch.
    let length = 0;
    for (const drawn of this.#lists.flat()) {
      drawn.offset = length;
      length += drawn.local.length;
    }
    this.#vertices = new Float32Array(length);
    for (const drawn of all) this.#write(drawn);
    this.#gl?.bufferData(this.#gl.ARRAY_BUFFER, this.#vertices, this.#gl.DYNAMIC_DRAW);
    this.#dirty = { from: 0, to: 0 };
  }

  /** Makes one solid's lines anew. False if that takes `setSolids`. */
  renew(solid: Solid): boolean {
    const [drawn, fresh] = [this.#drawn.get(solid), describe(solid)];
    if (drawn?.local.length !== fresh.local.length) return false;
    this.#write(Object.assign(drawn, fresh, { offset: drawn.offset }));
    return true;
  }

  /** Draws a frame, unless it would look as the last did. False if a solid is gone, which takes `setSolids`. */
  draw(): boolean {
    const [gl, { canvas }, { camera, viewport }] = [this.#gl, this, this.view];
    let isWhole = true;
    this.#frame++;
    this.#lists.forEach((list, isFixed) => {
      const count = Math.min(list.length, isFixed ? FIXED_PER_FRAME : MOVING_PER_FRAME);
      for (let turn = 0; turn < count; turn++) {
        const drawn = list[(this.#frame * count + turn) % list.length]!;
        const pose = drawn.solid.isValid && drawn.solid.pose();
        if (!pose) isWhole = false;
        else if (!isSameMatrix(pose, drawn.pose)) this.#write(Object.assign(drawn, { pose }));
      }
    });

    const { x, y, width, height } = viewport;
    const place = `all:initial;position:absolute;pointer-events:none;left:${x}px;top:${y}px;width:${width}px;height:${height}px`;
    const toClip = new Matrix4().multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse);
    const { from, to } = this.#dirty;
    if (!gl || (from > to && place === this.#place && toClip.equals(this.#shown))) return isWhole;
    if (place !== this.#place) {
      canvas.style.cssText = this.#place = place;
      gl.viewport(0, 0, (canvas.width = width * devicePixelRatio), (canvas.height = height * devicePixelRatio));
    }
    if (from < to) gl.bufferSubData(gl.ARRAY_BUFFER, from * 4, this.#vertices.subarray(from, to));
    this.#dirty = { from: Infinity, to: 0 };
    gl.uniformMatrix4fv(this.#matrixLocation, false, this.#shown.copy(toClip).elements);
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.drawArrays(gl.LINES, 0, this.#vertices.length / 4);
    return isWhole;
  }

  dispose(): void {
    this.canvas.remove();
    this.#gl?.getExtension('WEBGL_lose_context')?.loseContext();
  }

  // This is the hot loop, so it calls nothing.
  #write({ local, pose: { elements: m }, offset }: Drawn): void {
    const [vertices, dirty] = [this.#vertices, this.#dirty];
    for (let at = 0; at < local.length; at += 4) {
      for (let row = 0; row < 3; row++) {
        vertices[offset + at + row] =
          m[row]! * local[at]! + m[row + 4]! * local[at + 1]! + m[row + 8]! * local[at + 2]! + m[row + 12]!;
      }
      vertices[offset + at + 3] = local[at + 3]!;
    }
    dirty.from = Math.min(dirty.from, offset);
    dirty.to = Math.max(dirty.to, offset + local.length);
  }
}

function describe(solid: Solid): Drawn {
  const [pose, point, local] = [solid.pose(), new Vector3(), [] as number[]];
  for (const collider of solid.colliders.filter(({ isEnabled }) => isEnabled)) {
    const [lines, toSolid] = [collider.lines(), pose.clone().invert().multiply(collider.pose())];
    const color = COLORS[collider.isSensor ? 'sensor' : solid.type];
    for (let at = 0; at < lines.length; at += 3) {
      point.fromArray(lines, at).applyMatrix4(toSolid);
      local.push(point.x, point.y, point.z, color);
    }
  }
  return { solid, moves: solid.type !== 'fixed', pose, local: new Float32Array(local), offset: 0 };
}
