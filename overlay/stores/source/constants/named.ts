import type { Construct, SiteInfo, Tracer } from '../../../../src/source/types.js';

/** The last step of a label that names a part of a vector. */
const PART = /(\.[xyzw]|\[[0-3]\])$/;
const ORDERS = ['.x.y.z.w', '.x.z', '[0][1][2][3]'];

/** A label, with its one literal or the parts of its vector. */
export interface Named {
  readonly label: string;
  readonly infos: readonly SiteInfo[];
}

/** The named literals of a script that are there to be tuned. */
export function namedIn(tracer: Tracer, sites: readonly SiteInfo[]): Named[] {
  const placing = new Map<Construct | undefined, boolean>();
  // A row that places something is a part of the level, and is edited by its handles.
  const isInLevel = ({ naming, construct }: SiteInfo): boolean => {
    if (naming !== 'cell' || construct?.kind !== 'row') return false;
    const places = ({ site }: SiteInfo): boolean =>
      tracer.dependentsOf(site).some(({ holder }) => tracer.ownerOf(holder) ?? 'mesh' in holder);
    if (!placing.has(construct)) placing.set(construct, construct.sites.some(places));
    return placing.get(construct)!;
  };
  const tuned = sites.filter(
    (info) =>
      labelIn(info) !== undefined && info.site.kind === 'literal' && !isInLevel(info) && !tracer.isState(info.site),
  );

  const named: Named[] = [];
  for (let at = 0; at < tuned.length;) {
    const stem = stemOf(tuned[at]!);
    let end = at + 1;
    while (stem !== undefined && end < tuned.length && stemOf(tuned[end]!) === stem) end++;
    const infos = tuned.slice(at, end);
    const order = infos.map(({ label }) => PART.exec(label!)?.[0]).join('');
    const isLonger = tuned[end]?.label === `${stem}[4]`;
    if (infos.length > 1 && !isLonger && ORDERS.some((each) => each.startsWith(order)))
      named.push({ label: stem!, infos });
    else named.push(...infos.map((info) => ({ label: labelIn(info)!, infos: [info] })));
    at = end;
  }
  return named;
}

/** What the code calls a literal: `JUMP_SPEED`, or `TURN: Math.PI / _` if it is a part of that. */
export function labelIn({ label, partOf }: SiteInfo): string | undefined {
  return partOf ? `${partOf.label}: ${partOf.formula}` : label;
}

/** The label of the vector that a number could be a part of. A list of colours is none. */
function stemOf({ label = '', site, token }: SiteInfo): string | undefined {
  return typeof site.original === 'number' && !/^0x/i.test(token) && PART.test(label)
    ? label.replace(PART, '')
    : undefined;
}
