// Single stores with no server and no editor.
import { Group, Scene } from 'three';
import { onTestFinished } from 'vitest';
import type { StoreContext } from '../../../overlay/saving/store.js';
import { Stores } from '../../../overlay/saving/stores.js';
import type { Target } from '../../../overlay/scene/targets/target.js';
import { DocumentFile } from '../../../overlay/stores/document-file.js';
import { MapCatalogue } from '../../../overlay/stores/maps/catalogue.js';
import { labelOfEntity } from '../../../overlay/stores/maps/entity-target.js';
import { OpenMap } from '../../../overlay/stores/maps/open-map.js';
import { MapStore } from '../../../overlay/stores/maps/store.js';
import type { OpenMapOptions } from '../../../overlay/stores/maps/types.js';
import { forgetVersions } from '../../../overlay/stores/maps/versions.js';
import { OverridesStore } from '../../../overlay/stores/overrides/store.js';
import { wordingOf } from '../../../overlay/stores/wording.js';
import type { Maybe } from '../../../src/world/values.js';
import { memoryHost } from '../saving/memory-host.js';

function contextWith(disk: Record<string, string>): StoreContext {
  return {
    host: memoryHost(disk),
    shell: { toast() {}, on() {}, guard: (_, run) => run() },
    inTurn: (work) => work(),
    changed() {},
  };
}

/** A JSON level, open for editing. `saved` gives what an export would write. */
export function openLevel(content: object, spawn?: OpenMapOptions['spawn']) {
  onTestFinished(forgetVersions);
  const [context, catalogue, scene] = [contextWith({}), new MapCatalogue(() => {}), new Group()];
  const file: DocumentFile = new DocumentFile(
    { path: 'level.json' },
    new TextEncoder().encode(JSON.stringify(content)),
    { word: (edit) => wordingOf(labelOfEntity(file, edit.target), edit) },
    context,
  );
  const stores = new Stores([new MapStore(context, catalogue, { scene })]);
  const map = new OpenMap([file], { spawn }, catalogue, { scene }, context.shell);
  const set = (target: Target, field: string, after: Maybe) =>
    stores.apply({ target, field, before: target.get(field), after });
  const saved = () => JSON.parse(new TextDecoder().decode(file.toBytes()));
  return { file, catalogue, stores, scene, map, set, saved };
}

/** The overrides store on a file with this content. */
export async function openOverrides(content: { objects?: object; values?: object }, scene = new Scene()) {
  const text = JSON.stringify({ format: 'three-scrim-overrides', version: 1, objects: {}, values: {}, ...content });
  const store = new OverridesStore(contextWith({ 'scrim.overrides.json': text }), { scene, invalidate() {} });
  await store.ready;
  return store;
}
