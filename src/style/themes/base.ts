/** The shape of every element. Its colours are variables, which a theme sets. */
export const BASE_SHEET = `
:root {
  --font: Inter, "Inter Variable", system-ui, -apple-system, "Segoe UI", Roboto, "Noto Sans", sans-serif;
  --mono-font: ui-monospace, "SF Mono", "Cascadia Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace;
  --font-size: 11.5px;
  --control-height: 20px;
  --row-height: 22px;
  --label-width: 36%;
  --gap: 3px;
  --radius: 4px;
  --window-radius: 8px;
  color: var(--text);
  font-family: var(--font);
  font-size: var(--font-size);
  line-height: 1.4;
  icon-size: 13px;
}
view { width: grow; height: grow; font-weight: 500 }
docks { gap: 6px }

window, modal {
  background: var(--panel); border: 1px var(--window-border); border-radius: var(--window-radius);
  box-shadow: 0 4px 10px var(--shadow);
}
window.docked { box-shadow: 0 1px 3px var(--shadow) }
window:checked { border-color: var(--window-border-active) }
title-bar {
  width: grow; min-height: 27px; padding: 0 3px; gap: 1px; align-items: center;
  border-bottom: 1px var(--line); border-radius: var(--radius);
}
title-bar:focus-visible { outline: 1px var(--focus) }
title { font-weight: 600; gap: 6px; margin-left: 1px }
title icon { color: var(--text-muted) }
title-bar icon-button { min-width: 20px; min-height: 20px; icon-size: 12px; color: var(--text-faint) }
title-bar icon-button:checked { background: none; color: var(--accent-text) }
title-bar tab { min-height: 26px; padding: 0 7px; margin-bottom: -1px; font-weight: 600 }
content { width: grow; height: grow; padding: 8px 9px; gap: var(--gap) }
notice { width: grow; margin: 0 6px 6px; padding: 6px 8px; gap: 6px; border-radius: var(--radius); background: var(--control) }
notice.error { color: var(--danger) }
notice.warning { color: var(--warning) }
drop-hint { background: var(--accent-soft); border: 2px var(--accent); border-radius: var(--window-radius) }
bar { width: grow; padding: 5px 8px; gap: 3px; align-items: center; background: var(--panel) }
bar.top { border-bottom: 1px var(--window-border) }
bar.bottom { border-top: 1px var(--window-border); padding: 3px 10px }
bar.top > icon-button, bar.top > row > icon-button, bar.top menu { min-width: 26px; min-height: 24px; icon-size: 15px }
bar.top button { min-height: 24px }
scrollbar { min-width: 4px; border-radius: 2px; background: var(--scrollbar) }

row, column, grid, free, scroll { width: grow; gap: var(--gap) }
row, grid { align-items: center }
row { gap: 4px }
bar > row { width: fit }
scroll, list, table { max-height: 240px }
scroll.sized, list.sized, table.sized, table > list { max-height: none }
scroll { padding-right: 8px }
space.across { width: grow }
space.down { height: grow }
separator { width: grow; margin: 4px 0; gap: 8px; align-items: center }
rule { width: grow; height: 1px; background: var(--line) }
separator.upright { width: fit; margin: 0 4px }
separator.upright rule { width: 1px; height: 16px; background: var(--line-strong) }
caption { color: var(--text-muted); font-size: 10.5px; font-weight: 600 }

label { gap: 5px; padding: 2px 0 }
content > label, column > label, body > label, branch > label, page > label, scroll > label, grid > label, list-row > label { width: grow }
.muted { color: var(--text-muted) }
.warning { color: var(--warning) }
.error { color: var(--danger) }
.success { color: var(--success) }
.heading { font-weight: 600; font-size: 12.5px }
.mono { font-family: var(--mono-font); font-size: 11px }
label.key {
  width: fit; padding: 0 5px; font-size: 10.5px; color: var(--text-muted);
  background: var(--control); border: 1px var(--line-strong); border-radius: var(--radius);
}

field { width: grow; min-height: var(--control-height); align-items: center }
field.tall { align-items: start }
name { width: var(--label-width); min-height: var(--control-height); padding-right: 6px; color: var(--text-muted) }
field:hover > name { color: var(--text) }
row > field > name, bar > field > name { width: fit }
row > field.checkbox, bar > field { width: fit }

button, icon-button, menu, combo, number, text-field, text-area, radio-group, checkbox, dial {
  min-height: var(--control-height); border: 1px var(--control-border); border-radius: var(--radius);
  background: var(--control); color: var(--text);
}
combo:hover, number:hover, text-field:hover, text-area:hover, checkbox:hover, dial:hover { background: var(--control-hover) }

button { padding: 0 9px; gap: 5px; text-align: center; font-weight: 500; background: var(--button); border-color: var(--button-border); cursor: pointer }
button:hover { background: var(--button-hover) }
button:active { background: var(--control) }
grid > button { width: grow }
icon-button, menu { min-width: var(--control-height); text-align: center; background: none; border-color: none; color: var(--text-muted); cursor: pointer }
menu { padding: 0 6px; gap: 5px; color: var(--text) }
icon-button:hover, menu:hover, menu:checked, title-bar icon-button:hover { background: var(--hover); color: var(--text) }
icon-button:checked, button:checked { background: var(--accent-soft); color: var(--accent-text) }
button.primary { background: var(--accent); border-color: var(--accent); color: var(--on-accent) }
button.primary:hover { background: var(--accent-hover) }
button.danger { color: var(--danger) }

checkbox { width: 15px; height: 15px; min-height: 0; icon-size: 11px; text-align: center; border-color: var(--line-strong); cursor: pointer }
checkbox:checked { background: var(--accent); border-color: var(--accent); color: var(--on-accent) }
radio-group { width: grow; padding: 1px; gap: 1px }
radio { width: grow; height: grow; padding: 0 5px; text-align: center; border-radius: 3px; color: var(--text-muted); cursor: pointer }
radio:hover { color: var(--text) }
radio:checked { background: var(--segment); color: var(--segment-text) }

number, text-field, text-area, combo { width: grow; padding: 0 5px; gap: 5px }
number { min-width: 30px; cursor: ew-resize }
bar number { min-width: 48px }
text-field, text-area { min-width: 48px; cursor: text }
text-area { padding: 3px 5px }
text-area > text { width: grow }
text-field.empty, text-area.empty, text-field icon { color: var(--text-faint) }
number:checked, text-field:checked, text-area:checked, combo:checked { background: var(--control-typing); border-color: var(--focus) }
vector { width: grow; gap: 3px }
vector > number { min-width: 20px; padding: 0 2px 0 6px; justify-content: center }
number.x axis { background: var(--axis-x) }
number.y axis { background: var(--axis-y) }
number.z axis { background: var(--axis-z) }
number.w axis { background: var(--text-faint) }
axis { width: 2px; height: 10px; margin-left: -6px; border-radius: 1px }

slider { width: grow; min-width: 40px; height: var(--control-height); border-radius: var(--radius); cursor: pointer }
field.slider > number { width: 48px; margin-left: 6px; padding: 0 4px; text-align: right }
rail { min-height: 4px; border-radius: 2px; background: var(--rail) }
slider fill { border-radius: 2px; background: var(--accent) }
knob { min-width: 10px; min-height: 10px; border-radius: 5px; background: var(--knob) }
slider:hover knob, slider:active knob { background: var(--knob-hover) }
dial { width: var(--control-height); margin-right: 4px; border-radius: 20px; color: var(--accent-text); border-color: var(--line-strong); cursor: pointer }

combo { min-width: 60px; padding-right: 3px; align-items: center; cursor: pointer }
combo > text, item > text, menu-item > text, header > text, tree > text { width: grow; gap: 6px }
mark, arrow { width: 14px; text-align: center; icon-size: 12px; color: var(--text-muted) }
detail { color: var(--text-faint); font-size: 10.5px }

swatch { width: 34px; margin-right: 4px; height: var(--control-height); border: 1px var(--line-strong); border-radius: var(--radius); cursor: pointer }
popup.picker { width: 212px; padding: 9px; gap: 9px }
color-square { width: grow; height: 128px; cursor: crosshair }
color-bar { width: grow; height: 10px; cursor: pointer }

section, body, branch, tabs, page { width: grow; gap: var(--gap) }
header, tree { width: grow; min-height: var(--row-height); gap: 3px; align-items: center; border-radius: var(--radius); cursor: pointer }
header { margin-top: 2px; padding: 0 4px; font-weight: 600; background: var(--header) }
header:hover, tree:hover { background: var(--hover) }
header icon, tree icon, item icon { color: var(--text-muted) }
body { padding: 1px 0 5px }
branch { margin-left: 6px; padding-left: 10px; border-left: 1px var(--line) }
tab-bar { width: grow; gap: 2px; margin-bottom: 3px; border-bottom: 1px var(--line) }
tab { min-height: 24px; padding: 0 8px; margin-bottom: -1px; font-weight: 500; color: var(--text-muted); border-bottom: 2px none; cursor: pointer }
tab:hover { color: var(--text) }
tab:checked { color: var(--text); border-color: var(--accent) }

list { width: grow }
list.sized { min-height: 44px }
list-row { width: grow; min-height: var(--row-height); gap: 4px; align-items: center }
item { width: grow; min-height: var(--row-height); padding: 0 6px; gap: 2px; align-items: center; border-radius: var(--radius) }
item > arrow { height: var(--row-height) }
item > detail { margin: 0 2px }
item icon-button { icon-size: 12px }
indent { min-width: 12px }
item:hover, item.next { background: var(--hover) }
popup item:hover { background: none }
popup item.next, popup item.next:hover { background: var(--hover) }
item:checked, popup item:checked, popup item.next:checked { background: var(--accent-soft) }
item:checked > text icon { color: var(--accent-text) }
table { width: grow; border: 1px var(--line); border-radius: var(--radius) }
table > list { height: grow }
table-head, table list-row { width: grow; padding: 0 7px; gap: 6px; align-items: center }
table-head { padding: 3px 7px; border-bottom: 1px var(--line) }
heading { width: grow; color: var(--text-muted); font-weight: 600; font-size: 10.5px }
list-row.odd { background: var(--header) }

popup, tooltip, toast {
  background: var(--popup); border: 1px var(--popup-border); border-radius: 6px; box-shadow: 0 5px 12px var(--shadow);
}
popup { padding: 4px; gap: 3px }
popup.menu { min-width: 150px; gap: 0 }
menu-bar { width: grow; gap: 1px }
menu-item { width: grow; min-height: var(--row-height); padding: 0 6px 0 4px; gap: 6px; align-items: center; border-radius: var(--radius) }
menu-item > detail { margin-left: 18px }
menu-item:hover, menu-item:focus, menu-item:checked { background: var(--accent-soft) }
tooltip { max-width: 280px; padding: 3px 7px; border-radius: var(--radius) }
backdrop { width: grow; height: grow; padding: 16px; align-items: center; justify-content: center; background: var(--backdrop) }
modal { width: 360px; background: var(--popup); border-color: var(--popup-border); box-shadow: 0 10px 24px var(--shadow) }
modal > title-bar { padding: 2px 5px 2px 11px; min-height: 32px }
modal title { width: grow }
modal > content { height: fit; padding: 12px; gap: 6px }
toasts { padding: 24px; gap: 6px; align-items: center }
toast { max-width: 460px; padding: 7px 12px 7px 9px; gap: 8px; color: var(--text) }
toast > mark { width: 16px; height: 16px; icon-size: 15px; color: var(--accent-text) }
toast.success > mark { color: var(--success) }
toast.warning > mark { color: var(--warning) }
toast.error > mark { color: var(--danger) }
toast text { font-weight: 500; color: var(--text) }
toast detail { color: var(--text-muted); font-size: 11px }

progress, plot, histogram, image { width: grow; min-width: 48px; background: var(--control); border: 1px var(--control-border); border-radius: var(--radius) }
progress { height: 16px; text-align: center; font-size: 10.5px }
fill { background: var(--progress) }
plot, histogram { height: 46px; font-size: 10.5px }
series { color: var(--accent-text); background: var(--accent-soft) }
image { height: 64px; padding: 3px; text-align: center; icon-size: 18px; color: var(--text-faint) }
plot.sized, histogram.sized, image.sized { height: grow }
canvas { width: grow; height: 80px }
picture { width: grow; height: grow }

button:focus-visible, icon-button:focus-visible, menu:focus-visible, combo:focus-visible, number:focus-visible,
text-field:focus-visible, text-area:focus-visible, radio:focus-visible, slider:focus-visible, swatch:focus-visible,
header:focus-visible, tree:focus-visible, tab:focus-visible, item:focus-visible, canvas:focus-visible,
color-square:focus-visible, color-bar:focus-visible { outline: 1px var(--focus) }
checkbox:focus-visible, button.primary:focus-visible { outline: 2px var(--text) }
:disabled { opacity: 0.45; cursor: default }
`;
