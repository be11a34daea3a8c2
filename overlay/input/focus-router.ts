import { capture, type InputHost } from './routing.js';

/** Hides from the game that the focus moves to the overlay and back, since many games pause on `blur`. */
export function routeFocus(host: InputHost, signal: AbortSignal): void {
  const { stage, textEntry } = host;
  const isInOverlay = (target: EventTarget | null): boolean => target instanceof Node && stage.host.contains(target);
  /** The element of the page that was not told that it lost the focus. */
  let unaware: EventTarget | null = null;

  capture(host, signal, ['blur', 'focusout'], (event) => {
    if (isInOverlay(event.target)) {
      if (event.type === 'blur') textEntry.blurred(event.target);
    } else if (isInOverlay(event.relatedTarget)) unaware = event.target;
    else return;
    event.stopImmediatePropagation();
  });

  capture(host, signal, ['focus', 'focusin'], (event) => {
    const isReturning = event.target === unaware && isInOverlay(event.relatedTarget);
    if (isReturning || isInOverlay(event.target)) event.stopImmediatePropagation();
  });
}
