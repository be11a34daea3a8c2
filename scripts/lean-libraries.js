// Leaves out the parts of libraries that the overlay never runs, and that a bundler cannot tell are unused.
import { withEdits } from './syntax.js';

/** Methods that never run, by the end of their file's path. lean-methods.js finds those that nothing even names. */
const UNUSED_METHODS = {
  // Picking builds trees and asks for the first hit.
  'three-mesh-bvh/src/core/MeshBVH.js':
    'serialize deserialize shiftTriangleOffsets raycastObject3D refit raycast intersectsGeometry shapecast bvhcast ' +
    'intersectsBox intersectsSphere closestPointToGeometry closestPointToPoint',
  'three-mesh-bvh/src/core/BVH.js': 'shiftPrimitiveOffsets traverse refit shapecast bvhcast',
  // @pixi/unsafe-eval sets uniforms in their place.
  '@pixi/core/lib/shader/ShaderSystem.mjs':
    'systemCheck syncUniforms createSyncGroups syncUniformBufferGroup createSyncBufferGroup getSignature',
  // The overlay makes the context and the textures itself, and never calls `render`.
  '@pixi/core/lib/Renderer.mjs':
    'test render clear generateTexture clearBeforeRender useContextAlpha preserveDrawingBuffer backgroundColor ' +
    'backgroundAlpha powerPreference',
  '@pixi/core/lib/context/ContextSystem.mjs': 'initFromOptions createContext getExtensions postrender',
  '@pixi/core/lib/textures/TextureGCSystem.mjs': 'postrender run unload',
  '@pixi/core/lib/textures/BaseTexture.mjs': 'from addToCache setStyle setResolution',
  '@pixi/core/lib/textures/resources/BaseImageResource.mjs': 'crossOrigin',
  '@pixi/core/lib/geometry/Geometry.mjs': 'interleave clone merge',
  '@pixi/core/lib/shader/UniformGroup.mjs': 'add from',
  '@pixi/math/lib/shapes/Rectangle.mjs': 'clone copyFrom copyTo contains intersects pad fit ceil enlarge',
  // The private copy of three has only an empty scene, and geometries that serve as plans and for picking.
  'three/src/core/Object3D.js': 'toJSON',
  'three/src/core/BufferGeometry.js':
    'toJSON computeTangents computeVertexNormals normalizeNormals toNonIndexed setFromPoints clone copy ' +
    'applyMatrix4 applyQuaternion rotateX rotateY rotateZ translate scale lookAt center',
};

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
          .flatMap((declaration) => declaration.declarations?.map(({ init }) => init) ?? declaration)
          .flatMap((node) => (node?.type.startsWith('Class') ? node.body.body : []))
          .filter(({ key }) => names.has(key?.name));
        for (const { key } of members) names.delete(key.name);
        if (names.size > 0) this.error(`${id} no longer has ${[...names].join(', ')}. See what calls what there now.`);
        return withEdits(code, members);
      },
    },
  };
}
