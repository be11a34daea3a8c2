/** Sizes for fingers. The theme and the user's own sheet come after it. */
export const TOUCH_STYLES = `
:root { --font-size: 13px; --control-height: 32px; --row-height: 34px; --gap: 5px; icon-size: 15px }
title-bar, title-bar tab { min-height: 36px }
title-bar icon-button, icon-button.row-button { min-width: 30px; min-height: 30px; icon-size: 14px }
bar.top .toolbar icon-button, bar.top .toolbar menu { min-width: 34px; min-height: 34px }
bar.top .toolbar menu.drop-down { min-width: 26px }
bar.top .toolbar button, bar.top .toolbar .modes button, window button.palette-item { min-height: 32px }
`;

/** Whether the device's main pointer is a finger. */
export function isTouchDevice(): boolean {
  return typeof matchMedia === 'function' && matchMedia('(pointer: coarse)').matches;
}
