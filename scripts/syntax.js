// What the build's plugins share for reading and editing code.

/** Calls `enter` with each node of a syntax tree and its parent. It passes over a node's children if that gives false. */
export function walk(node, enter, parent) {
  if (enter(node, parent) === false) return;
  for (const key in node) {
    const value = node[key];
    for (const child of Array.isArray(value) ? value : [value]) if (child?.type) walk(child, enter, node);
  }
}

/** The code with each edit's range replaced by its text, or by nothing. Ranges must not overlap. */
export function withEdits(code, edits) {
  let [result, at] = ['', 0];
  for (const { start, end, text = '' } of edits.toSorted((a, b) => a.start - b.start)) {
    result += code.slice(at, start) + text;
    at = end;
  }
  return result + code.slice(at);
}
