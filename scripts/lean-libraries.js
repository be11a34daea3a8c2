// Leaves out the parts of libraries that the overlay never runs, and that a bundler cannot tell are unused.
import { readFileSync } from 'node:fs';

/** `pixi.js` brings in every Pixi package, and each registers itself on import, which keeps a bundler from dropping it. */
const KEPT_ONLY_IF_USED =
  /node_modules\/(pixi\.js\/lib\/filters|@pixi\/(accessibility|app|assets|compressed-|events|extract|filter-|graphics|mixin-|particle-|prepare|sprite|text))/;
/** The overlay binds its own geometry, shader and textures, and draws to the screen. These systems do the rest. */
const UNUSED_SYSTEMS =
  /node_modules\/@pixi\/core\/lib\/(batch|filters|framebuffer|mask|projection|render|renderTexture|transformFeedback)\//;
/** From this call on, Pixi's settings are old names for the defaults of those systems. */
const SETTINGS = /\/@pixi\/core\/lib\/settings\.mjs$/;
const OLD_SETTINGS = 'Object.defineProperties(settings';
/** The overlay's textures are canvases and buffers. Pixi lists these other kinds to choose among. */
const UNUSED_RESOURCE = /\/@pixi\/core\/lib\/textures\/resources\/((?:Array|Cube|ImageBitmap|SVG|Video)Resource)\.mjs$/;
/** Libraries that Pixi only offers again, or needs for colours given as text, which the overlay never gives it. */
const STAND_INS = {
  url: 'export let parse, format, resolve;',
  earcut: 'export default undefined;',
  '@pixi/colord': 'export let colord; export function extend() {}',
  '@pixi/colord/plugins/names': 'export default undefined;',
};

/** Methods that nothing calls, by the end of their file's path. */
const UNUSED_METHODS = {
  // Picking builds trees and asks for the first hit.
  'three-mesh-bvh/src/core/MeshBVH.js':
    'serialize deserialize shiftTriangleOffsets raycastObject3D refit raycast intersectsGeometry shapecast bvhcast ' +
    'intersectsBox intersectsSphere closestPointToGeometry closestPointToPoint',
  'three-mesh-bvh/src/core/BVH.js': 'shiftPrimitiveOffsets traverse refit shapecast bvhcast',
  // @pixi/unsafe-eval sets uniforms in their place.
  '@pixi/core/lib/shader/ShaderSystem.mjs':
    'createSyncGroups syncUniformBufferGroup createSyncBufferGroup getSignature',
  // The private copy of three has only an empty scene, and geometries that serve as plans and for picking.
  'three/src/core/Object3D.js': 'toJSON',
  'three/src/core/BufferGeometry.js':
    'toJSON computeTangents computeVertexNormals normalizeNormals toNonIndexed setFromPoints clone copy ' +
    'applyMatrix4 applyQuaternion rotateX rotateY rotateZ translate scale lookAt center',
};

/** A plugin that leaves out most of Pixi. */
export function leanPixi() {
  return {
    name: 'lean-pixi',
    enforce: 'pre',
    resolveId: {
      filter: { id: new RegExp(`^(${Object.keys(STAND_INS).join('|')})$`) },
      handler: (id, importer) => (importer?.includes('/@pixi/') ? `\0stand-in:${id}` : null),
    },
    load: {
      filter: { id: [/stand-in:/, SETTINGS, UNUSED_RESOURCE] },
      handler(id) {
        if (SETTINGS.test(id)) return readFileSync(id, 'utf8').split(OLD_SETTINGS)[0];
        return (
          STAND_INS[id.split('stand-in:')[1]] ?? `export class ${UNUSED_RESOURCE.exec(id)[1]} { static test() {} }`
        );
      },
    },
    transform: { filter: { id: [KEPT_ONLY_IF_USED, UNUSED_SYSTEMS] }, handler: () => ({ moduleSideEffects: false }) },
  };
}

/** A plugin that takes the unused methods out of their classes, and with them all that only they import. */
export function leanClasses() {
  const files = Object.keys(UNUSED_METHODS);
  return {
    name: 'lean-classes',
    transform: {
      filter: { id: files.map((file) => new RegExp(`/node_modules/${file}$`)) },
      handler(code, id) {
        const names = new Set(UNUSED_METHODS[files.find((file) => id.endsWith(file))].split(' '));
        const members = this.parse(code)
          .body.map((statement) => statement.declaration ?? statement)
          .flatMap(({ type, body }) => (type === 'ClassDeclaration' ? body.body : []))
          .filter(({ key }) => names.delete(key?.name));
        if (names.size > 0) this.error(`${id} no longer has ${[...names].join(', ')}. See what calls what there now.`);
        return members.reduceRight((rest, { start, end }) => rest.slice(0, start) + rest.slice(end), code);
      },
    },
  };
}
