// Leaves out the parts of libraries that the overlay never runs, and that a bundler cannot tell are unused.

/** `pixi.js` brings in every Pixi package, and each registers itself on import, which keeps a bundler from dropping it. */
const KEPT_ONLY_IF_USED =
  /node_modules\/(pixi\.js\/lib\/filters|@pixi\/(accessibility|app|assets|compressed-|events|extract|filter-|graphics|mixin-|particle-|prepare|sprite|text))/;
/** The overlay's textures are canvases and buffers. Pixi lists these other kinds to choose among. */
const UNUSED_RESOURCE = /\/@pixi\/core\/lib\/textures\/resources\/((?:Array|Cube|ImageBitmap|SVG|Video)Resource)\.mjs$/;
/** Pixi's utilities import these only to offer them again. */
const STAND_INS = { url: 'export let parse, format, resolve;', earcut: 'export default undefined;' };

/** Methods that nothing calls, by the end of their file's path. */
const UNUSED_METHODS = {
  // Picking builds trees and asks for the first hit.
  'three-mesh-bvh/src/core/MeshBVH.js':
    'serialize deserialize shiftTriangleOffsets raycastObject3D refit raycast intersectsGeometry shapecast bvhcast ' +
    'intersectsBox intersectsSphere closestPointToGeometry closestPointToPoint',
  'three-mesh-bvh/src/core/BVH.js': 'shiftPrimitiveOffsets traverse refit shapecast bvhcast',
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
      filter: { id: /^(url|earcut)$/ },
      handler: (id, importer) => (importer?.includes('/@pixi/utils/') ? `\0stand-in:${id}` : null),
    },
    load: {
      filter: { id: [/stand-in:/, UNUSED_RESOURCE] },
      handler: (id) =>
        STAND_INS[id.split('stand-in:')[1]] ?? `export class ${UNUSED_RESOURCE.exec(id)[1]} { static test() {} }`,
    },
    transform: { filter: { id: KEPT_ONLY_IF_USED }, handler: () => ({ moduleSideEffects: false }) },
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
