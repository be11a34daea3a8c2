import type { PointerInput } from '../../src/ui/pointer.js';
import { TouchGestures } from './touch-gestures.js';
import { realLockElement } from './pointer-lock.js';
import { capture, isEditable, modifiersOf, type InputHost } from './routing.js';

const WHEEL_LINE_PX = 20;

/** Gives each gesture to the game or to the overlay, from its press to the click that ends it. */
export function routePointer(host: InputHost, signal: AbortSignal): void {
  const { gui, stage, gameInput, textEntry } = host;
  const { pointer, layers } = gui.cx;
  /** The pointer whose gesture the GUI has. Other touches on the overlay are only kept from the game. */
  let gesture: number | undefined;
  const ownPointers = new Set<number>();
  const touches = new TouchGestures(gui);
  let isHovering = false;

  function inputOf(event: MouseEvent): PointerInput {
    const { pointerType } = event as Partial<PointerEvent>;
    const type = pointerType === 'touch' || pointerType === 'pen' ? pointerType : 'mouse';
    return { x: event.clientX - stage.left, y: event.clientY - stage.top, type, ...modifiersOf(event) };
  }

  function isOverOverlay(event: MouseEvent): boolean {
    if (realLockElement()) return host.isEditing;
    if (!stage.contains(event.clientX, event.clientY)) return false;
    if (layers.boxAt(event.clientX - stage.left, event.clientY - stage.top)) return true;
    // Beside a fullscreen canvas the overlay is inert, and no event has it as its target.
    const { target } = event;
    return (
      host.isEditing &&
      (target === host.gameCanvas() || stage.host.contains(target as Node) || document.fullscreenElement !== null)
    );
  }

  function release(input: PointerInput): void {
    gesture = undefined;
    gui.events.release(input);
    host.afterInput();
  }

  capture(host, signal, ['pointerdown'], (event) => {
    host.finishOpening();
    const isInField = textEntry.owns(event.target);
    gameInput.blocksMouse = isInField || isOverOverlay(event);
    if (!gameInput.blocksMouse) {
      ownPointers.delete(event.pointerId);
      gameInput.heldPointers.set(event.pointerId, event);
      if (gui.cx.focus.root || gui.cx.typing.box) gui.events.endInput();
      return host.afterInput();
    }
    event.stopImmediatePropagation();
    ownPointers.add(event.pointerId);
    if (touches.press(event.pointerId, inputOf(event), event.timeStamp, event.isPrimary)) return host.afterInput();
    if (isInField || (gesture !== undefined && gesture !== event.pointerId && !event.isPrimary)) return;

    gesture = event.pointerId;
    if (event.isTrusted) tryCapture(stage.host, gesture);
    if (isEditable(document.activeElement) && !textEntry.owns(document.activeElement)) document.activeElement.blur();
    window.focus();
    gui.events.press(inputOf(event), event.button, event.timeStamp);
    host.afterInput();
  });

  capture(host, signal, ['pointermove'], (event) => {
    const id = event.pointerId;
    // The release happened where the page could not see it.
    if (event.buttons === 0 && id === gesture) release(pointer);
    if (event.buttons === 0) ownPointers.delete(id);
    isHovering = ownPointers.has(id) || (!gameInput.heldPointers.has(id) && isOverOverlay(event));
    if (isHovering) event.stopImmediatePropagation();
    if (touches.move(id, inputOf(event)) || (gesture !== undefined && gesture !== id)) return;
    if (isHovering && !realLockElement()) pointer.move(inputOf(event));
    else pointer.isPresent = false;
  });

  capture(host, signal, ['pointerup', 'pointercancel'], (event) => {
    const wasHeldInGame = gameInput.heldPointers.delete(event.pointerId);
    if (ownPointers.delete(event.pointerId) || (!wasHeldInGame && gameInput.blocksMouse))
      event.stopImmediatePropagation();
    if (touches.release(event.pointerId)) gesture = undefined;
    if (event.pointerId !== gesture) return;
    if (event.type === 'pointerup') return release(inputOf(event));
    gesture = undefined;
    gui.events.cancelGesture();
    pointer.cancel();
  });

  capture(host, signal, ['mousedown', 'mouseup', 'click', 'dblclick', 'auxclick', 'contextmenu'], (event) => {
    // A click whose `detail` is 0 comes from the keyboard or from a script.
    if (gameInput.blocksMouse && event.isTrusted && (event.detail > 0 || event.type !== 'click')) {
      event.stopImmediatePropagation();
      if (!textEntry.owns(event.target)) event.preventDefault();
    } else if (event.type === 'mousedown') gameInput.heldButtons.set(event.button, event);
    else if (event.type === 'mouseup') gameInput.heldButtons.delete(event.button);
  });

  capture(host, signal, ['mousemove'], (event) => isHovering && event.stopImmediatePropagation());
  capture(host, signal, ['touchstart', 'touchmove', 'touchend', 'touchcancel'], (event) => {
    if (stage.host.contains(event.target as Node) || (gameInput.blocksMouse && gameInput.heldPointers.size === 0))
      event.stopImmediatePropagation();
  });

  capture(host, signal, ['wheel'], (event) => {
    if (!isOverOverlay(event)) return;
    event.stopImmediatePropagation();
    if (textEntry.owns(event.target) && gui.cx.typing.isMultiline) return;
    event.preventDefault();
    const scale = event.deltaMode === 0 ? 1 : event.deltaMode === 1 ? WHEEL_LINE_PX : stage.height;
    gui.events.wheel(inputOf(event), event.deltaX * scale, event.deltaY * scale);
  });

  capture(host, signal, ['pointerout'], (event) => {
    if (!event.relatedTarget && gesture === undefined) pointer.isPresent = false;
  });
  capture(host, signal, ['blur'], (event) => event.target === window && gesture !== undefined && release(pointer));
}

/** Browsers refuse a capture while a pointer lock is held or pending. The gesture then works only inside the window. */
function tryCapture(element: Element, pointerId: number): void {
  try {
    element.setPointerCapture(pointerId);
  } catch (error) {
    if (!(error instanceof DOMException)) throw error;
  }
}
