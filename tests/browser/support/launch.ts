import { chromium } from 'playwright-core';
import { findBrowser } from './find-browser.js';

export function launchBrowser(args: string[] = []) {
  return chromium.launch({
    executablePath: findBrowser(),
    args: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-quic', ...args],
  });
}
