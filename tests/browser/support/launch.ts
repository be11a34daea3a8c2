import { chromium } from 'playwright-core';
import { findBrowser } from './find-browser.js';

function launchOptions(args: string[] = []) {
  return {
    executablePath: findBrowser(),
    args: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-quic', ...args],
  };
}

export function launchBrowser(args: string[] = []) {
  return chromium.launch(launchOptions(args));
}

/** Joins the browser that `setup` started. */
export function joinBrowser() {
  return chromium.connect(process.env.SCRIM_BROWSER_SERVER!);
}

/** Vitest's global set-up: starts the browser that the test files share, and fails the run where there is none. */
export async function setup() {
  const server = await chromium.launchServer({ ...launchOptions(), host: '127.0.0.1' });
  process.env.SCRIM_BROWSER_SERVER = server.wsEndpoint();
  return () => server.close();
}
