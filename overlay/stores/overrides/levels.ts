import { factOf, KIND } from '../../../src/world/overrides/facts.js';
import type { GameNode } from '../../../src/world/overrides/nodes.js';
import type { Index } from '../../../src/world/overrides/survey.js';
import { builtParentOf, builtPlaceOf } from './nodes.js';
import type { Unsteady } from './unsteady.js';

/** A level is known by at most so many marks, and by so many of one kind, so that floor tiles do not outvote the rest. */
const MAX_MARKS = 32;
const MAX_MARKS_OF_KIND = 8;

/** How a level is stored: the number of its marks, and a sample of them. A scene with no marks has none. */
export function levelOf(marks: Index, unsteady: Unsteady): string | undefined {
  const taken = new Map<unknown, number>();
  const sample: string[] = [];
  for (const mark of [...marks.keys()].sort()) {
    const kind = kindOfThing(marks.get(mark)![0]!, unsteady);
    const count = taken.get(kind) ?? 0;
    if (kind === undefined || count === MAX_MARKS_OF_KIND) continue;
    taken.set(kind, count + 1);
    if (sample.push(mark) === MAX_MARKS) break;
  }
  return sample.length > 0 ? [marks.size, ...sample].join(' ') : undefined;
}

/** The share of a level's sample that is among some marks, from 0 to 1. */
export function shareOf(level: string, marks: Index): number {
  const sample = level.split(' ').slice(1);
  return sample.filter((mark) => marks.has(mark)).length / sample.length;
}

/** Whether an object is set up once for the whole game, as a rule, so that its entry is for every level. */
export function isGlobal(node: GameNode): boolean {
  return Boolean(node.isCamera ?? node.isDirectionalLight ?? node.isAmbientLight ?? node.isHemisphereLight);
}

/** The kind of the outermost placed thing that a node is part of. None if the node is no sign of its level. */
function kindOfThing(node: GameNode, unsteady: Unsteady): unknown {
  let thing = node;
  for (let at: GameNode | undefined = node; at?.parent; at = builtParentOf(at)) {
    if (isGlobal(at) || unsteady.isDynamic(at) || unsteady.movingAxes(at) || unsteady.chanceAxes(at)) return undefined;
    if (builtPlaceOf(at).some(Boolean)) thing = at;
  }
  return factOf(thing, KIND);
}
