import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge', 'brave'];

function usualPlaces() {
  const { PATH = '', PROGRAMFILES, LOCALAPPDATA, 'PROGRAMFILES(X86)': programFilesX86 } = process.env;
  const windowsRoots = [PROGRAMFILES, programFilesX86, LOCALAPPDATA].filter((root) => root !== undefined);
  return [
    ...COMMANDS.flatMap((command) => PATH.split(delimiter).map((folder) => join(folder, command))),
    ...['Google Chrome', 'Chromium', 'Microsoft Edge', 'Brave Browser'].map(
      (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
    ),
    ...windowsRoots.flatMap((root) => [
      join(root, 'Google/Chrome/Application/chrome.exe'),
      join(root, 'Microsoft/Edge/Application/msedge.exe'),
    ]),
    '/snap/bin/chromium',
    '/opt/google/chrome/chrome',
    chromium.executablePath(),
  ];
}

/** The path of a Chromium-family browser: SCRIM_BROWSER, PATH, the usual places, or one installed now. */
export function findBrowser() {
  const setting = process.env.SCRIM_BROWSER;
  if (setting) {
    if (existsSync(setting)) return setting;
    throw new Error(`SCRIM_BROWSER is "${setting}", but no such file exists. Set it to a browser's executable.`);
  }
  const found = usualPlaces().find((path) => existsSync(path));
  if (found) return found;

  console.log('No Chromium-family browser found. Installing one…');
  spawnSync('npx playwright-core install chromium', { stdio: 'inherit', shell: true });
  if (existsSync(chromium.executablePath())) return chromium.executablePath();
  throw new Error(
    'The browser tests need Chrome, Chromium, Edge or Brave, and downloading one failed. ' +
      'Install one (Debian: sudo apt-get install chromium; macOS: brew install --cask google-chrome), ' +
      'or set SCRIM_BROWSER to its executable.',
  );
}
