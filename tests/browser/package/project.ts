// Makes projects outside the checkout, and uses them only through npm and their own command lines.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify, stripVTControlCharacters } from 'node:util';
import { onTestFinished } from 'vitest';
import { projectRoot } from '../support/server.js';

/** A user's shell has none of what npm, git hooks and the test runner set for this process. */
const env = Object.fromEntries(
  Object.entries({ ...process.env, npm_config_prefer_offline: 'true' }).filter(
    ([name]) =>
      !/^(npm_(package|lifecycle|config_local_prefix)|GIT_(DIR|INDEX|WORK)|VITEST|SCRIM_BUNDLE|NODE_ENV$)/.test(name),
  ),
);

export const manifest = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8'));
const locked = JSON.parse(readFileSync(join(projectRoot, 'package-lock.json'), 'utf8')).packages;

/** A package at the version that this checkout has, so that a new release cannot fail the test. */
export const pinned = (name: string) => `${name}@${locked[`node_modules/${name}`].version}`;
/** A peer at the oldest version that the package admits. */
export const oldest = (name: string) => `${name}@${manifest.peerDependencies[name].replace('>=', '')}`;

export async function run(cwd: string, command: string, ...args: string[]) {
  const done = promisify(execFile)(command, args, { cwd, env });
  const { stdout } = await done.catch((error) => {
    throw new Error(`${error.message}${error.stdout}`);
  });
  return stdout;
}

/** Commits the source as it is now, with no build in it, to a repository of its own. */
export async function copyRepository(folder: string) {
  const listed = await run(projectRoot, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const name of listed.split('\0')) {
    if (name && existsSync(join(projectRoot, name))) cpSync(join(projectRoot, name), join(folder, name));
  }
  await run(folder, 'git', 'init');
  await run(folder, 'git', 'add', '.');
  const settings = ['user.name=Test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
  await run(folder, 'git', ...settings.flatMap((setting) => ['-c', setting]), 'commit', '-m', 'Source');
}

/** Runs `npm pack` in such a copy, and gives the tarball's path. */
export async function pack(folder: string) {
  symlinkSync(join(projectRoot, 'node_modules'), join(folder, 'node_modules'), 'junction');
  await run(folder, 'npm', 'pack');
  return join(folder, `${manifest.name}-${manifest.version}.tgz`);
}

export function writeFiles(folder: string, files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** Writes a project's files, and installs packages there without forcing anything. */
export async function install(folder: string, files: Record<string, string>, ...packages: string[]) {
  await run(writeFiles(folder, files), 'npm', 'install', '--save-dev', '--no-audit', '--no-fund', ...packages);
}

export async function makeGame(folder: string, ...packages: string[]) {
  cpSync(join(import.meta.dirname, 'game'), folder, { recursive: true });
  await install(folder, { 'package.json': JSON.stringify({ private: true, type: 'module' }) }, ...packages);
}

/** Starts a script that prints its URL, and ends it with the test. */
export function startServer(cwd: string, ...args: string[]) {
  return startProgram(cwd, process.execPath, ...args);
}

/** The same for any program. It gets a process group, since `npx` leaves its child running when it is ended. */
export async function startProgram(cwd: string, command: string, ...args: string[]) {
  const isGroup = process.platform !== 'win32';
  // What the program keeps in the temporary folder goes when the run ends.
  const child = spawn(command, args, { cwd, env: { ...env, TMPDIR: process.env.SCRIM_RELEASE }, detached: isGroup });
  const exited = once(child, 'exit');
  onTestFinished(async () => {
    if (child.exitCode === null) process.kill(isGroup ? -child.pid! : child.pid!);
    await exited;
  });
  let log = '';
  const url = await new Promise<string>((resolve, reject) => {
    const hear = (chunk: Buffer) => {
      log += stripVTControlCharacters(String(chunk));
      const [found] = /http:\/\/127\S+/.exec(log) ?? [];
      if (found) resolve(found);
    };
    child.stdout.on('data', hear);
    child.stderr.on('data', hear);
    void exited.then(() => reject(new Error(`The server ended:\n${log}`)));
  });
  return { url, log: () => log };
}

/** The names and contents of all files under a folder. */
export function filesIn(folder: string) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return Object.fromEntries(files.map(({ parentPath, name }) => [name, readFileSync(join(parentPath, name), 'utf8')]));
}
