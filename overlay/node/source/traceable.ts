import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { isProjectFile } from '../loaded-files.js';

const SCRIPT = /\.([cm]?[jt]s|[jt]sx|html?)$/i;
const LIBRARY_PATH =
  /(^|\/)(vendors?|jsm|third[-_]?party|(bower_components|web_modules))\/|[.-]min\.[cm]?js$|\.d\.ts$/i;
/** What three's own builds say, and the libraries that are joined to it by a script tag. */
const LIBRARY_MARK = /Copyright [\d-]+ Three\.js Authors|__THREE_DEVTOOLS__[^]*isWebGLRenderTarget/;
const MINIFIED_LINE_LENGTH = 1000;

/** Whether the file at a real path is the game's own code: inside the project, and neither a library nor Scrim. */
export function isTraceable(project: string, real: string): boolean {
  if (!SCRIPT.test(real) || !isProjectFile(project, real)) return false;
  return !LIBRARY_PATH.test(relative(project, real).replaceAll(sep, '/')) && !isScrim(real);
}

/** Whether a script is a copy of three, or the output of a minifier. */
export function isLibrary(text: string): boolean {
  return (
    text.length > 20_000 && (LIBRARY_MARK.test(text) || text.length / text.split('\n').length > MINIFIED_LINE_LENGTH)
  );
}

// A checkout of Scrim may lie inside the project, or be the project, as it is for the demo.
function isScrim(real: string, folder = dirname(real)): boolean {
  const manifest = join(folder, 'package.json');
  if (!existsSync(manifest)) return dirname(folder) !== folder && isScrim(real, dirname(folder));
  const [top = ''] = relative(folder, real).split(sep);
  return /^(overlay|src|dist)$/.test(top) && /"name":\s*"three-scrim"/.test(readFileSync(manifest, 'utf8'));
}
