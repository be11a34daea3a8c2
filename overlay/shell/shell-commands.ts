import type { PageShell } from './page-shell.js';

const THEME_LABELS = { dark: 'Dark theme', light: 'Light theme', 'high-contrast': 'High-contrast theme' } as const;

/** Adds the commands that the GUI has even with no editor. */
export function addShellCommands(shell: PageShell): void {
  shell.command({
    id: 'toggle',
    label: 'Open or close Scrim',
    icon: 'x',
    keys: ['`', 'f1'],
    whileTyping: true,
    run: () => shell.toggle(),
  });
  shell.command({
    id: 'reset-windows',
    label: 'Reset the windows',
    icon: 'panels-top-left',
    run() {
      shell.gui.desktop.restore();
      shell.gui.desktop.rearranged(true);
    },
  });
  for (const theme of ['dark', 'light', 'high-contrast'] as const) {
    shell.command({
      id: `theme-${theme}`,
      label: THEME_LABELS[theme],
      icon: 'palette',
      run: () => shell.styles.setTheme(theme, true),
    });
  }
}
