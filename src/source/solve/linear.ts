/** Coefficients smaller than this are arithmetic noise. */
const EPSILON = 1e-9;

/** One equation: the sum of each unknown times its coefficient is `total`. */
export interface Equation<Owner> {
  /** Coefficients by the number of the unknown. */
  readonly terms: ReadonlyMap<number, number>;
  readonly total: number;
  /** How far off it may be and still count as met. */
  readonly tolerance: number;
  /** Who is to blame if it cannot be met. With none, that is whoever it conflicts with. */
  readonly owner?: Owner;
}

interface Pivot<Owner> {
  readonly terms: Map<number, number>;
  readonly total: number;
  readonly owners: readonly Owner[];
}

/**
 * Solves a sparse linear system with as few unknowns as it can, taking those with lower numbers first. The rest stay 0.
 * An equation that conflicts with earlier ones is left out, and its owner is listed in `unmet`.
 */
export function solveLinear<Owner>(equations: readonly Equation<Owner>[]): {
  values: Map<number, number>;
  unmet: Set<Owner>;
} {
  const pivots = new Map<number, Pivot<Owner>>();
  const unmet = new Set<Owner>();
  for (const { owner, tolerance, ...equation } of equations) {
    const terms = new Map(equation.terms);
    const owners = new Set<Owner>(owner === undefined ? [] : [owner]);
    let { total } = equation;
    let first = firstOf(terms);
    for (; first !== undefined && pivots.has(first); first = firstOf(terms)) {
      const pivot = pivots.get(first)!;
      const factor = terms.get(first)! / pivot.terms.get(first)!;
      for (const [unknown, coefficient] of pivot.terms)
        terms.set(unknown, (terms.get(unknown) ?? 0) - factor * coefficient);
      terms.delete(first);
      total -= factor * pivot.total;
      for (const each of pivot.owners) owners.add(each);
    }
    if (first !== undefined) pivots.set(first, { terms, total, owners: [...owners] });
    else if (Math.abs(total) > tolerance) for (const each of owner === undefined ? owners : [owner]) unmet.add(each);
  }

  const values = new Map<number, number>();
  for (const [first, { terms, total }] of [...pivots].sort(([a], [b]) => b - a)) {
    let rest = total;
    for (const [unknown, coefficient] of terms) rest -= coefficient * (values.get(unknown) ?? 0);
    if (Math.abs(rest) > EPSILON) values.set(first, rest / terms.get(first)!);
  }
  return { values, unmet };
}

/** The lowest unknown that has a coefficient. Those that have cancelled out are removed. */
function firstOf(terms: Map<number, number>): number | undefined {
  let first: number | undefined;
  for (const [unknown, coefficient] of terms) {
    if (Math.abs(coefficient) < EPSILON) terms.delete(unknown);
    else if (first === undefined || unknown < first) first = unknown;
  }
  return first;
}
