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
  settings,
  Shader,
  State,
  TYPES,
} from 'pixi.js';
import { Bounds } from '../../src/paint/bounds.js';
import { DirtyRegions } from '../../src/paint/dirty-regions.js';
import type { GlyphAtlas } from '../../src/paint/glyph-atlas.js';
import type { Texture } from '../../src/paint/graphics.js';
import { PLACE_WORDS, type Batch, type MeshBatches } from '../../src/paint/mesh-batches.js';
import { VERTEX_WORDS } from '../../src/paint/quads.js';
import type { Stream } from '../../src/paint/stream.js';
import { FRAGMENT_SHADER, VERTEX_SHADER } from './shader.js';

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

/** Draws batches onto a transparent canvas. It keeps the picture, and touches only what has changed. */
export class BatchRenderer {
  readonly stats: RenderStats = { drawCalls: 0, uploadedBytes: 0, repainted: new DirtyRegions() };
  private readonly renderer: Renderer;
  private readonly state = State.for2d();
  private readonly screenSize = new Float32Array(2);
  private readonly textureSize = new Float32Array(2);
  private readonly shader: Shader;
  private readonly vertices = new Buffer(undefined, false);
  private readonly places = new Buffer(undefined, false);
  private readonly indices = new Buffer(undefined, false, true);
  private readonly geometry = new Geometry();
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
    const options = { alpha: true, antialias: false, depth: false, stencil: true, preserveDrawingBuffer: true };
    // The context is made here, since a Pixi renderer that fails to make one leaves its listeners behind.
    const context = canvas.getContext('webgl2', options);
    if (!context) throw new Error('the browser gave no WebGL 2 context');
    // Pixi tests shader precision on a new canvas and never frees that context, so it is given this canvas instead.
    const { ADAPTER } = settings;
    settings.ADAPTER = { ...ADAPTER, createCanvas: () => canvas };
    this.shader = Shader.from(VERTEX_SHADER, FRAGMENT_SHADER, { uScreen: this.screenSize, uTexture: this.textureSize });
    settings.ADAPTER = ADAPTER;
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

    const stride = VERTEX_WORDS * 4;
    this.geometry
      .addAttribute('aPosition', this.vertices, 2, false, TYPES.FLOAT, stride, 0)
      .addAttribute('aUv', this.vertices, 2, false, TYPES.FLOAT, stride, 8)
      .addAttribute('aColor', this.vertices, 4, true, TYPES.UNSIGNED_BYTE, stride, 16)
      .addAttribute('aShape', this.vertices, 4, false, TYPES.UNSIGNED_SHORT, stride, 20)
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
    this.upload(this.vertices, batches.vertices);
    this.upload(this.places, batches.places);
    this.upload(this.indices, batches.indices);
    renderer.geometry.bind(this.geometry, this.shader);
    for (let index = 0; index < batches.dirty.count; index++) this.repaint(batches.dirty.regions[index]!, gl, height);
    batches.dirty.clear();
    if (batches.batches !== this.drawnBatches) this.dropUnusedImages();
  }

  dispose(): void {
    for (const texture of [this.glyphs, ...this.images.values()]) texture?.destroy();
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
    this.textureSize.fill(0);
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
    const base = texture ? this.imageTexture(texture as CanvasImage) : this.glyphTexture();
    const { textureSize } = this;
    this.renderer.texture.bind(base, 0);
    if (textureSize[0] === base.realWidth && textureSize[1] === base.realHeight) return;
    textureSize[0] = base.realWidth;
    textureSize[1] = base.realHeight;
    this.renderer.shader.bind(this.shader);
  }

  private glyphTexture(): BaseTexture {
    const { pixels, width, height, dirty } = this.atlas;
    if (this.glyphs?.realWidth !== width || this.glyphs.realHeight !== height) {
      this.glyphs?.destroy();
      const options = {
        format: FORMATS.RGBA,
        alphaMode: ALPHA_MODES.PMA,
        scaleMode: SCALE_MODES.NEAREST,
        mipmap: MIPMAP_MODES.OFF,
      };
      this.glyphs = BaseTexture.fromBuffer(pixels, width, height, { ...options, resolution: 1 });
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
    const { gl } = this.renderer;
    const rows = dirty.bottom - dirty.top;
    gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, false);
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
