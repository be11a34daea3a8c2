import launch from 'launch-editor';
import type { Span } from '../../../src/world/text/splices.js';
import { Matcher } from './match.js';
import type { SourceFile } from './source-file.js';
import { nodeAt } from './tree.js';

/** An editor that starts well says nothing, so a failure is waited for only this long. */
const FAILURE_WAIT_MS = 300;

/** Shows a span of a version in the user's text editor, at the line where that code is now. */
export function openInEditor(file: SourceFile, version: string, span: Span): Promise<void> {
  const disk = file.disk()?.text;
  if (disk === undefined) throw new Error(`${file.path} is no longer on disk`);
  const start = disk === version ? span.start : startOnDisk(file, version, disk, span);
  const lines = (start === undefined ? version.slice(0, span.start) : disk.slice(0, start)).split('\n');
  return new Promise((resolve, reject) => {
    setTimeout(resolve, FAILURE_WAIT_MS);
    launch(`${file.real}:${lines.length}:${lines.at(-1)!.length + 1}`, (_, why) => {
      reject(
        new Error(`${why ?? 'No running editor was found.'} Start the server with LAUNCH_EDITOR set, as to "code"`),
      );
    });
  });
}

function startOnDisk({ treeOf }: SourceFile, version: string, disk: string, span: Span): number | undefined {
  try {
    const node = nodeAt(treeOf(version), span);
    return node && new Matcher(treeOf(version), treeOf(disk)).find(node)?.node.start;
  } catch {
    // While the file does not parse, the old line is the best that is known.
    return undefined;
  }
}
