import {
  BackSide,
  Color,
  DirectionalLight,
  Fog,
  HemisphereLight,
  Mesh,
  ShaderMaterial,
  SphereGeometry,
  Vector3,
  type Scene,
} from 'three';
import { shaderTime } from './effects.js';

/** A level's light and air. */
export interface Mood {
  zenith: number | string;
  horizon: number | string;
  sunlight: number | string;
  /** How far one can see. */
  sight: number;
}

const SHADOW_REACH = 480;

/** The sky, the fog and the sun. */
export class Sky {
  readonly tuning = { sunHeading: 0.8, sunHeight: 0.75 };
  readonly sun = new DirectionalLight(0xffffff, 2.3);
  private readonly fog = new Fog(0xffffff);
  private readonly uniforms = {
    zenith: { value: new Color() },
    horizon: { value: this.fog.color },
    time: shaderTime,
  };
  private mood: Mood | undefined;

  constructor(scene: Scene) {
    const material = new ShaderMaterial({ uniforms: this.uniforms, vertexShader, fragmentShader, side: BackSide });
    material.depthWrite = false;
    const dome = new Mesh(new SphereGeometry(1, 12, 8), material);
    // Drawn last, it costs only the pixels that nothing else covers.
    Object.assign(dome, { name: 'Sky', frustumCulled: false, renderOrder: 1, raycast: () => undefined });

    const { sun } = this;
    sun.name = 'Sun';
    sun.castShadow = true;
    sun.shadow.mapSize.setScalar(2048);
    Object.assign(sun.shadow, { normalBias: 1.2, radius: 2, intensity: 0.8 });
    const [left, right] = [-SHADOW_REACH, SHADOW_REACH];
    Object.assign(sun.shadow.camera, { left, right, bottom: left, top: right, far: SHADOW_REACH * 4 });
    const skylight = new HemisphereLight(0xcfe4ff, 0xd8c8a8, 1.6);
    skylight.name = 'Skylight';
    scene.add(dome, sun, skylight);
    scene.fog = this.fog;
  }

  /** Takes a new mood, and keeps the sun's shadows around the player. */
  update(mood: Mood, center: Vector3): void {
    const { sun, tuning, fog } = this;
    if (mood !== this.mood) {
      this.mood = mood;
      this.uniforms.zenith.value.set(mood.zenith);
      sun.color.set(mood.sunlight);
      fog.color.set(mood.horizon);
      [fog.near, fog.far] = [mood.sight * 0.12, mood.sight];
    }
    // Moving in long strides keeps the edges of shadows from crawling.
    sun.target.position.copy(center).divideScalar(64).round().multiplyScalar(64);
    sun.target.updateMatrixWorld();
    const toSun = new Vector3().setFromSphericalCoords(1, Math.PI / 2 - tuning.sunHeight, tuning.sunHeading);
    sun.position.copy(sun.target.position).addScaledVector(toSun, SHADOW_REACH * 2);
  }
}

const vertexShader = /* glsl */ `
  varying vec3 direction;
  void main() {
    direction = position;
    gl_Position = (projectionMatrix * vec4(mat3(viewMatrix) * position * 100.0, 1.0)).xyww;
  }`;

const fragmentShader = /* glsl */ `
  uniform vec3 zenith, horizon;
  uniform float time;
  varying vec3 direction;
  void main() {
    vec3 ray = normalize(direction);
    float height = abs(ray.y);
    vec3 color = mix(horizon, zenith, smoothstep(0.0, 0.5, height) * (ray.y > 0.0 ? 1.0 : 0.55));
    vec2 p = ray.xz / (height + 0.22) * 2.2 + time * 0.012;
    float cloud = sin(p.x + 1.3 * sin(p.y * 1.1)) * sin(p.y * 1.7 + sin(p.x * 0.8)) + 0.2 * sin(p.x * 4.1 + p.y * 3.3);
    color = mix(color, mix(horizon, vec3(1.0), 0.7), smoothstep(0.5, 0.8, cloud) * smoothstep(0.04, 0.25, height) * 0.8);
    gl_FragColor = vec4(color, 1.0);
    #include <colorspace_fragment>
  }`;
