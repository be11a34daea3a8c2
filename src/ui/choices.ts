/** A value to choose, on its own or with the text to show for it. */
export type Choice<Value> = Value | { readonly label: string; readonly value: Value };

function isLabelled<Value>(choice: Choice<Value>): choice is { label: string; value: Value } {
  return typeof choice === 'object' && choice !== null && 'label' in choice && 'value' in choice;
}

/** The value of a choice. */
export function valueOf<Value>(choice: Choice<Value>): Value {
  return isLabelled(choice) ? choice.value : (choice as Value);
}

/** The text to show for a choice. */
export function labelOf<Value>(choice: Choice<Value>): string {
  return isLabelled(choice) ? choice.label : String(choice as string | number);
}

/** The place of a value among the choices, or -1. */
export function indexOf<Value>(choices: readonly Choice<Value>[], value: Value): number {
  for (let index = 0; index < choices.length; index++) if (Object.is(valueOf(choices[index]!), value)) return index;
  return -1;
}
