import { fileNameOf } from '../../../src/source/solve/origins.js';
import type { Site, SourceFile, Tracer, Value } from '../../../src/source/types.js';
import { messageOf } from '../../../src/world/values.js';
import type { StoreContext } from '../../saving/store.js';
import type { JsonValues } from '../maps/json-values.js';
import type { MapStore } from '../maps/store.js';
import type { LiveValues } from './live-values.js';

/** Ties the values of JSON files that the game imported or fetched to those files' map documents. */
export class JsonSites {
  /** Each file's values, or why it cannot be edited. */
  readonly #files = new Map<SourceFile, JsonValues | string>();

  constructor(
    private readonly context: StoreContext,
    private readonly tracer: Tracer,
    private readonly maps: MapStore,
    private readonly live: LiveValues,
  ) {}

  /** Reads a file that the game has loaded, unless that is done. It never rejects. */
  async open(file: SourceFile): Promise<void> {
    if (this.#files.has(file)) return;
    const name = fileNameOf(file.path);
    this.#files.set(file, `${name} is still being read`);
    try {
      const path = await this.context.host.locate?.(/^(\/|\w+:)/.test(file.path) ? file.path : `/${file.path}`);
      if (path === undefined) throw new Error("Scrim's `maps` option does not name it");
      const values = await this.maps.openValues(path);
      this.#files.set(file, values);
      this.#follow(file, values);
      values.onChange(() => this.#follow(file, values));
    } catch (error) {
      this.#files.set(file, `Its numbers are in ${name}, which cannot be edited: ${messageOf(error)}`);
    }
    this.context.changed();
  }

  whyNot(site: Site): string | undefined {
    const values = this.#files.get(site.file) ?? `${fileNameOf(site.file.path)} is still being read`;
    if (typeof values === 'string') return values;
    const isAsLoaded = values.get(site.pointer!) === site.value;
    return (
      values.whyNot(site.pointer!) ??
      (isAsLoaded ? undefined : `${fileNameOf(site.file.path)} has changed since the game loaded it`)
    );
  }

  lineOf(site: Site): number | undefined {
    const values = this.#files.get(site.file);
    return typeof values === 'object' ? values.lineOf(site.pointer!) : undefined;
  }

  set(site: Site, value: Value): void {
    const values = this.#files.get(site.file);
    if (typeof values !== 'object') throw new Error(this.whyNot(site));
    values.set(site.pointer!, value);
  }

  // The game gets what the document says: after a revert, a restore or a merge, or if it fetched the file while edits waited.
  #follow(file: SourceFile, values: JsonValues): void {
    const changed = this.tracer.sitesIn(file).flatMap((site) => {
      const value = values.get(site.pointer!);
      return typeof value === typeof site.value && value !== site.value ? [[site, value!] as const] : [];
    });
    if (changed.length > 0) this.live.set(new Map(changed));
  }
}
