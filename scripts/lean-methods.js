// Leaves out the methods of libraries' classes that no code in the bundle names.
import { walk, withEdits } from './syntax.js';

/**
 * Classes whose objects stay inside the overlay, or are given to the game's three only to be read or filled. Vectors,
 * quaternions and colours go to games, and a raycaster with its ray and layers to their meshes, so those stay whole.
 */
const TRIMMED = [
  /\/node_modules\/three\/src\/math\/(Box3|Euler|Matrix3|Matrix4|Plane|Sphere|Triangle|Vector4)\.js$/,
  /\/node_modules\/three\/src\/(core\/(BufferAttribute|BufferGeometry|Object3D)|extras\/DataUtils)\.js$/,
  /\/node_modules\/(@pixi|three-mesh-bvh)\//,
];
const isTrimmed = (id) => TRIMMED.some((pattern) => pattern.test(id.replaceAll('\\', '/')));

/** What the language or the game's three may call on such an object, though the bundle may not. */
const ALWAYS_KEPT = new Set('toJSON set copy clone equals fromArray toArray onBeforeRender onAfterRender'.split(' '));

/** A plugin that keeps a method of those classes only if code that is kept has its name, as a property or a string. */
export function leanMethods() {
  return {
    name: 'lean-methods',
    renderChunk(code, chunk, _, { chunks }) {
      const modules = Object.entries(chunk.modules).filter(([id, { code: text }]) => text && isTrimmed(id));
      if (modules.length === 0) return null;
      const methods = modules.flatMap(([id, { code: text }]) => {
        const offset = code.indexOf(text);
        if (offset < 0) this.error(`The code of ${id} is not in its chunk as the bundler gave it.`);
        return methodsIn(this.parse(text)).map(({ key, start, end }) => ({
          name: key.name,
          start: offset + start,
          end: offset + end,
        }));
      });
      const others = Object.values(chunks).filter(({ fileName }) => fileName !== chunk.fileName);
      const elsewhere = others.flatMap((other) => Object.values(other.modules).map((each) => each.code));
      let named = namesIn([withEdits(code, methods), ...elsewhere].join('\n'));
      let unused = methods;
      while (named.size > 0) {
        const used = unused.filter(({ name }) => named.has(name));
        unused = unused.filter((method) => !used.includes(method));
        named = namesIn(used.map(({ start, end }) => code.slice(start, end)).join('\n'));
      }
      return withEdits(code, unused);
    },
  };
}

/** Accessors are left out of this list, since destructuring reads one with no dot. */
function methodsIn(program) {
  const methods = [];
  walk(program, (node) => {
    if (node.kind === 'method' && !node.computed && !ALWAYS_KEPT.has(node.key.name)) methods.push(node);
    return node.type !== 'MethodDefinition';
  });
  return methods;
}

/** Every word that follows a dot or fills a string. JSDoc names methods too, so it is passed over. */
function namesIn(code) {
  const text = code.replaceAll(/^\s*\/\*\*[^]*?\*\//gm, '');
  return new Set(
    Array.from(text.matchAll(/\.\s*(\w+)|["'`](\w+)(?=["'`])/g), ([, property, word]) => property ?? word),
  );
}
