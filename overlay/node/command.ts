import { parseArgs } from 'node:util';
import { messageOf } from '../../src/world/values.js';
import { jsonReport, textReport } from './check-report.js';
import { checkFiles } from './check.js';

const HELP = `Usage: three-scrim check [--json] [--strict] FILE...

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
}

/** Runs `three-scrim` with these arguments. */
export function runCommand(args: string[]): Outcome {
  const misuse = (why: string): Outcome => ({ stdout: [], stderr: `three-scrim: ${why}\n\n${HELP}`, code: 2 });
  const options = {
    json: { type: 'boolean' },
    strict: { type: 'boolean' },
    help: { type: 'boolean', short: 'h' },
  } as const;
  let parsed;
  try {
    parsed = parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    return misuse(messageOf(error).split('. ')[0]!);
  }
  const [command, ...patterns] = parsed.positionals;
  const { json, strict, help } = parsed.values;
  if (help) return { stdout: [HELP], stderr: '', code: 0 };
  if (command !== 'check') return misuse(command === undefined ? 'name a command' : `there is no command "${command}"`);
  if (patterns.length === 0) return misuse('name at least one file');

  const results = checkFiles(patterns);
  const hasFailed = results.some(({ problems }) => problems.some(({ warning }) => strict ?? !warning));
  const stdout = json ? jsonReport(results) : textReport(results);
  return { stdout, stderr: '', code: hasFailed ? 1 : 0 };
}
