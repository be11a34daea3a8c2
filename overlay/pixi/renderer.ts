// This lets Pixi's shaders run under a content security policy that forbids eval.
import '@pixi/unsafe-eval';
import {
  ALPHA_MODES,
  BaseTexture,
  Buffer,
  DRAW_MODES,
  FORMATS,
  Geometry,
  MIPMAP_MODES,
  Renderer,
  SCALE_MODES,
  Shader,
  State,
  TYPES,
} from 'pixi.js';
import { Bounds } from '../../src/paint/bounds.js';
import { DirtyRegions } from '../../src/paint/dirty-regions.js';
import type { GlyphAtlas } from '../../src/paint/glyph-atlas.js';
import type { Texture } from '../../src/paint/graphics.js';
import { PLACE_WORDS, type Batch, type MeshBatches } from '../../src/paint/mesh-batches.js';
import { QUAD_WORDS } from '../../src/paint/quads.js';
import type { Stream } from '../../src/paint/stream.js';
import { FRAGMENT_SHADER, ROW_QUADS, VERTEX_SHADER } from './shader.js';

const ROW_WORDS = ROW_QUADS * QUAD_WORDS;
const TEXEL_WORDS = 4;
/** The texture units of the glyphs or the picture, and of the quads. */
const PICTURE_UNIT = 0;
const QUADS_UNIT = 1;
const UNFILTERED = { scaleMode: SCALE_MODES.NEAREST, mipmap: MIPMAP_MODES.OFF, resolution: 1 };

/** A copy of an image, which Scrim can upload without touching the game's own. */
export interface CanvasImage extends Texture {
  readonly canvas: HTMLCanvasElement;
}

/** What the last frame that drew anything cost. */
export interface RenderStats {
  drawCalls: number;
  uploadedBytes: number;
  readonly repainted: DirtyRegions;
}

/** Throws where the browser gives none. Pixi is not left to make it, since it leaves its listeners behind if that fails. */
export function contextOf(canvas: HTMLCanvasElement): WebGL2RenderingContext {
  const options = { alpha: true, antialias: false, depth: false, stencil: true, preserveDrawingBuffer: true };
  const context = canvas.getContext('webgl2', options) as WebGL2RenderingContext | null;
  if (!context) throw new Error('the browser gave no WebGL 2 context');
  return context;
}

/** Draws batches onto a transparent canvas. It keeps the picture, and touches only what has changed. */
export class BatchRenderer {
  readonly stats: RenderStats = { drawCalls: 0, uploadedBytes: 0, repainted: new DirtyRegions() };
  private readonly renderer: Renderer;
  private readonly state = State.for2d();
  private readonly screenSize = new Float32Array(2);
  private readonly shader = Shader.from(VERTEX_SHADER, FRAGMENT_SHADER, { uScreen: this.screenSize });
  private readonly places = new Buffer(undefined, false);
  private readonly indices = new Buffer(undefined, false, true);
  private readonly geometry = new Geometry();
  private quads: { texture: BaseTexture; words: Int32Array } | undefined;
  private glyphs: BaseTexture | undefined;
  private readonly images = new Map<Texture, BaseTexture>();
  private drawnBatches: readonly Batch[] = [];
  private needsReset = true;
  private isLost = false;

