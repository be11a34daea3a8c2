import { basename, isAbsolute, relative, sep } from 'node:path';
import type { Middleware } from './options.js';

/** Gives the real path of the file that a server answers a URL's path and query with. */
export type FileOfUrl = (url: string) => Promise<string | undefined> | string | undefined;

const LEVEL = /\.(jsonc?|gltf|glb|world)$/i;
/** JSON files that belong to tools, or hold secrets. */
const SETTINGS =
  /^(package(-lock)?|npm-shrinkwrap|[jt]sconfig(\..+)?|(.+\.)?manifest|import[-_]?map|bower|composer|deno|biome|turbo|nx|lerna|angular|vercel|firebase|.*(secret|credential|service[-_]?account)s?)\.jsonc?$/i;

/** Whether a file's name is that of a level. */
export function isLevelName(path: string): boolean {
  return LEVEL.test(path) && !SETTINGS.test(basename(path));
}

/** Whether a path lies inside a folder, and in no dot file or `node_modules` there. */
export function isProjectFile(folder: string, path: string): boolean {
  const inside = relative(folder, path);
  return !isAbsolute(inside) && !inside.split(sep).some((part) => part.startsWith('.') || part === 'node_modules');
}

/** The level files that pages have loaded. They may be edited as maps with no `maps` option, where `admits` agrees. */
export class LoadedFiles {
  readonly #admitted = new Set<string>();
  readonly #project: string;
  readonly #fileOf: FileOfUrl;
  readonly #admits: (real: string) => boolean;

  constructor(project: string, fileOf: FileOfUrl, admits: (real: string) => boolean) {
    this.#project = project;
    this.#fileOf = fileOf;
    this.#admits = admits;
  }

  /** Whether this real path is that of an admitted level file. */
  has(real: string): boolean {
    return this.#admitted.has(real);
  }

  /** Notes that a page has loaded a URL, and gives the real path of its file. */
  async locate(url: string): Promise<string | undefined> {
    const real = await this.#fileOf(url);
    const isLevel = real && isLevelName(real) && isProjectFile(this.#project, real);
    if (isLevel && this.#admits(real)) this.#admitted.add(real);
    return real;
  }

  /** Notes the level files among the requests of the server's own pages, and passes every request on. */
  readonly middleware: Middleware = ({ method, url = '', headers }, _, next = () => {}) => {
    const isOwn = (headers['sec-fetch-site'] ?? 'same-origin') === 'same-origin';
    if (method !== 'GET' || !isOwn || !isLevelName(url.split('?')[0]!)) return next();
    // A URL that cannot be located is for the server to answer.
    void this.locate(url)
      .catch(() => {})
      .then(() => next());
  };
}

/** The decoded path of a request's URL, unless it is malformed. */
export function pathOfUrl(url: string): string | undefined {
  try {
    const path = decodeURIComponent(url.split(/[?#]/)[0]!);
    return path.startsWith('/') && !path.includes('\0') ? path : undefined;
  } catch {
    return undefined;
  }
}
