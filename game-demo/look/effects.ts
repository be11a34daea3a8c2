import {
  AdditiveBlending,
  CanvasTexture,
  Color,
  DoubleSide,
  ShaderMaterial,
  Sprite,
  SpriteMaterial,
  SRGBColorSpace,
  UniformsLib,
  UniformsUtils,
  type ColorRepresentation,
} from 'three';

/** Game time in seconds, shared by every shader, so that a pause stops them too. */
export const shaderTime = { value: 0 };

/** A texture drawn in code. */
export function drawTexture(
  width: number,
  height: number,
  draw: (pen: CanvasRenderingContext2D) => void,
): CanvasTexture {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  draw(canvas.getContext('2d')!);
  return Object.assign(new CanvasTexture(canvas), { colorSpace: SRGBColorSpace });
}

const HALO = drawTexture(64, 64, (pen) => {
  const gradient = pen.createRadialGradient(32, 32, 0, 32, 32, 32);
  for (let i = 0; i <= 8; i++) gradient.addColorStop(i / 8, `rgba(255, 255, 255, ${(1 - i / 8) ** 2.2})`);
  pen.fillStyle = gradient;
  pen.fillRect(0, 0, 64, 64);
});

/** A soft spot of light. */
export function glow(color: ColorRepresentation, size: number): Sprite {
  const material = new SpriteMaterial({ map: HALO, color, blending: AdditiveBlending, depthWrite: false, fog: false });
  const sprite = new Sprite(material);
  sprite.name = 'Glow';
  sprite.scale.setScalar(size);
  return sprite;
}

/** A see-through material whose `shade` sets `gl_FragColor` from `tint`, `time`, `place`, `toEye` and `facing`. */
function transparentMaterial(name: string, tint: ColorRepresentation, shade: string): ShaderMaterial {
  return new ShaderMaterial({
    name,
    uniforms: { ...UniformsUtils.clone(UniformsLib.fog), tint: { value: new Color(tint) }, time: shaderTime },
    fog: true,
    transparent: true,
    depthWrite: false,
    vertexShader: /* glsl */ `
      varying vec3 place, outward;
      #include <fog_pars_vertex>
      void main() {
        place = (modelMatrix * vec4(position, 1.0)).xyz;
        outward = normal;
        vec4 mvPosition = modelViewMatrix * vec4(position, 1.0);
        gl_Position = projectionMatrix * mvPosition;
        #include <fog_vertex>
      }`,
    fragmentShader: /* glsl */ `
      uniform vec3 tint;
      uniform float time;
      varying vec3 place, outward;
      #include <fog_pars_fragment>
      void main() {
        vec3 toEye = normalize(cameraPosition - place);
        float facing = abs(dot(toEye, normalize(outward)));
        ${shade}
        #include <colorspace_fragment>
        #include <fog_fragment>
      }`,
  });
}

/** Ripples that catch the light. */
export const WATER = transparentMaterial(
  'Water',
  0x1f9fc0,
  /* glsl */ `
    vec2 p = place.xz * 0.09;
    float ripple = sin(p.x + time * 0.7 + 1.6 * sin(p.y * 0.7 + time * 0.5)) * sin(p.y * 1.3 - time * 0.8 + sin(p.x * 0.6));
    float mirror = pow(1.0 - facing, 5.0);
    vec3 color = mix(tint, vec3(0.55, 0.8, 0.95), mirror * 0.6) + ripple * 0.02 + smoothstep(0.86, 0.95, ripple) * 0.25;
    gl_FragColor = vec4(color, 0.7 + 0.25 * mirror);`,
);
WATER.side = DoubleSide;

/** A whirl inside a sphere, with a bright rim. */
export function whirl(tint: ColorRepresentation): ShaderMaterial {
  return transparentMaterial(
    'Whirl',
    tint,
    /* glsl */ `
      vec3 n = mat3(viewMatrix) * cross(normalize(outward), toEye);
      float edge = 1.0 - facing;
      float arm = smoothstep(0.2, 1.0, sin(atan(n.y, n.x) * 3.0 + sqrt(edge) * 11.0 - time * 2.5));
      gl_FragColor = vec4(mix(tint, vec3(1.0), arm * 0.35 + edge * edge * 0.7), 0.65 + arm * 0.15 + edge * 0.4);`,
  );
}
