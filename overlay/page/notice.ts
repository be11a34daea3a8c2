const SHOWN_MS = 6000;
const COLORS = { error: '#ff9494', info: '#e6e9ef' } as const;

/**
 * Shows a message in plain HTML, for when the overlay itself cannot be drawn, and returns the function that removes it.
 * An error also goes by itself after a few seconds.
 */
export function showNotice(message: string, tone: keyof typeof COLORS): () => void {
  const notice = Object.assign(document.createElement('div'), { textContent: message, role: 'alert' });
  notice.style.cssText =
    'all: initial; position: fixed; left: 16px; bottom: 16px; max-width: min(560px, 100vw - 56px); z-index: 2147483647; ' +
    `padding: 8px 12px; border-radius: 6px; background: #23262e; color: ${COLORS[tone]}; ` +
    'font: 13px/1.4 system-ui, sans-serif; pointer-events: none';
  (document.body ?? document.documentElement).append(notice);
  // As a popover it is in the top layer, above a menu that is fullscreen or a modal dialog.
  if ('showPopover' in notice) Object.assign(notice, { popover: 'manual' }).showPopover();
  const timer = tone === 'error' ? setTimeout(() => notice.remove(), SHOWN_MS) : undefined;
  return () => {
    clearTimeout(timer);
    notice.remove();
  };
}
