// A page keeps an imported file as it first got it, through saves, restarts of the level and hot updates. So a game may
// build a level from any version of a file that the page has seen, and use the ids that this version gives.
import { align } from '../../../src/world/merge/align.js';
import type { DraftEntity } from '../../../src/world/merge/draft-entity.js';
import type { Draft } from '../../../src/world/merge/draft.js';
import type { Numbering } from '../../../src/world/merge/numbering.js';
import type { Fields } from '../../../src/world/types.js';
import { same } from '../../../src/world/values.js';
import type { DocumentFile } from '../document-file.js';

/** Besides the first version, this many of the latest are remembered. */
const RECENT_VERSIONS = 3;

// This lives as long as the page's modules do, since a hot update may replace the whole overlay.
const opened = new Map<string, { draft: Draft; versions: Numbering[] }>();

/** Remembers the version on disk as one that the game may go on using. */
export function rememberVersion({ label, draft }: DocumentFile): Numbering {
  const known = opened.get(label);
  const earlier = !known || known.draft === draft ? known?.versions : carriedOver(known.versions, known.draft, draft);
  const { numbering } = draft;
  const [first = numbering, ...rest] = (earlier ?? []).map((each) => (each.hash === numbering.hash ? numbering : each));
  const recent = [...new Set([...rest, numbering])].filter((each) => each !== first).slice(-RECENT_VERSIONS);
  opened.set(label, { draft, versions: [first, ...recent] });
  return numbering;
}

/** The versions that the game may have built from, the latest first. */
export function versionsOf({ label, draft }: DocumentFile): Numbering[] {
  const known = opened.get(label);
  const earlier = known?.draft === draft ? known.versions : [];
  return [draft.numbering, ...earlier.filter(({ hash }) => hash !== draft.disk).reverse()];
}

/** The states of an entity, other than the present one, that the game may have built its object from. */
export function earlierFieldsOf(file: DocumentFile, entity: DraftEntity): Fields[] {
  const known = opened.get(file.label);
  const versions = known?.draft === file.draft ? known.versions.filter(({ hash }) => hash !== file.draft.disk) : [];
  return [entity.saved, ...versions.map((version) => version.find(entity)?.fields)].filter(
    (fields): fields is Fields => fields !== undefined && fields !== entity.fields && !same(fields, entity.fields),
  );
}

/** Forgets every version, as a reload of the page does. */
export function forgetVersions(): void {
  opened.clear();
}

function carriedOver(versions: readonly Numbering[], from: Draft, to: Draft): Numbering[] {
  to.listMore(from.options.records ?? []);
  const contentsOf = ({ onDisk }: Draft): { kind: string; fields: Fields }[] =>
    onDisk.map(({ kind, saved }) => ({ kind, fields: saved! }));
  const successors = new Map(
    align(contentsOf(from), contentsOf(to)).flatMap((match, at) =>
      match ? [[from.onDisk[at]!, to.onDisk[match.index]!] as const] : [],
    ),
  );
  return versions.map((version) => version.translated(successors));
}
