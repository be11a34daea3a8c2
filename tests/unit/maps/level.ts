import { Group } from 'three';
import { Entities } from '../../../overlay/stores/maps/entities.js';
import type { OpenFile } from '../../../overlay/saving/files.js';
import { OpenMap } from '../../../overlay/stores/maps/live-map.js';
import type { OpenMapOptions } from '../../../overlay/stores/maps/types.js';
import { Draft } from '../../../src/world/merge/draft.js';

/** A JSON file as the page holds it, with no server. */
export function openFile(path: string, content: object): OpenFile {
  const draft = new Draft(path, new TextEncoder().encode(JSON.stringify(content)), {});
  const file: OpenFile = { name: { path }, label: path, draft, listeners: new Set() };
  draft.onChange = (row, previous) => file.listeners.forEach((listener) => listener(row, previous));
  return file;
}

/** A JSON level, open for editing. `saved` gives what an export would write. */
export function openLevel(content: object, spawn?: OpenMapOptions['spawn']) {
  const [file, entities, scene] = [openFile('level.json', content), new Entities(() => {}), new Group()];
  const map = new OpenMap([file], { spawn }, { entities, view: { scene }, shell: { toast() {} }, open: new Set() });
  const saved = () => JSON.parse(new TextDecoder().decode(file.draft.document.toBytes()));
  return { file, entities, scene, map, saved };
}
