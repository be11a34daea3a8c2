// The classic script that applies the overrides file in a shipped game. It holds none of the editor.
import { applyOverrides, type Overrides, type SceneNode } from '../src/world/overrides.js';
import { followWorld } from './auto/follow-world.js';
import { SHIPPED, type Shipped } from './saving/shipped.js';

const shipped = (Reflect.get(window, Symbol.for(SHIPPED)) as Shipped | undefined) ?? {};
let hasWarned = false;

function warn(error: unknown): void {
  if (!hasWarned) console.warn('Scrim could not apply the overrides file:', error);
  hasWarned = true;
}

function apply(scene: SceneNode): void {
  const { overrides, three = Reflect.get(window, 'THREE') as object | undefined } = shipped;
  if (overrides) applyOverrides(overrides, { scene, three, onlyNew: true });
}

async function load(url: string): Promise<void> {
  const response = await fetch(url, { cache: 'no-cache' });
  if (!response.ok) throw new Error(`${response.url} answered ${response.status}`);
  const overrides = (await response.json()) as Overrides;
  if (Object.values(overrides.objects).some((entry) => '$add' in entry)) shipped.three = await mappedThree();
  shipped.overrides = overrides;
}

/** The game's own three, where an import map names it. An added object may need a class that the scene lacks. */
async function mappedThree(): Promise<object | undefined> {
  if (document.readyState === 'loading') await new Promise((parsed) => addEventListener('DOMContentLoaded', parsed));
  const name = 'three';
  const isMapped = [...document.scripts].some(({ type, text }) => type === 'importmap' && text.includes(`"${name}"`));
  return isMapped ? (import(/* @vite-ignore */ name) as Promise<object>) : undefined;
}

// Under `three-scrim dev`, the overlay has come first and applies the file itself.
if (!(Symbol.for('three-scrim.overlay') in window)) {
  const applyAgain = followWorld(apply, warn);
  const url = document.currentScript?.dataset.overrides ?? 'scrim.overrides.json';
  if (!shipped.overrides) load(url).then(applyAgain, warn);
}
