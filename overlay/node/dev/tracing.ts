import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { withInlineMap, type SourceRegistry } from '../source/registry.js';

/** Traces the pages and scripts of a folder that is served with no bundler. */
export class FolderTracing {
  /** How the pages load their scripts, by URL path. A request alone does not always tell. */
  readonly #loadedAs = new Map<string, 'module' | 'script' | 'checked'>();

  constructor(private readonly registry: SourceRegistry) {}

  /** A page with its inline scripts instrumented. `url` is its path and query. */
  page(file: string, url: string): Buffer {
    const bytes = readFileSync(file);
    const html = bytes.toString();
    for (const [tag] of html.matchAll(/<script\s[^>]*>/gi)) {
      const src = /\ssrc\s*=\s*["']?([^"'\s>]+)/i.exec(tag)?.[1];
      const base = `http://own${url}`;
      const address = src && URL.canParse(src, base) ? new URL(src, base) : undefined;
      const kind = /\sintegrity\s*=/i.test(tag)
        ? 'checked'
        : /\stype\s*=\s*["']?module/i.test(tag)
          ? 'module'
          : 'script';
      if (address?.host === 'own') this.#loadedAs.set(address.pathname, kind);
    }
    // A policy that allows inline scripts by their hashes would refuse changed ones.
    const isChecked = /content-security-policy[^>]*'sha\d+-/i.test(html);
    return isUtf8(bytes) && !isChecked ? Buffer.from(this.registry.page(file, html)) : bytes;
  }

  /** A script instrumented, unless it is to be served as it is. `isCors` is true of the request for any module. */
  script(file: string, url: string, isCors: boolean): Buffer | undefined {
    const [path = ''] = url.split('?');
    const kind = this.#loadedAs.get(path) ?? (isCors ? 'module' : 'script');
    if (kind === 'checked' || !/\.m?js$/i.test(file)) return undefined;
    const bytes = readFileSync(file);
    const result = isUtf8(bytes) ? this.registry.script(file, bytes.toString(), kind) : undefined;
    return result && Buffer.from(withInlineMap(result, path));
  }
}
