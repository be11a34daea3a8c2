/** A key with its modifiers, as a US keyboard would report it, which is how bindings are written. */
export interface Chord {
  readonly key: string;
  readonly code: string;
  readonly keyCode: number;
  readonly shiftKey: boolean;
  readonly ctrlKey: boolean;
  readonly altKey: boolean;
  readonly metaKey: boolean;
}

/** The symbol keys of a US keyboard by their `code`: the plain character, and then the one with Shift. */
const US_KEYS: Readonly<Record<string, string>> = {
  Backquote: '`~',
  Minus: '-_',
  Equal: '=+',
  BracketLeft: '[{',
  BracketRight: ']}',
  Backslash: '\\|',
  Semicolon: ';:',
  Quote: `'"`,
  Comma: ',<',
  Period: '.>',
  Slash: '/?',
  ...Object.fromEntries(Array.from(')!@#$%^&*(', (shifted, digit) => [`Digit${digit}`, digit + shifted])),
};
/** Cyrillic, Greek, Arabic and the like, whose layouts have letters in place of most symbols. */
const OTHER_SCRIPT = /^(?!\p{Script=Latin})\p{L}$/u;

/** The plain US key that a symbol or digit is on, and whether it takes Shift there. */
export function usKeyOf(character: string): { key: string; shiftKey: boolean } | undefined {
  const pair = character.length === 1 ? Object.values(US_KEYS).find((each) => each.includes(character)) : undefined;
  return pair === undefined ? undefined : { key: pair[0]!, shiftKey: pair[1] === character };
}

/**
 * The chords that a key press may stand for, best first. A key goes by the character that it types, whatever modifiers
 * the layout needs for that. Its place on the keyboard counts only where the character is of no use.
 */
export function chordsOf({ key, code, keyCode, shiftKey, ctrlKey, altKey, metaKey }: Chord): Chord[] {
  const pressed = { shiftKey, ctrlKey, altKey, metaKey };
  const isNamed = key.length > 1 && key !== 'Dead';
  if (code !== 'Backquote' && (isNamed || /^[a-z ]$/i.test(key) || code.startsWith('Numpad')))
    return [{ key, code, keyCode, ...pressed }];

  const chords: Chord[] = [];
  const add = (character: string, modifiers: Partial<Chord>): void => {
    chords.push({ key: character, code: '', keyCode: 0, ...pressed, ...modifiers });
  };
  const typed = usKeyOf(key);
  if (typed) {
    // Where the character is not in its US place, Shift and AltGr (Ctrl and Alt on Windows) were needed to type it.
    const isMoved = US_KEYS[code]?.[Number(shiftKey)] !== key;
    if (/\d/.test(key)) add(key, {});
    add(typed.key, { shiftKey: typed.shiftKey, ...(isMoved && altKey && { altKey: false, ctrlKey: false }) });
  }
  // The key left of 1 toggles on every layout, though it is often a dead key. French layouts have digits under Shift.
  const goesByPlace = code === 'Backquote' || code.startsWith('Digit') || OTHER_SCRIPT.test(key);
  if (goesByPlace && Object.hasOwn(US_KEYS, code)) add(US_KEYS[code]![0]!, {});
  else if (!typed && /^Key[A-Z]$/.test(code)) add(code.slice(3).toLowerCase(), {});
  return chords;
}
