import { relative } from 'node:path';
import { messageOf } from '../../../src/world/values.js';
import { realFile } from '../files.js';
import { Refusal } from '../guard.js';
import type { Instrument, Instrumented, InstrumentOptions } from '../instrument/index.js';
import type { DiskText } from './encoding.js';
import { inlineScripts, type InlineScript } from './html-scripts.js';
import { SourceFile } from './source-file.js';
import { isLibrary, isTraceable } from './traceable.js';
import type { Tree } from './tree.js';

/** Where the game's code is, and how it is instrumented. */
export interface RegistryOptions {
  /** The real path of the folder that paths start from. */
  readonly root: string;
  /** The real path of the folder outside which nothing is touched. It holds the root. */
  readonly project: string;
  readonly instrument: Instrument;
  /** Tells the user why a file is served as it is. */
  readonly notify: (message: string) => void;
}

type Kind = InstrumentOptions['kind'];

/** Instruments the game's files for any server, and lists them. They are the only code that a page may edit. */
export class SourceRegistry {
  readonly #files = new Map<string, SourceFile>();
  readonly #results = new Map<string, { hash: string; scripts: Map<string, Instrumented | undefined> }>();
  readonly #noticed = new Set<string>();

  constructor(private readonly options: RegistryOptions) {}

  get files(): SourceFile[] {
    return [...this.#files.values()];
  }

  /** The instrumented file that a request names. Any other path is refused. */
  named(path: string): SourceFile {
    const file = this.#files.get(path);
    if (file) return file;
    throw new Refusal(403, `${path} is not a file that this server has traced; if it has restarted, reload the page`);
  }

  /** The instrumented file at a real path. */
  at(real: string): SourceFile | undefined {
    return this.#files.get(this.#pathOf(real));
  }

  /** What gives the trees of the other files that hold a word. */
  othersThan(file: SourceFile): (word: string) => Tree[] {
    return (word) =>
      this.files.flatMap((other) =>
        other !== file && other.lastServed.includes(word) ? other.treeOf(other.lastServed) : [],
      );
  }

  /** Instruments the script at a path, whose text the server has read. Undefined says to serve it as it is. */
  script(path: string, text: string, kind: Kind = 'module'): Instrumented | undefined {
    const [file, disk] = this.#open(path) ?? [];
    if (!file || !disk) return undefined;
    // Some servers take the byte-order mark off.
    const offset = disk.text === text ? 0 : disk.text === `\ufeff${text}` ? 1 : undefined;
    if (offset !== undefined) return this.#instrument(file, disk, { start: offset, end: disk.text.length }, kind);
    this.#notify(file, `${file.path} is not traced, since another plugin has changed its text.`);
    return undefined;
  }

  /** Instruments one script that a server has taken out of the HTML file at a path. */
  inlineScript(path: string, text: string): Instrumented | undefined {
    const [file, disk] = this.#open(path) ?? [];
    const [script, twin] = disk ? findScripts(disk.text, text) : [];
    return script && !twin ? this.#instrument(file!, disk!, script, script.isModule ? 'module' : 'script') : undefined;
  }

  /** A page with those of its inline scripts instrumented that are as in the HTML file at a path. */
  page(path: string, html: string): string {
    if (!this.#open(path)) return html;
    return inlineScripts(html).reduceRight((page, { start, end }) => {
      const code = this.inlineScript(path, html.slice(start, end))?.code;
      return code === undefined ? page : page.slice(0, start) + code + page.slice(end);
    }, html);
  }

  #open(path: string): [SourceFile, DiskText] | undefined {
    const real = path.includes('\0') ? undefined : realFile(path);
    if (!real) return undefined;
    const file =
      this.at(real) ?? (isTraceable(this.options.project, real) ? new SourceFile(this.#pathOf(real), real) : undefined);
    const disk = file?.disk(true);
    return file && disk && [file, disk];
  }

  #instrument(
    file: SourceFile,
    disk: DiskText,
    { start, end }: { start: number; end: number },
    kind: Kind,
  ): Instrumented | undefined {
    const { path } = file;
    const { hash } = disk;
    const known = this.#results.get(path);
    const { scripts } = known?.hash === hash ? known : { scripts: new Map<string, Instrumented | undefined>() };
    const [key, text] = [`${kind} ${start}`, disk.text.slice(start, end)];
    if (!scripts.has(key)) {
      try {
        const lineOffset = disk.text.slice(0, start).split('\n').length - 1;
        const options = { path, hash, kind, language: languageOf(path), offset: start, lineOffset };
        scripts.set(key, isLibrary(text) ? undefined : this.options.instrument(text, options));
        this.#noticed.delete(path);
      } catch (error) {
        scripts.set(key, undefined);
        this.#notify(file, `${messageOf(error).replace(/\.?$/, '.')} It is served as it is.`);
      }
    }
    const result = scripts.get(key);
    this.#results.set(path, { hash, scripts });
    if (!result) return undefined;
    this.#files.set(path, file);
    file.remember(disk);
    return result;
  }

  #notify({ path }: SourceFile, message: string): void {
    if (!this.#noticed.has(path)) this.options.notify(message);
    this.#noticed.add(path);
  }

  #pathOf(real: string): string {
    return relative(this.options.root, real).replaceAll('\\', '/');
  }
}

/** A script's code with its source map in a comment, for a server that sends it as it is. `url` names the original. */
export function withInlineMap({ code, map }: Instrumented, url: string): string {
  const encoded = Buffer.from(JSON.stringify({ ...map, sources: [url] })).toString('base64');
  return `${code}\n//# source${'MappingURL'}=data:application/json;base64,${encoded}`;
}

// An HTML parser turns every line end into a line feed.
function findScripts(html: string, text: string): InlineScript[] {
  const plain = (code: string): string => code.replace(/\r\n?/g, '\n');
  return inlineScripts(html).filter(({ start, end }) => plain(html.slice(start, end)) === plain(text));
}

function languageOf(path: string): InstrumentOptions['language'] {
  return /\.tsx$/i.test(path) ? 'tsx' : /\.[cm]?ts$/i.test(path) ? 'ts' : /\.jsx$/i.test(path) ? 'jsx' : 'js';
}
