import type { Problem } from '../types.js';
import { lineFinder } from './splices.js';

/** Notes a problem at an offset of the text. */
export type Report = (offset: number, message: string, warning?: boolean) => void;

/** The problems of one file. */
export interface ProblemList {
  readonly report: Report;
  readonly lineAt: (offset: number) => number;
  /** In the order of their lines. */
  readonly all: () => Problem[];
}

/** The most problems that are listed for one file. */
export const MAX_PROBLEMS = 1000;

/** Collects the problems of a text, up to a number that nobody would read past. */
export function problemList(text: string): ProblemList {
  const lineAt = lineFinder(text);
  const problems: Problem[] = [];
  return {
    lineAt,
    report(offset, message, warning) {
      if (problems.length > MAX_PROBLEMS) return;
      const line = lineAt(offset);
      if (problems.length === MAX_PROBLEMS) problems.push({ line, message: 'there are more problems than are listed' });
      else problems.push(warning ? { line, message, warning } : { line, message });
    },
    all: () => problems.sort((a, b) => a.line - b.line),
  };
}
