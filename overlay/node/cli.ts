#!/usr/bin/env node
import { Readable } from 'node:stream';
import { runCommand } from './command.js';

const { stdout, stderr, code } = runCommand(process.argv.slice(2));
process.exitCode = code;
// A reader that stops early, as `head` does, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});
Readable.from(stdout).pipe(process.stdout);
process.stderr.write(stderr);
