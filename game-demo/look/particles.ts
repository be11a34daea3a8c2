import { BufferAttribute, BufferGeometry, Color, Points, ShaderMaterial, Sphere, Vector3 } from 'three';
import { shaderTime } from './effects.js';
import { hash } from './painted.js';

const COUNT = 36;

interface Style {
  readonly matches: RegExp;
  readonly colors: readonly [young: number, old: number];
  /** How far from the axis they are born and die, and how high they rise. */
  readonly path: readonly [from: number, to: number, rise: number];
  readonly size: number;
  readonly seconds: number;
}

const MOTES: Style = { matches: /./, colors: [0xfffbd0, 0xffe14d], path: [36, 44, 26], size: 1.7, seconds: 7 };
const STYLES: readonly Style[] = [
  { matches: /blue|ghost/i, colors: [0xd0f4ff, 0x2f6bff], path: [4, 0.5, 17], size: 6, seconds: 1 },
  { matches: /fire(?!fl)|flame/i, colors: [0xffe27a, 0xff3d12], path: [4, 0.5, 17], size: 6, seconds: 1 },
  { matches: /smoke|geyser|splash/i, colors: [0xffffff, 0xbfe6ff], path: [1, 12, 38], size: 6, seconds: 1.8 },
  { matches: /petal/i, colors: [0xffc4d8, 0xff9cbd], path: [18, 40, -42], size: 2, seconds: 6 },
];

/** A cloud of points whose whole life is worked out in the vertex shader. */
export class Particles extends Points<BufferGeometry, ShaderMaterial> {
  constructor() {
    super(new BufferGeometry(), new ShaderMaterial({ vertexShader, fragmentShader, transparent: true }));
    const seeds = Float32Array.from({ length: COUNT * 3 }, (_, index) => hash(index));
    this.geometry.setAttribute('position', new BufferAttribute(new Float32Array(COUNT * 3), 3));
    this.geometry.setAttribute('seed', new BufferAttribute(seeds, 3));
    this.geometry.boundingSphere = new Sphere(new Vector3(), 60);
    this.material.depthWrite = false;
    this.material.uniforms = {
      time: shaderTime,
      ...Object.fromEntries(['young', 'old'].map((name) => [name, { value: new Color() }])),
      ...Object.fromEntries(['size', 'seconds', 'heightPx'].map((name) => [name, { value: 1 }])),
      path: { value: new Vector3() },
    };
    this.onBeforeRender = (renderer) => (this.material.uniforms.heightPx!.value = renderer.domElement.height);
  }

  /** Takes the look that is nearest to a template's name. */
  setTemplate(template: string): void {
    const { colors, path, size, seconds } = STYLES.find((style) => style.matches.test(template)) ?? MOTES;
    const values = {
      young: new Color(colors[0]),
      old: new Color(colors[1]),
      path: new Vector3(...path),
      size,
      seconds,
    };
    for (const [name, value] of Object.entries(values)) this.material.uniforms[name]!.value = value;
  }
}

const vertexShader = /* glsl */ `
  uniform float time, size, seconds, heightPx;
  uniform vec3 path;
  attribute vec3 seed;
  varying float age;
  void main() {
    age = fract(time / seconds + seed.x);
    float angle = seed.y * 6.283 + age;
    vec2 across = vec2(cos(angle), sin(angle)) * mix(path.x, path.y, age) * sqrt(seed.z);
    vec4 seen = modelViewMatrix * vec4(across.x, age * path.z * (0.6 + 0.4 * seed.y), across.y, 1.0);
    gl_Position = projectionMatrix * seen;
    gl_PointSize = size * sqrt(sin(age * 3.14)) * projectionMatrix[1][1] * heightPx * 0.5 / gl_Position.w;
  }`;

const fragmentShader = /* glsl */ `
  uniform vec3 young, old;
  varying float age;
  void main() {
    float inside = 1.0 - smoothstep(0.25, 0.5, length(gl_PointCoord - 0.5));
    gl_FragColor = vec4(mix(young, old, sqrt(age)), inside * (1.0 - age * age));
    #include <colorspace_fragment>
  }`;
