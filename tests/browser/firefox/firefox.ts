import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Readable } from 'node:stream';
import { launch } from 'puppeteer-core';

const { DISPLAY, WAYLAND_DISPLAY, PATH = '', PROGRAMFILES = '', SCRIM_FIREFOX } = process.env;
const onPath = (...commands: string[]) =>
  commands.flatMap((command) => PATH.split(delimiter).map((folder) => join(folder, command)));

const executablePath =
  SCRIM_FIREFOX ??
  [
    ...onPath('firefox-esr', 'firefox'),
    '/Applications/Firefox.app/Contents/MacOS/firefox',
    join(PROGRAMFILES, 'Mozilla Firefox/firefox.exe'),
  ].find((path) => existsSync(path));
/** On Linux, Firefox has WebGL only on a display. A virtual one also keeps the user's own mouse out of the test. */
const xvfb = process.platform === 'linux' ? onPath('Xvfb').find((path) => existsSync(path)) : undefined;

/** Why the tests cannot run on this machine, if they cannot. */
export function whyNoFirefox() {
  if (!executablePath) return 'there is no Firefox. Install one, or set SCRIM_FIREFOX to its executable';
  const hasDisplay = process.platform !== 'linux' || (xvfb ?? DISPLAY ?? WAYLAND_DISPLAY);
  return hasDisplay ? undefined : 'Firefox has no display. Install Xvfb';
}

/** Starts the installed Firefox. Playwright drives only a build of its own, so this goes through Puppeteer. */
export async function launchFirefox(viewport: { width: number; height: number }) {
  const screen =
    xvfb && spawn(xvfb, ['-displayfd', '3', '-nolisten', 'tcp'], { stdio: ['ignore', 'ignore', 'ignore', 'pipe'] });
  try {
    const display = screen && `:${String(await once(screen.stdio[3] as Readable, 'data')).trim()}`;
    const browser = await launch({
      browser: 'firefox',
      executablePath,
      headless: false,
      defaultViewport: viewport,
      env: { ...process.env, ...(display && { DISPLAY: display, WAYLAND_DISPLAY: undefined }) },
      // Firefox distrusts software graphics.
      extraPrefsFirefox: { 'webgl.force-enabled': true },
    });
    return { browser, close: () => browser.close().finally(() => screen && screen.kill()) };
  } catch (error) {
    if (screen) screen.kill();
    throw error;
  }
}
