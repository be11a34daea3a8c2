import { parseArgs } from 'node:util';
import { messageOf } from '../../src/world/values.js';
import { jsonReport, textReport } from './check-report.js';
import { checkFiles } from './check.js';
import { DEV_HELP, parseDevArguments } from './dev/arguments.js';
import type { DevOptions } from './dev/options.js';

const CHECK_HELP = `Usage: three-scrim check [--json] [--strict] FILE...

Prints each map's entities by kind, and its problems as file:line: message.
Reads .world (with its side files), .cfg, CustomPortals.txt, .json, .jsonc, .gltf and .glb.

  --json      print [{ file, entities, problems }], with each entity's fields
  --strict    count warnings as errors
  -h, --help  print this

Exits with 1 if a file has an error, and with 2 if the command is wrong.
`;

/** What a run of the command line prints, and its exit code. */
export interface Outcome {
  /** In pieces, each made when it is asked for. */
  readonly stdout: Iterable<string>;
  readonly stderr: string;
  readonly code: number;
  /** The server that is to be started. */
  readonly dev?: DevOptions;
}

/** Runs `three-scrim` with these arguments, up to where a server would start. */
export function runCommand(args: string[]): Outcome {
  const at = args.findIndex((arg) => !arg.startsWith('-'));
  const [command, rest] = [args[at], args.filter((_, index) => index !== at)];
  const help = command === 'dev' ? DEV_HELP : command === 'check' ? CHECK_HELP : `${DEV_HELP}\n${CHECK_HELP}`;
  const misuse = (why: string): Outcome => ({ stdout: [], stderr: `three-scrim: ${why}\n\n${help}`, code: 2 });
  if (args.includes('--help') || args.includes('-h')) return { stdout: [help], stderr: '', code: 0 };
  if (command !== 'dev' && command !== 'check') {
    return misuse(command === undefined ? 'name a command' : `there is no command "${command}"`);
  }
  let parsed;
  try {
    if (command === 'dev') return { stdout: [], stderr: '', code: 0, dev: parseDevArguments(rest) };
    const options = { json: { type: 'boolean' }, strict: { type: 'boolean' } } as const;
    parsed = parseArgs({ args: rest, options, allowPositionals: true });
  } catch (error) {
    return misuse(messageOf(error).split('. ')[0]!);
  }
  if (parsed.positionals.length === 0) return misuse('name at least one file');

  const { json, strict } = parsed.values;
  const results = checkFiles(parsed.positionals);
  const hasFailed = results.some(({ problems }) => problems.some(({ warning }) => strict ?? !warning));
  const stdout = json ? jsonReport(results) : textReport(results);
  return { stdout, stderr: '', code: hasFailed ? 1 : 0 };
}
