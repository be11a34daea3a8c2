// A rule for the linter: each folder imports only the folders that this table lists for it, and what those may import.
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A file belongs to the longest name that its path starts with. Each name must come after those that it lists. */
const LAYERS = {
  'src/atlas': [],
  'src/paint': ['src/atlas'],
  'src/style': ['src/paint'],
  'src/layout': [],
  'src/ui': ['src/layout', 'src/style'],
  'src/widgets': ['src/ui'],
  'src/gui': ['src/widgets'],
  'src/handles': ['src/ui'],
  'src/world': [],
  'src/source': ['src/world'],

  'overlay/page': ['src/gui', 'src/handles', 'src/source'],
  'overlay/pixi': ['src/gui'],
  'overlay/input': ['overlay/page'],
  'overlay/shell': ['overlay/input', 'overlay/pixi'],
  'overlay/scene': ['overlay/shell'],
  'overlay/scene/time': ['overlay/scene'],
  'overlay/scene/view': ['overlay/scene'],
  'overlay/scene/targets': ['overlay/scene'],
  'overlay/scene/picking': ['overlay/scene/targets'],
  'overlay/auto': ['overlay/scene/view'],
  'overlay/debug': ['overlay/scene/time'],
  'overlay/gallery': ['overlay/shell'],
  'overlay/saving': ['overlay/scene/targets'],
  'overlay/editor': ['overlay/saving', 'overlay/scene/picking', 'overlay/scene/time'],
  'overlay/physics': ['overlay/saving', 'overlay/scene/picking', 'overlay/scene/time'],
  'overlay/stores': ['overlay/saving', 'overlay/scene/picking', 'overlay/scene/time'],
  'overlay/stores/maps': ['overlay/stores'],
  'overlay/stores/overrides': ['overlay/stores'],
  'overlay/stores/source': ['overlay/stores/maps'],
  'overlay/stores/index.': ['overlay/stores/source', 'overlay/stores/overrides'],
  'overlay/node': ['overlay/saving'],
  // The entry points, which lie directly in overlay/.
  overlay: [
    'overlay/auto',
    'overlay/debug',
    'overlay/gallery',
    'overlay/editor',
    'overlay/physics',
    'overlay/stores/index.',
  ],

  'game-demo': [],
};

const root = fileURLToPath(new URL('..', import.meta.url));
const names = Object.keys(LAYERS).sort((a, b) => b.length - a.length);
const reach = new Map();
for (const [name, below] of Object.entries(LAYERS)) {
  const early = below.find((other) => !reach.has(other));
  if (early) throw new Error(`${name} lists ${early}, which does not come before it. That could make a circle.`);
  reach.set(name, new Set([name, ...below.flatMap((other) => [...reach.get(other)])]));
}

function layerOf(file) {
  const path = relative(root, file).replaceAll(sep, '/');
  const name = names.find((each) => path.startsWith(each.endsWith('.') ? each : `${each}/`));
  return name === 'overlay' && path.split('/').length > 2 ? undefined : name;
}

const layers = {
  create(context) {
    const own = layerOf(context.filename);
    const check = ({ source }) => {
      if (typeof source?.value !== 'string' || !source.value.startsWith('.')) return;
      const other = layerOf(resolve(dirname(context.filename), source.value));
      if (own && reach.get(own).has(other)) return;
      const problem = own && other ? `${own} may not import ${other}` : 'This folder has no place among the layers';
      context.report({ node: source, message: `${problem}. See scripts/lint-layers.js.` });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};

export default { meta: { name: 'scrim' }, rules: { layers } };
