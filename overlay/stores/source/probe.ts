// Says where a field would be kept before it is edited, by planning a small change of each of its parts.
import type { Site } from '../../../src/source/types.js';
import { isNumbers, type Maybe } from '../../../src/world/values.js';
import type { Refusal } from '../../saving/store.js';
import type { Target } from '../../scene/targets/target.js';
import type { Outcome, Planner } from './planner.js';

/** The share of a number by which it is changed. It is no round one, so that it does not pass for a whole step. */
const NUDGE = 1.37e-3;

/** The site that a change of a field would rewrite, and what is to be said of the parts that no site would take. */
export interface Probe {
  readonly site: Site;
  readonly note: string | undefined;
}

/** `together` are the targets that move when this one does. `valueOf` gives a field's value as the code set it. */
export function probe(
  planner: Planner,
  together: readonly Target[],
  field: string,
  valueOf: (target: Target) => Maybe,
): Probe | Refusal | undefined {
  const [target] = together as [Target];
  const value = target.get(field);
  const isColor = target.fields.some(({ name, type }) => name === field && type === 'color');
  const parts = isNumbers(value) && !isColor ? value.map((_, index) => index) : [undefined];
  const tryPart = (part: number | undefined, moved: readonly Target[]): Outcome => {
    const step = NUDGE * (Math.abs(isNumbers(value) ? value[part ?? 0]! : Number(value)) || 1);
    const changes = moved.map((each) => ({
      target: each,
      field,
      before: valueOf(each),
      after: nudged(each.get(field), part, step),
    }));
    return planner.plan(changes, { withTwins: false }).outcomes[0];
  };
  const outcomes = parts.map((part) => {
    const outcome = tryPart(part, together);
    if (!outcome || !('whyNot' in outcome) || part === undefined || field === 'position') return outcome;
    // One number may set all the parts, as `setScalar` does.
    const uniform = planner.plan(
      [{ target, field, before: valueOf(target), after: (value as number[]).map((each) => each * (1 + NUDGE)) }],
      { withTwins: false },
    ).outcomes[0];
    return uniform && 'sites' in uniform && uniform.sites.length === 1 && field === 'scale'
      ? { ...uniform, isUniform: true }
      : outcome;
  });
  const site = outcomes.flatMap((outcome) => (outcome && 'sites' in outcome ? outcome.sites : []))[0];
  const refused = outcomes.flatMap((outcome, index) =>
    outcome && 'whyNot' in outcome ? { ...outcome, axis: 'XYZW'[index]! } : [],
  );
  if (!site) return refused[0] && { whyNot: refused[0].whyNot };
  if (outcomes.some((outcome) => outcome && 'isUniform' in outcome))
    return { site, note: 'Only an even scale is written there' };
  const axes = refused.map(({ axis }) => axis).join(' or ');
  return { site, note: refused[0] && `A change of ${axes} is not written there. ${refused[0].whyNot}` };
}

function nudged(value: Maybe, part: number | undefined, step: number): Maybe {
  if (typeof value === 'boolean') return !value;
  if (typeof value === 'number') return value + step;
  if (!isNumbers(value)) return value;
  // A colour is nudged away from both black and white.
  return value.map((each, index) =>
    part === undefined ? Math.min(each, 1) * 0.9 + 0.03 : index === part ? each + step : each,
  );
}
