// The overlay runs beside any three from r113 on, so it brings its own copy of the few parts that it computes with.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const CORE = createRequire(import.meta.url)
  .resolve('three/src/Three.Core.js')
  .replaceAll('\\', '/');
/** From here on, three's entry point announces itself to the page and warns of a second copy. */
const ANNOUNCEMENT = "if ( typeof __THREE_DEVTOOLS__ !== 'undefined' )";
/** This is an object that holds every function. As a namespace, it holds only those that are called. */
const MATH_UTILS = 'export { MathUtils }';
/** The bundle has the CSS colours from `color-name` already, so three's own table of them is made from that one. */
const COLOR_TABLE = /const _colorKeywords = \{[^}]*\};/;
const SHARED_COLOR_TABLE = `import cssColors from 'color-name';
const _colorKeywords = Object.fromEntries(Object.entries(cssColors).map(([name, [r, g, b]]) => [name, r << 16 | g << 8 | b]));`;
/** Parts that only compute. An object of any other, such as a material, would be a stranger to the game's renderer. */
const ALLOWED =
  /^(constants|utils|math\/\w+|extras\/DataUtils|cameras\/Camera|geometries\/(Box|Sphere)Geometry|core\/(Buffer(Attribute|Geometry)|EventDispatcher|Layers|Object3D|Raycaster))\.js$/;

/** A plugin that bundles three's math for every file but `installed-three.ts`, and fails where more gets in. */
export function privateThree() {
  return {
    name: 'private-three',
    enforce: 'pre',
    resolveId: {
      filter: { id: /^three$/ },
      handler: (id, importer) =>
        importer.endsWith('/installed-three.ts') ? { id, external: true } : { id: CORE, moduleSideEffects: false },
    },
    load: {
      filter: { id: /\/Three\.Core\.js$/ },
      handler() {
        const code = readFileSync(CORE, 'utf8');
        if (!code.includes(ANNOUNCEMENT)) this.error(`three no longer says "${ANNOUNCEMENT}". See what it does now.`);
        if (!code.includes(MATH_UTILS)) this.error(`three no longer says "${MATH_UTILS}". See what it exports now.`);
        return code.slice(0, code.indexOf(ANNOUNCEMENT)).replace(MATH_UTILS, 'export * as MathUtils');
      },
    },
    // Classes of three set flags in static blocks, which would keep every one of them in the bundle.
    transform: {
      filter: { id: /\/node_modules\/three\/src\// },
      handler(code, id) {
        if (!id.endsWith('/math/Color.js')) return { moduleSideEffects: false };
        if (!COLOR_TABLE.test(code)) this.error(`three no longer has ${COLOR_TABLE}. See where it names colours now.`);
        return { code: code.replace(COLOR_TABLE, SHARED_COLOR_TABLE), moduleSideEffects: false };
      },
    },
    generateBundle(_, files) {
      const modules = Object.values(files).flatMap((file) => Object.entries(file.modules ?? {}));
      const strangers = modules
        .filter(([, { renderedLength }]) => renderedLength > 0)
        .map(([id]) => id.replaceAll('\\', '/').split('/node_modules/three/src/')[1])
        .filter((path) => path && !ALLOWED.test(path));
      if (strangers.length === 0) return;
      this.error(
        `Only three's math may be bundled, not ${strangers.join(', ')}. ` +
          `Import its type alone, and make such objects through overlay/scene/game-classes.ts.`,
      );
    },
  };
}
