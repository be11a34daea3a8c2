// Leaves out the parts of libraries that the overlay never runs, and that a bundler cannot tell are unused.
import { withEdits } from './syntax.js';

/** Methods that never run, by the end of their file's path. lean-methods.js finds those that nothing even names. */
const UNUSED_METHODS = {
  // Picking builds trees and asks for the first hit.
  'three-mesh-bvh/src/core/MeshBVH.js':
    'serialize deserialize shiftTriangleOffsets raycastObject3D refit raycast intersectsGeometry shapecast bvhcast ' +
    'intersectsBox intersectsSphere closestPointToGeometry closestPointToPoint',
  'three-mesh-bvh/src/core/BVH.js':
    'shiftPrimitiveOffsets traverse refit shapecast bvhcast computePrimitiveBounds writePrimitiveBounds',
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

/** Code whose outcome is known here or never read, by file, with what takes its place. Dead branches then drop out. */
const SETTLED = {
  // Picking builds indirect trees that split at the centre, and reads only a hit's distance.
  'three-mesh-bvh/src/core/build/splitUtils.js': { 'strategy === CENTER': 'true' },
  'three-mesh-bvh/src/core/MeshBVH.js': { 'this.indirect ? raycastFirst_indirect': 'true ? raycastFirst_indirect' },
  'three-mesh-bvh/src/utils/ThreeRayIntersectUtilities.js': {
    'if ( uv )': 'if ( false )',
    'if ( uv1 )': 'if ( false )',
    'if ( normal )': 'if ( false )',
    'if ( IS_GT_REVISION_169 )': 'if ( false )',
    'Triangle.getNormal( _vA, _vB, _vC, face.normal );': '',
    'Array.isArray( materialOrSide )': 'false',
  },
  // It would set a global, and a game's own copy of the library would then warn of a second one.
  'three-mesh-bvh/src/core/BVH.js': { "typeof window !== 'undefined'": 'false' },
  // The overlay runs only on WebGL 2.
  '@pixi/core/lib/geometry/GeometrySystem.mjs': { 'context.webGLVersion !== 2': 'false' },
};

/** A plugin that takes out those methods and branches, and with them all that only they import. */
export function leanClasses() {
  const files = Object.keys({ ...UNUSED_METHODS, ...SETTLED });
  return {
    name: 'lean-classes',
    transform: {
      filter: { id: files.map((file) => new RegExp(`/node_modules/${file}$`)) },
      handler(code, id) {
        const file = files.find((each) => id.endsWith(each));
        const names = UNUSED_METHODS[file]?.split(' ') ?? [];
        const members = membersOfClasses(this.parse(code)).filter(({ key }) => names.includes(key?.name));
        const rest = withEdits(code, members);
        const conditions = Object.entries(SETTLED[file] ?? {});
        const missing = [
          ...names.filter((name) => !members.some(({ key }) => key.name === name)),
          ...conditions.map(([text]) => text).filter((text) => !rest.includes(text)),
        ];
        if (missing.length > 0) this.error(`${id} no longer has ${missing.join(', ')}. See what runs there now.`);
        return conditions.reduce((text, [condition, value]) => text.replaceAll(condition, value), rest);
      },
    },
  };
}

function membersOfClasses(program) {
  return program.body
    .map((statement) => statement.declaration ?? statement)
    .flatMap((declaration) => declaration.declarations?.map(({ init }) => init) ?? declaration)
    .flatMap((node) => (node?.type.startsWith('Class') ? node.body.body : []));
}
