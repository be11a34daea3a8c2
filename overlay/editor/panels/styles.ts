/** The look of the editor's own panels, in the themes' variables. */
export const STYLES = `
row.toolbar { gap: 4px }
.toolbar menu-bar, .toolbar > row, .toolbar > field { width: fit }
.toolbar icon-button { min-width: 26px; min-height: 24px; icon-size: 15px }
row.tool-group { gap: 1px }
.toolbar menu.drop-down { min-width: 14px; padding: 0; icon-size: 11px; color: var(--text-muted) }
row.modes { gap: 1px; padding: 1px; background: var(--control); border-radius: var(--radius) }
.toolbar .modes button { min-height: 22px; background: none; border-color: none; color: var(--text-muted) }
.toolbar .modes button:hover { color: var(--text) }
.toolbar .modes button:checked { background: var(--segment); color: var(--segment-text) }
.toolbar button.unapplied { color: var(--warning) }
column.popover { width: 230px; padding: 5px }

item.dimmed > text { opacity: 0.5 }
item.drop-target { outline: 1px var(--accent); background: var(--accent-soft) }
icon-button.row-button { min-width: 18px; min-height: 18px }
button.palette-item { min-height: 26px; text-align: left }

row.inspector-title { min-height: 20px }
label.note { font-size: 10.5px; icon-size: 11px; gap: 4px; padding: 0 0 3px }
label.home, button.home { font-size: 10.5px; icon-size: 11px; gap: 4px; padding: 0 0 2px; min-height: 16px }
label.home { color: var(--text-muted) }
label.home.warning { color: var(--warning) }
button.home, button.home:hover { background: none; border-color: none; font-weight: 400; text-align: left; color: var(--accent-text) }
button.home:hover { color: var(--text) }

list.constants > list-row, row.constants { gap: 5px; align-items: center }
list.constants { padding-right: 6px }
label.constant-name { color: var(--text-muted) }
label.constant-name:hover { color: var(--text) }
label.reload-note, label.driven-count { font-size: 9.5px; color: var(--text-faint) }
label.reload-note { color: var(--warning); width: 47px; padding: 0; line-height: 1; text-align: right }
icon-button.star { color: var(--text-faint) }
icon-button.star:checked { background: none; color: var(--warning) }

row.key-columns { gap: 26px; align-items: start }
row.key-line { min-height: 20px; gap: 3px }
`;

/** What is added in a small view, where the dock is narrower. */
export const NARROW_STYLES = 'title-bar tab { padding: 0 4px }';
