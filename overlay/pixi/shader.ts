import { BLUR_FLAG, QuadKind, SHAPE_STEPS } from '../../src/paint/quads.js';

/** How many quads lie in a row of their texture. Each takes two texels, and the smallest GPU holds a million. */
export const ROW_QUADS = 512;

/** A vertex's index says which corner of which quad it is. `QUAD_WORDS` describes what the two texels hold. */
export const VERTEX_SHADER = `#version 300 es
precision highp float;
precision highp int;
in vec2 aOrigin;
in vec4 aClip;
uniform highp isampler2D uQuads;
uniform vec2 uScreen;
out vec2 vUv;
out vec4 vColor;
flat out vec4 vShape;
out vec4 vInside;

vec2 pair(int word) {
  return vec2(word & 65535, word >> 16 & 65535);
}

void main() {
  int quad = gl_VertexID >> 2, corner = gl_VertexID & 3;
  ivec2 texel = ivec2(quad % ${ROW_QUADS} * 2, quad / ${ROW_QUADS});
  ivec4 a = texelFetch(uQuads, texel, 0), b = texelFetch(uQuads, texel + ivec2(1, 0), 0);
  vec4 points = intBitsToFloat(a);
  bvec2 isFar = bvec2(corner == 1 || corner == 2, corner > 1);
  vec2 place = points.xy;
  int kind = b.w & 255, color = b.z;
  vUv = vec2(-1);
  vShape = vec4(0);
  if (kind == ${QuadKind.textured}) {
    place = mix(place, points.zw, isFar);
    vUv = mix(pair(b.x), pair(b.y), isFar);
  } else if (kind == ${QuadKind.shape}) {
    vShape = vec4(pair(b.x), pair(b.y));
    if (vShape.w >= ${BLUR_FLAG}.0) vShape.w = ${BLUR_FLAG}.0 - vShape.w;
    vShape /= ${SHAPE_STEPS}.0;
    vUv = (vShape.xy + max(-vShape.w, 0.0) + 1.0) * (vec2(isFar) * 2.0 - 1.0);
    place += vUv.x * points.zw + vUv.y * vec2(-points.w, points.z);
  } else if (kind == ${QuadKind.triangle}) {
    if (corner > 0) place = corner == 1 ? points.zw : intBitsToFloat(b.xy);
    color = color & ~255 | b.w >> 8 + min(corner, 2) * 8 & 255;
  } else {
    place += vec2(a.z << 16 >> 16, a.z >> 16) * vec2(isFar);
    color = ivec4(a.w, b.xyz)[corner];
  }
  vColor = vec4(ivec4(color) >> ivec4(24, 16, 8, 0) & 255) / 255.0;
  vColor.rgb *= vColor.a;
  place += aOrigin;
  vInside = vec4(place - aClip.xy, aClip.zw - place);
  gl_Position = vec4((place / uScreen * 2.0 - 1.0) * vec2(1, -1), 0, 1);
}`;

/** A shape's edge is positive for the width of a stroke, and negative for a blur. A plain quad has a `vUv` of -1. */
export const FRAGMENT_SHADER = `#version 300 es
precision highp float;
uniform sampler2D uSampler;
in vec2 vUv;
in vec4 vColor;
flat in vec4 vShape;
in vec4 vInside;
out vec4 color;

void main() {
  if (min(min(vInside.x, vInside.y), min(vInside.z, vInside.w)) < 0.0) discard;
  color = vColor;
  if (vShape.x > 0.0) {
    vec2 corner = abs(vUv) - vShape.xy + vShape.z;
    float outside = length(max(corner, 0.0)) + min(max(corner.x, corner.y), 0.0) - vShape.z;
    float cover = clamp(0.5 - outside, 0.0, 1.0);
    if (vShape.w > 0.0) cover -= clamp(0.5 - outside - vShape.w, 0.0, 1.0);
    if (vShape.w < 0.0) cover = 1.0 - smoothstep(vShape.w, -vShape.w, outside);
    color *= cover;
  } else if (vUv.x > -0.5) color *= textureLod(uSampler, vUv / vec2(textureSize(uSampler, 0)), 0.0);
}`;
