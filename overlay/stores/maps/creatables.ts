import { labelOf } from '../../../src/world/view/label.js';
import { baseName } from '../../saving/hosts/host.js';
import type { Creatable } from '../../scene/targets/catalogue.js';
import type { DocumentFile } from '../document-file.js';
import type { EntityTarget, EntityTargets } from './entity-target.js';
import { loaderOf } from './loaders.js';

/** What the palette offers for a file: each kind that its format describes, or if the game can spawn, a copy of each kind. */
export function creatablesOf(
  file: DocumentFile,
  targets: readonly EntityTarget[],
  catalogue: EntityTargets,
  canSpawn: boolean,
): Creatable[] {
  const group = baseName(file.name);
  const described = file.draft.document.reading.addable?.().map(({ kind, icon, defaults = {} }): Creatable => {
    return { label: kind, icon, group, create: () => catalogue.targetFor(file, file.draft.create(kind, defaults)) };
  });
  if (described || !canSpawn || loaderOf(file)) return described ?? [];
  const models = new Map<string, EntityTarget>();
  for (const target of targets) {
    const { type, kind } = target.entity.fields;
    const label = [type, kind].find((name) => typeof name === 'string') ?? labelOf(target.kind);
    if (target.file === file && !models.has(label) && !target.whyFixed && target.placement) models.set(label, target);
  }
  return [...models].map(([label, model]) => ({ label, icon: model.icon, group, create: () => model.duplicate() }));
}
