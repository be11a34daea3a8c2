import {
  Color,
  Vector4,
  type Camera,
  type IUniform,
  type Material,
  type Mesh,
  type Object3D,
  type Scene,
  type ShaderMaterial,
  type WebGLRenderer,
  type WebGLRenderTarget,
} from 'three';

/** The settings of a renderer that games and effects change between one call and the next. */
export class RendererState {
  target: WebGLRenderTarget | null = null;
  readonly viewport = new Vector4();
  private readonly scissor = new Vector4();
  private readonly clearColor = new Color();
  private scissorTest = false;
  private clearAlpha = 1;
  private autoClear = true;

  read(renderer: WebGLRenderer): this {
    this.target = renderer.getRenderTarget();
    renderer.getViewport(this.viewport);
    renderer.getScissor(this.scissor);
    // Before r124 this gave the renderer's own colour, and filled none.
    this.clearColor.copy(renderer.getClearColor(this.clearColor));
    this.scissorTest = renderer.getScissorTest();
    this.clearAlpha = renderer.getClearAlpha();
    this.autoClear = renderer.autoClear;
    return this;
  }

  apply(renderer: WebGLRenderer): void {
    renderer.setViewport(this.viewport);
    renderer.setScissor(this.scissor);
    renderer.setScissorTest(this.scissorTest);
    // A target brings its own viewport and scissor, so it comes after those of the screen.
    renderer.setRenderTarget(this.target);
    renderer.setClearColor(this.clearColor, this.clearAlpha);
    renderer.autoClear = this.autoClear;
  }
}

/** The material, uniforms and layers of one call. Effects share one quad, and change these between their calls. */
class SubjectState {
  private layers = 0;
  private material: Material | Material[] | null = null;
  private readonly uniforms: IUniform[] = [];
  private readonly values: unknown[] = [];

  read(subject: Object3D, camera: Camera): this {
    const quad = quadOf(subject, camera);
    this.layers = camera.layers.mask;
    this.material = quad ? quad.material : ((subject as Scene).overrideMaterial ?? null);
    this.uniforms.length = this.values.length = 0;
    const uniforms = (quad?.material as Partial<ShaderMaterial> | undefined)?.uniforms;
    for (const name in uniforms) {
      const uniform = uniforms[name];
      if (!uniform) continue;
      this.uniforms.push(uniform);
      this.values.push(uniform.value);
    }
    return this;
  }

  /** Puts this state in, and keeps the one that it replaces, so that a second call undoes the first. */
  swap(subject: Object3D, camera: Camera): void {
    [camera.layers.mask, this.layers] = [this.layers, camera.layers.mask];
    const quad = quadOf(subject, camera);
    const [host, key] = quad ? [quad, 'material'] : [subject, 'overrideMaterial'];
    if (key in host) {
      const present = Reflect.get(host, key) as Material | null;
      Reflect.set(host, key, this.material);
      this.material = present;
    }
    this.uniforms.forEach((uniform, i) => ([uniform.value, this.values[i]] = [this.values[i], uniform.value]));
  }
}

/** The full-screen quad of an effect. three's passes draw a bare mesh, and the `postprocessing` package a scene that holds one unculled mesh. */
function quadOf(subject: Object3D, camera: Camera): Mesh | undefined {
  if ('isMesh' in subject) return subject as Mesh;
  const only = subject.children[0];
  const isQuad = subject.children.length === 1 && only && 'isMesh' in only && !only.frustumCulled;
  return isQuad && !('isPerspectiveCamera' in camera) ? (only as Mesh) : undefined;
}

/** One call of `render` or `clear`, with what it takes to make it again. Steps are reused from frame to frame. */
export class RenderStep {
  readonly state = new RendererState();
  /** Undefined for a `clear`. */
  subject: Object3D | undefined;
  camera: Camera | undefined;
  private buffers: Parameters<WebGLRenderer['clear']> = [];
  private readonly subjectState = new SubjectState();

  recordRender(renderer: WebGLRenderer, subject: Object3D, camera: Camera): void {
    this.state.read(renderer);
    this.subject = subject;
    this.camera = camera;
    this.subjectState.read(subject, camera);
  }

  recordClear(renderer: WebGLRenderer, buffers: Parameters<WebGLRenderer['clear']>): void {
    this.state.read(renderer);
    this.subject = this.camera = undefined;
    this.buffers = buffers;
  }

  repeat(renderer: WebGLRenderer): void {
    const { subject, camera } = this;
    this.state.apply(renderer);
    if (!subject || !camera) return renderer.clear(...this.buffers);
    this.subjectState.swap(subject, camera);
    try {
      renderer.render(subject, camera);
    } finally {
      this.subjectState.swap(subject, camera);
    }
  }
}
