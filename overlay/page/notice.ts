const SHOWN_MS = 6000;

/** Says something in plain HTML, for when the overlay itself cannot be drawn. */
export function showNotice(message: string, signal: AbortSignal): void {
  const notice = Object.assign(document.createElement('div'), { textContent: message, role: 'alert' });
  notice.style.cssText =
    'all: initial; position: fixed; left: 16px; bottom: 16px; z-index: 2147483647; padding: 8px 12px; ' +
    'border-radius: 6px; background: #23262e; color: #ff9494; font: 13px system-ui, sans-serif; pointer-events: none';
  document.body.append(notice);
  const timer = setTimeout(() => notice.remove(), SHOWN_MS);
  signal.addEventListener('abort', () => {
    clearTimeout(timer);
    notice.remove();
  });
}
