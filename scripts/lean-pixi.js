// Leaves out most of Pixi. The overlay binds its own geometry, shader and textures, and has no display objects.
import { readFileSync } from 'node:fs';
import * as ENUMS from '@pixi/constants';

/** What follows was read from the source of this version, as were Pixi's entries in lean-libraries.js. */
const VERSION = '7.4.3';
/** `pixi.js` brings in every Pixi package, and each registers itself on import, which keeps a bundler from dropping it. */
const KEPT_ONLY_IF_USED =
  /node_modules\/(pixi\.js\/lib\/filters|@pixi\/(accessibility|app|assets|compressed-|display|events|extract|filter-|graphics|math|mesh|mixin-|particle-|prepare|sprite|text|ticker|utils\/lib\/(color|media)))/;
/** These parts of the renderer serve display objects, or draw to something other than the screen. */
const UNUSED_SYSTEMS =
  /node_modules\/@pixi\/core\/lib\/(autoDetectRenderer|shader\/utils\/checkMaxIf|textures\/Texture(Matrix|Uvs)|(batch|filters|framebuffer|mask|projection|render|renderTexture|transformFeedback)\/)/;
/** From this call on, Pixi's settings are old names for the defaults of those systems. */
const SETTINGS = /\/@pixi\/core\/lib\/settings\.mjs$/;
const OLD_SETTINGS = 'Object.defineProperties(settings';

/** The overlay's textures are canvases and buffers. Pixi lists these other kinds to choose among. */
const UNUSED_RESOURCES = ['Array', 'Cube', 'Image', 'ImageBitmap', 'SVG', 'Video', 'VideoFrame'];

/** Code that takes the place of a file, by the file's path under `@pixi/`. */
const FILE_STAND_INS = {
  ...Object.fromEntries(
    UNUSED_RESOURCES.map((kind) => [
      `core/lib/textures/resources/${kind}Resource.mjs`,
      `export class ${kind}Resource {}`,
    ]),
  ),
  // The meshes of mesh-extras are never drawn. They need only hold a geometry, and a texture that is a size.
  'mesh/lib/Mesh.mjs': `export class Mesh {
    constructor(geometry, shader) { this.geometry = geometry; this.shader = shader; }
  }`,
  'mesh/lib/MeshMaterial.mjs': 'export class MeshMaterial { constructor(texture) { this.texture = texture; } }',
  'core/lib/textures/Texture.mjs': `export class Texture {
    static WHITE = new Texture({});
    constructor(base) {
      this.baseTexture = base;
      this.orig = base.valid ? base : { width: 1, height: 1 };
      this.width = this.orig.width;
      this.height = this.orig.height;
    }
    once() {}
  }`,
  // The renderer keeps a background colour and a projection, and the overlay clears and projects for itself.
  'color/lib/Color.mjs': 'export class Color { setValue() {} setAlpha() {} }',
  'math/lib/Matrix.mjs': 'export class Matrix {}',
  // Every texture is RGBA in WebGL 2: bytes, or integers for the quads. Only Pixi's own batches ask how one is sampled.
  'core/lib/textures/utils/mapTypeAndFormatToInternalFormat.mjs': `export const mapTypeAndFormatToInternalFormat = (gl) => ({
    [gl.UNSIGNED_BYTE]: { [gl.RGBA]: gl.RGBA8 },
    [gl.INT]: { [gl.RGBA_INTEGER]: gl.RGBA32I },
  });`,
  'core/lib/textures/utils/mapInternalFormatToSamplerType.mjs':
    'export const mapInternalFormatToSamplerType = () => ({});',
  // The overlay gives both of its shaders, and uses nothing that is deprecated.
  'core/lib/shader/defaultProgram.vert.mjs': 'export default "";',
  'core/lib/shader/defaultProgram.frag.mjs': 'export default "";',
  'utils/lib/logging/deprecation.mjs': 'export function deprecation() {}',
  // The device chooses only a default precision, and the overlay's shaders state theirs.
  'settings/lib/utils/isMobile.mjs': 'export const isMobile = { apple: {} };',
};

/** Code that takes the place of a library that Pixi only offers again. */
const LIBRARY_STAND_INS = {
  url: 'export let parse, format, resolve;',
  earcut: 'export default undefined;',
};

/** A member of one of Pixi's enums. Once each is written as its value, the enums themselves are unused. */
const ENUM_MEMBER = new RegExp(`(?<![.\\w])(${Object.keys(ENUMS).join('|')})\\.([A-Z\\d_]+)\\b`, 'g');
const valueOfMember = (text, name, member) => JSON.stringify(Reflect.get(ENUMS, name)[member]) ?? text;

const pathInPixi = (id) => id.replaceAll('\\', '/').split('/node_modules/@pixi/').at(-1);

/** A plugin that leaves out most of Pixi, and fails for another version than the one it was written for. */
export function leanPixi() {
  return {
    name: 'lean-pixi',
    enforce: 'pre',
    resolveId: {
      filter: { id: new RegExp(`^(${Object.keys(LIBRARY_STAND_INS).join('|')})$`) },
      handler: (id, importer) => (importer?.includes('/@pixi/') ? `\0stand-in:${id}` : null),
    },
    load: {
      filter: { id: [/stand-in:/, /\/node_modules\/@pixi\//] },
      handler(id) {
        if (!SETTINGS.test(id)) return LIBRARY_STAND_INS[id.split('stand-in:')[1]] ?? FILE_STAND_INS[pathInPixi(id)];
        const { version } = JSON.parse(readFileSync(id.replace('lib/settings.mjs', 'package.json'), 'utf8'));
        if (version !== VERSION) this.error(`Pixi is ${version}, not ${VERSION}. Check scripts/lean-*.js against it.`);
        return readFileSync(id, 'utf8').split(OLD_SETTINGS)[0];
      },
    },
    transform: {
      filter: { id: [/\/(node_modules\/@pixi|overlay\/pixi)\//, KEPT_ONLY_IF_USED] },
      handler: (code, id) => ({
        code: code.replaceAll(ENUM_MEMBER, valueOfMember),
        moduleSideEffects: KEPT_ONLY_IF_USED.test(id) || UNUSED_SYSTEMS.test(id) ? false : null,
      }),
    },
  };
}