  /** Throws where the browser gives no WebGL context. */
  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly batches: MeshBatches,
    private readonly atlas: GlyphAtlas,
  ) {
    const context = contextOf(canvas);
    const { cssText } = canvas.style;
    this.renderer = new Renderer({
      view: canvas,
      context: context as Renderer['gl'],
      backgroundAlpha: 0,
      hello: false,
      width: 1,
      height: 1,
    });
    // Pixi listens on window and document, and starts a frame loop, for features that Scrim does not use.
    // The bundle leaves them out, so they are there only where the source runs.
    (this.renderer as Partial<Renderer>).events?.setTargetElement(null as unknown as HTMLElement);
    (this.renderer.plugins.accessibility as { destroy(): void } | undefined)?.destroy();
    delete this.renderer.plugins.accessibility;
    canvas.style.cssText = cssText;

    this.geometry
      .addAttribute('aOrigin', this.places, 2, false, TYPES.FLOAT, PLACE_WORDS * 4, 0)
      .addAttribute('aClip', this.places, 4, false, TYPES.UNSIGNED_SHORT, PLACE_WORDS * 4, 8)
      .addIndex(this.indices);
    canvas.addEventListener('webglcontextlost', () => (this.isLost = true));
    canvas.addEventListener('webglcontextrestored', () => {
      this.isLost = false;
      this.needsReset = true;
    });
  }

  /** Repaints the dirty regions. The size is in device pixels. */
  render(width: number, height: number): void {
    const { renderer, batches, stats, canvas } = this;
    if (canvas.width !== width || canvas.height !== height) this.needsReset = true;
    if (this.isLost || (!this.needsReset && batches.dirty.count === 0)) return;
    const { gl } = renderer;
    if (this.needsReset) this.reset(width, height);
    stats.drawCalls = stats.uploadedBytes = 0;
    stats.repainted.regions[0].copy(batches.dirty.regions[0]);
    stats.repainted.regions[1].copy(batches.dirty.regions[1]);

    this.bind(undefined);
    this.uploadGlyphs();
    this.uploadQuads();
    this.upload(this.places, batches.places);
    this.upload(this.indices, batches.indices);
    renderer.geometry.bind(this.geometry, this.shader);
    for (let index = 0; index < batches.dirty.count; index++) this.repaint(batches.dirty.regions[index]!, gl, height);
    batches.dirty.clear();
    if (batches.batches !== this.drawnBatches) this.dropUnusedImages();
  }

  dispose(): void {
    for (const texture of [this.quads?.texture, this.glyphs, ...this.images.values()]) texture?.destroy();
    this.geometry.destroy();
    this.renderer.shader.disposeShader(this.shader);
    // Pixi caches programs by their source, and would keep this context alive through it.
    delete this.shader.program.glPrograms[this.renderer.CONTEXT_UID];
    const { gl } = this.renderer;
    this.renderer.destroy();
    // Pixi frees only a context that it made. Past 16 of them, the browser takes the oldest, which is the game's.
    gl.getExtension('WEBGL_lose_context')?.loseContext();
  }

  private reset(width: number, height: number): void {
    const { renderer, batches } = this;
    this.needsReset = false;
    renderer.resize(width, height);
    renderer.state.set(this.state);
    renderer.gl.viewport(0, 0, width, height);
    renderer.gl.enable(renderer.gl.SCISSOR_TEST);
    renderer.gl.clearColor(0, 0, 0, 0);
    this.screenSize.set([width, height]);
    const { uniformData } = renderer.shader.bind(this.shader);
    renderer.gl.uniform1i(uniformData.uQuads!.location, QUADS_UNIT);
    batches.dirty.clear();
    batches.dirty.add(new Bounds().set(0, 0, width, height));
  }

  private repaint(region: Bounds, gl: WebGLRenderingContext, height: number): void {
    gl.scissor(region.left, height - region.bottom, region.right - region.left, region.bottom - region.top);
    gl.clear(gl.COLOR_BUFFER_BIT);
    const { batches } = this.batches;
    for (let index = 0; index < batches.length; index++) {
      const { texture, start, count } = batches[index]!;
      this.bind(texture);
      this.renderer.geometry.draw(DRAW_MODES.TRIANGLES, count, start);
      this.stats.drawCalls++;
    }
  }

  private bind(texture: Texture | undefined): void {
    this.renderer.texture.bind(texture ? this.imageTexture(texture as CanvasImage) : this.glyphTexture(), PICTURE_UNIT);
  }

  private glyphTexture(): BaseTexture {
    const { pixels, width, height, dirty } = this.atlas;
    if (this.glyphs?.realWidth !== width || this.glyphs.realHeight !== height) {
      this.glyphs?.destroy();
      const options = { ...UNFILTERED, format: FORMATS.RGBA, alphaMode: ALPHA_MODES.PMA };
      this.glyphs = BaseTexture.fromBuffer(pixels, width, height, options);
      this.stats.uploadedBytes += pixels.length;
      dirty.set(0, 0, 0, 0);
    }
    return this.glyphs;
  }

  private imageTexture(image: CanvasImage): BaseTexture {
    let base = this.images.get(image);
    if (!base) {
      base = new BaseTexture(image.canvas, {
        scaleMode: SCALE_MODES.LINEAR,
        mipmap: MIPMAP_MODES.OFF,
        resolution: 1,
      });
      this.images.set(image, base);
    }
    return base;
  }

  private dropUnusedImages(): void {
    this.drawnBatches = this.batches.batches;
    if (this.images.size === 0) return;
    for (const [image, base] of this.images) {
      if (this.drawnBatches.some(({ texture }) => texture === image)) continue;
      base.destroy();
      this.images.delete(image);
    }
  }

  /** Pixi's own update sends a whole texture or buffer, so ranges go straight to GL. */
  private uploadGlyphs(): void {
    const { pixels, width, dirty } = this.atlas;
    if (dirty.isEmpty) return;
    const gl = this.startUpload(PICTURE_UNIT);
    const rows = dirty.bottom - dirty.top;
    gl.texSubImage2D(
      gl.TEXTURE_2D,
      0,
      0,
      dirty.top,
      width,
      rows,
      gl.RGBA,
      gl.UNSIGNED_BYTE,
      pixels,
      dirty.top * width * 4,
    );
    this.stats.uploadedBytes += rows * width * 4;
    dirty.set(0, 0, 0, 0);
  }

  /** A range within one row is sent as it is, and any other as whole rows. */
  private uploadQuads(): void {
    const stream = this.batches.quads;
    const { words, dirty } = stream;
    if (this.quads?.words !== words) {
      this.quads?.texture.destroy();
      const options = { ...UNFILTERED, format: FORMATS.RGBA_INTEGER, type: TYPES.INT, alphaMode: ALPHA_MODES.NPM };
      const texture = BaseTexture.fromBuffer(words, ROW_WORDS / TEXEL_WORDS, words.length / ROW_WORDS, options);
      this.quads = { texture, words };
      this.stats.uploadedBytes += words.byteLength;
      stream.markUploaded();
    }
    this.renderer.texture.bind(this.quads.texture, QUADS_UNIT);
    for (let index = 0; index < stream.dirtyCount; index++) {
      const { start, end } = dirty[index]!;
      const top = Math.floor(start / ROW_WORDS);
      const rows = Math.ceil(end / ROW_WORDS) - top;
      const first = rows === 1 ? start : top * ROW_WORDS;
      const width = (rows === 1 ? end - start : ROW_WORDS) / TEXEL_WORDS;
      const left = (first % ROW_WORDS) / TEXEL_WORDS;
      const gl = this.startUpload(QUADS_UNIT);
      gl.texSubImage2D(gl.TEXTURE_2D, 0, left, top, width, rows, gl.RGBA_INTEGER, gl.INT, words, first);
      this.stats.uploadedBytes += width * rows * TEXEL_WORDS * 4;
    }
    stream.markUploaded();
  }

  /** Makes a unit the active one, which Pixi does not for a texture that is bound already. */
  private startUpload(unit: number): Renderer['gl'] {
    const { gl, texture } = this.renderer;
    if (texture.currentLocation !== unit) gl.activeTexture(gl.TEXTURE0 + unit);
    texture.currentLocation = unit;
    gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, false);
    return gl;
  }

  private upload(buffer: Buffer, stream: Stream): void {
    const { words, dirty, dirtyCount } = stream;
    if ((buffer.data as unknown) !== words) {
      buffer.update(words as unknown as Buffer['data']);
      this.stats.uploadedBytes += words.byteLength;
    } else if (dirtyCount > 0 && buffer._glBuffers[this.renderer.CONTEXT_UID]) {
      this.renderer.buffer.bind(buffer);
      for (let index = 0; index < dirtyCount; index++) {
        const { start, end } = dirty[index]!;
        this.renderer.gl.bufferSubData(buffer.type, start * 4, words, start, end - start);
        this.stats.uploadedBytes += (end - start) * 4;
      }
    }
    stream.markUploaded();
  }
}
