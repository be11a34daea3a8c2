import { BLUR_FLAG, SHAPE_STEPS } from '../../src/paint/quads.js';

export const VERTEX_SHADER = `precision highp float;
attribute vec2 aPosition;
attribute vec2 aUv;
attribute vec4 aColor;
attribute vec4 aShape;
attribute vec2 aOrigin;
attribute vec4 aClip;
uniform vec2 uScreen;
uniform vec2 uTexture;
varying vec2 vUv;
varying vec4 vColor;
varying vec4 vShape;
varying vec4 vInside;

void main() {
  vec2 place = aPosition + aOrigin;
  vUv = aShape.x > 0.0 ? aUv : aUv / uTexture;
  // 0xRRGGBBAA lies in memory with its alpha first.
  vColor = vec4(aColor.wzy * aColor.x, aColor.x);
  float edge = aShape.w >= ${BLUR_FLAG}.0 ? ${BLUR_FLAG}.0 - aShape.w : aShape.w;
  vShape = vec4(aShape.xyz, edge) / ${SHAPE_STEPS}.0;
  vInside = vec4(place - aClip.xy, aClip.zw - place);
  gl_Position = vec4((place / uScreen * 2.0 - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}`;

/** A shape's edge is positive for the width of a stroke, and negative for a blur. */
export const FRAGMENT_SHADER = `precision highp float;
uniform sampler2D uSampler;
varying vec2 vUv;
varying vec4 vColor;
varying vec4 vShape;
varying vec4 vInside;

void main() {
  if (min(min(vInside.x, vInside.y), min(vInside.z, vInside.w)) < 0.0) discard;
  if (vShape.x > 0.0) {
    vec2 corner = abs(vUv) - vShape.xy + vShape.z;
    float outside = length(max(corner, 0.0)) + min(max(corner.x, corner.y), 0.0) - vShape.z;
    float cover = clamp(0.5 - outside, 0.0, 1.0);
    if (vShape.w > 0.0) cover -= clamp(0.5 - outside - vShape.w, 0.0, 1.0);
    if (vShape.w < 0.0) cover = 1.0 - smoothstep(vShape.w, -vShape.w, outside);
    gl_FragColor = vColor * cover;
  } else {
    gl_FragColor = vColor * texture2D(uSampler, vUv);
  }
}`;
