import { rounded } from '../../../src/world/overrides/facts.js';
import type { GameNode } from '../../../src/world/overrides/nodes.js';
import { builtNameOf, builtPlaceOf, isInstance } from './nodes.js';

/** A number that belongs to a name: that of a level, or the suffix with which Blender tells namesakes apart. */
const MEANT_NUMBER = /(level|stage|map|world|room|zone|area|scene)[ _-]?\d{1,2}$|([a-z_])\.?0\d\d$/i;
const MAX_LABEL = 32;

/** Whether a name reads as words that someone wrote. A uuid, a counter, a time or a random suffix changes between runs. */
export function isStableName(name: string): boolean {
  if (!name || (/\d/.test(name) && !MEANT_NUMBER.test(name))) return false;
  const text = name.replace(MEANT_NUMBER, '$1$2');
  if (!/^\p{L}[\p{L} _.-]*$/u.test(text)) return false;
  const words = text.split(/[ _.-]+|(?<=\p{Ll})(?=\p{Lu})/u);
  return words.every((word) => !/[b-df-hj-np-tv-xz]{5}|^[b-df-hj-np-tv-xz]{4}/i.test(word));
}

/** What a node is called in the key of its entry, which is for people. `coded` is what the game's code calls it. */
export function labelOf(node: GameNode, coded?: string): string {
  if (isInstance(node)) return `#${node.id}`;
  const name = builtNameOf(node);
  const isReadable = name.length <= MAX_LABEL && !/\d{5}|[\da-f]{8}|>/i.test(name);
  return (isReadable && name) || coded || `${node.type}@${builtPlaceOf(node).map(rounded).join()}`;
}
