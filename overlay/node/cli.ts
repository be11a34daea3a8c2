#!/usr/bin/env node
import { Readable } from 'node:stream';
import { runCommand } from './command.js';
import { DevError } from './dev/options.js';

const { stdout, stderr, code, dev } = runCommand(process.argv.slice(2));
process.exitCode = code;
// A reader that stops early, as `head` does, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});
Readable.from(stdout).pipe(process.stdout);
process.stderr.write(stderr);

if (dev) {
  // Only this command needs the servers and their libraries.
  const { startDev } = await import('./dev/index.js');
  await startDev(dev, console.log).catch((error: unknown) => {
    if (!(error instanceof DevError)) throw error;
    console.error(`three-scrim: ${error.message}`);
    // A plugin of the game's may have left a watcher running.
    process.exit(1);
  });
}
