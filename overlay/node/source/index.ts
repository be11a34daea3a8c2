import type { Fields } from '../../../src/world/types.js';
import { messageOf } from '../../../src/world/values.js';
import type { SourceText, SourceUnit, VersionName } from '../../saving/source-protocol.js';
import { Refusal } from '../guard.js';
import { filesOf, text } from '../requests.js';
import { whyRunMatters } from './effects.js';
import { SourceExports } from './exports.js';
import { openInEditor } from './open-editor.js';
import { SourceRegistry, type RegistryOptions } from './registry.js';
import { HeldReloads } from './reloads.js';
import { asSourceFileEdits, asSpan, asVersionName } from './requests.js';
import type { SourceFile } from './source-file.js';
import { nodeAt } from './tree.js';
import { unitOf, whyNotChanged } from './units.js';

/** What a server tells {@link Sources}. */
export interface SourcesOptions extends RegistryOptions {
  /** Has the server do what it always does when the file at a real path changes. */
  readonly reload?: (real: string) => void;
}

/** The server's side of editing the game's own code. A server gives scripts to `registry`, and this to the endpoint. */
export class Sources {
  readonly registry: SourceRegistry;
  readonly exports: SourceExports;
  readonly reloads: HeldReloads;

  constructor(options: SourcesOptions) {
    this.registry = new SourceRegistry(options);
    this.exports = new SourceExports(this.registry);
    this.reloads = new HeldReloads(options.reload ?? (() => {}));
  }

  /** The hash of a file as it is now, or null if it is gone. `found` hears its real path. */
  hash(path: string, found: (real: string) => void): string | null {
    const file = this.registry.named(path);
    found(file.real);
    return file.disk()?.hash ?? null;
  }

  /** Answers the request `source/` plus `action`. `found` hears the real path of each file that the page now follows. */
  async answer(action: string, body: Fields, found: (real: string) => void): Promise<object> {
    if (action === 'read') return { texts: filesOf(body, asVersionName).map((name) => this.#read(name, found)) };
    if (action === 'plan') return this.exports.plan(asSourceFileEdits(body));
    if (action === 'units') return { units: filesOf(body, (place) => this.#unit(place)) };
    if (action === 'open') await openInEditor(...this.#version(asVersionName(body)), asSpan(body));
    else if (action === 'release') this.reloads.release(this.registry.named(text(body.path, 'path')));
    else throw new Refusal(404, `there is no request "source/${action}"`);
    return {};
  }

  #read(name: VersionName, found: (real: string) => void): SourceText {
    try {
      const [file, version] = this.#version(name);
      found(file.real);
      return { text: version };
    } catch (error) {
      return { error: messageOf(error) };
    }
  }

  #unit(place: Fields): SourceUnit {
    const [[file, version], span] = [this.#version(asVersionName(place)), asSpan(place)];
    const tree = file.treeOf(version);
    const [node, others] = [nodeAt(tree, span), this.registry.othersThan(file)];
    const unit = !node ? 'it is not a piece of code' : place.isMaker ? whyRunMatters(tree, node, others) : unitOf(node);
    if (typeof unit !== 'object') return { ...span, whyNotCopied: unit, whyNotRemoved: unit };
    const [whyNotCopied, whyNotRemoved] = (['copy', 'remove'] as const).map((op) =>
      whyNotChanged(tree, unit, op, others),
    );
    return { start: unit.start, end: unit.end, whyNotCopied, whyNotRemoved };
  }

  #version({ path, hash }: VersionName): [SourceFile, string] {
    const file = this.registry.named(path);
    const version = file.version(hash);
    if (version === undefined)
      throw new Refusal(409, `the server no longer has this version of ${path}; reload the page`);
    return [file, version];
  }
}
