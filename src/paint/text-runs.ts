const graphemes = new Intl.Segmenter(undefined, { granularity: 'grapheme' });

const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
const LETTER = /\p{L}/u;
const EMOJI = /\p{Extended_Pictographic}|\p{Regional_Indicator}|\u20e3/u;
/** Scripts whose letters look the same whatever stands beside them. */
const UNJOINED =
  /^[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Common}]/u;
/** Makes the browser treat a run as right to left, whatever it begins with. */
const RIGHT_TO_LEFT_ISOLATE = '\u2067';
/** In UTF-16 units. A run ends at the next space after the first, and at the second regardless, to fit the atlas. */
const SOFT_RUN_LENGTH = 16;
const HARD_RUN_LENGTH = 48;

interface Stretch {
  readonly rightToLeft: boolean;
  readonly clusters: string[];
}

/** What a reader takes for single characters. */
export function splitGraphemes(text: string): string[] {
  return Array.from(graphemes.segment(text), ({ segment }) => segment);
}

/**
 * Cuts a line into the runs that are drawn as one bitmap each, in left-to-right screen order. Letters that stand
 * alone are a run each, so that the atlas can share them. Scripts that join or reorder stay together, and the browser
 * shapes them.
 */
export function textRuns(text: string): string[] {
  const clusters = splitGraphemes(text);
  const strong = clusters.map((cluster) => (LETTER.test(cluster) ? RIGHT_TO_LEFT.test(cluster) : undefined));
  const base = strong.find((direction) => direction !== undefined) ?? false;
  const stretches: Stretch[] = [];
  let before = base;
  let next = -1;

  clusters.forEach((cluster, index) => {
    if (next < index) for (next = index; next < strong.length && strong[next] === undefined;) next++;
    // Spaces and punctuation go with their neighbours where those agree, and else with the line. Digits follow on.
    const between = before === (strong[next] ?? base) || /\d/.test(cluster) ? before : base;
    const rightToLeft = strong[index] ?? between;
    before = strong[index] ?? before;
    if (stretches.at(-1)?.rightToLeft !== rightToLeft) stretches.push({ rightToLeft, clusters: [] });
    stretches.at(-1)!.clusters.push(cluster);
  });

  return (base ? stretches.reverse() : stretches).flatMap(runsOf);
}

function runsOf({ rightToLeft, clusters }: Stretch): string[] {
  const runs: string[] = [];
  let isOpen = false;
  for (const cluster of clusters) {
    // An emoji keeps its own colours, so it cannot share a bitmap with letters that are tinted.
    const joins = !EMOJI.test(cluster) && (rightToLeft || !UNJOINED.test(cluster));
    if (joins && isOpen) runs[runs.length - 1] += cluster;
    else runs.push(rightToLeft ? RIGHT_TO_LEFT_ISOLATE + cluster : cluster);
    isOpen = joins && runs.at(-1)!.length < (cluster === ' ' ? SOFT_RUN_LENGTH : HARD_RUN_LENGTH);
  }
  return rightToLeft ? runs.reverse() : runs;
}
