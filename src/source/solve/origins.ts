import type { Construct, Span, Step } from '../types.js';

/** The steps that led to one, itself first. */
export function chainOf(step: Step | undefined): Step[] {
  const chain: Step[] = [];
  for (; step; step = step.parent) chain.push(step);
  return chain;
}

/**
 * Whether the ways to two steps could be one level being built twice. They could if the game built it in two events,
 * as at the start and after a death, or if the ways part only at calls that hand nothing over.
 */
export function couldBeRebuild(step: Step, other: Step): boolean {
  if (!isSameStep(step, other)) return false;
  const [a, b] = [chainOf(step), chainOf(other)];
  const eventOf = (chain: Step[]): Step | undefined =>
    chain.find(({ kind }) => kind === 'callback' || kind === 'module');
  if (eventOf(a) !== eventOf(b)) return true;
  let shared = 0;
  while (shared < a.length && shared < b.length && isSameStep(a[shared]!, b[shared]!)) shared++;
  const rests = [...a.slice(shared), ...b.slice(shared)];
  return rests.every(
    ({ kind, construct }) =>
      kind === 'module' || kind === 'callback' || (kind === 'call' && hasNoArguments(construct!)),
  );
}

function isSameStep(a: Step, b: Step): boolean {
  return a.kind === b.kind && a.construct === b.construct && a.index === b.index && a.row === b.row;
}

function hasNoArguments({ start, end, callee = '' }: Construct): boolean {
  return end - start === `${callee}()`.length;
}

/** A construct and those around it, innermost first. */
export function ancestorsOf(construct: Construct | undefined): Construct[] {
  const ancestors: Construct[] = [];
  for (; construct; construct = construct.parent) ancestors.push(construct);
  return ancestors;
}

/** `arena.js:38`. */
export function placeOf({ file, line }: Pick<Span, 'file' | 'line'>): string {
  return `${fileNameOf(file.path)}:${line}`;
}

/** A path without its folders. */
export function fileNameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}
