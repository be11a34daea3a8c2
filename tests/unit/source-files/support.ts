import { planVersion } from '../../../overlay/node/source/plan.js';
import { parseTree } from '../../../overlay/node/source/tree.js';
import { whyNotChanged } from '../../../overlay/node/source/units.js';
import type { WantedEdit } from '../../../overlay/saving/source-protocol.js';

/** Takes the marks `«` and `»` out of a text, and gives the spans between them in the order that they open. */
export function marked(source: string) {
  const spans: { start: number; end: number; token: string }[] = [];
  const open: typeof spans = [];
  let text = '';
  for (const character of source) {
    if (character === '«') spans.push(open[open.push({ start: text.length, end: 0, token: '' }) - 1]!);
    else if (character === '»') Object.assign(open.at(-1)!, { end: text.length, token: text.slice(open.pop()!.start) });
    else text += character;
  }
  return { text, spans };
}

/** Plans edits of a text as a save does, with no files. */
export function plan(
  base: string,
  wanted: WantedEdit[],
  { saved = [] as WantedEdit[], disk = base, path = 'game.tsx', isOwn = true } = {},
) {
  const trees = new Map();
  const treeOf = (text: string) => trees.get(text) ?? trees.set(text, parseTree(path, text)).get(text);
  const whyNot = (tree: any, unit: any, op: any) => whyNotChanged(tree, unit, op, () => []);
  const planned = planVersion({ path, base, isOwn, treeOf, whyNot }, { hash: '', saved, wanted }, disk);
  planned.verify();
  return { text: planned.text, edits: Object.values(planned.edits) };
}
