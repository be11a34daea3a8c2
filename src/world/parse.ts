import { EditableDocument, type MapDocument, type FileText } from './document.js';
import { MapError, type FullReading, type MapReading, type ParseOptions } from './format.js';
import { glbText, gltfDialect } from './formats/json/gltf.js';
import { readJson } from './formats/json/json.js';
import { parseJson } from './formats/json/parsed-json.js';
import { isOverrides, readOverrides } from './formats/json/overrides.js';
import { plainDialect } from './formats/json/plain.js';
import { threeDialect } from './formats/json/three.js';
import { readRows } from './formats/impressive-title/rows.js';
import { readCritters, readTerrain } from './formats/impressive-title/settings.js';
import { readWorld } from './formats/impressive-title/world.js';
import { checkSize } from './limits.js';
import { decodeText, escapingUnencodable, type DecodedText } from './text/encoding.js';

type Opener = (bytes: Uint8Array, name: string, options: ParseOptions) => [FileText, FullReading];

const OPENERS: Readonly<Record<string, Opener>> = {
  '.world': asText((source, name) => readWorld(source, name, false)),
  '.txt': asText((source, name) => readWorld(source, name, true)),
  '.cfg': asText(readConfig),
  '.json': openJson,
  '.jsonc': openJson,
  '.gltf': (bytes, name) => openGltf(escapingUnencodable(decodeText(bytes, name)), name),
  '.glb': (bytes, name) => openGltf(glbText(bytes, name), name),
};

/**
 * Reads a map file. Its name chooses the format. Throws a `MapError` on a file that is too broken to edit.
 *
 * @example
 * ```ts
 * import { parseMap } from 'three-scrim/world';
 *
 * for (const { kind, fields } of parseMap(bytes, 'level.json').entities) place(kind, fields);
 * ```
 */
export function parseMap(bytes: Uint8Array | ArrayBuffer | string, name: string, options?: ParseOptions): MapDocument {
  if (typeof bytes === 'string') return openDocument(new TextEncoder().encode(bytes), name, options);
  return openDocument(ArrayBuffer.isView(bytes) ? bytes : new Uint8Array(bytes), name, options);
}

/** `parseMap`, with the parts of the document that only Scrim uses. */
export function openDocument(bytes: Uint8Array, name: string, options: ParseOptions = {}): EditableDocument {
  checkSize(name, bytes.length);
  const fits = (ending: string): boolean => name.toLowerCase().endsWith(ending.toLowerCase());
  const format = options.formats?.find(({ extensions }) => extensions.some(fits));
  // A side file is read by the section that names it, whatever its own ending is, as the game does.
  const ending = options.section === undefined ? Object.keys(OPENERS).find(fits) : '.cfg';
  const open = format ? asText(({ text }) => withRemovalCheck(format.read(text, name))) : ending && OPENERS[ending];
  if (!open) {
    throw new MapError(name, 1, `no format reads this file; the known endings are ${Object.keys(OPENERS).join(' ')}`);
  }
  return new EditableDocument(name, ...open(bytes, name, options));
}

function asText(read: (source: DecodedText, name: string, options: ParseOptions) => FullReading): Opener {
  return (bytes, name, options) => {
    const source = decodeText(bytes, name);
    return [source, read(source, name, options)];
  };
}

// A custom format without `addsAndRemoves` would ignore those edits when writing, so they are refused beforehand.
function withRemovalCheck(reading: MapReading): FullReading {
  return {
    entities: reading.entities,
    problems: reading.problems,
    write: reading.write.bind(reading),
    accept: reading.accept?.bind(reading),
    whyFixed: () => (reading.addsAndRemoves ? undefined : 'its format only changes entities'),
  };
}

function readConfig(source: DecodedText, name: string, { section }: ParseOptions): FullReading {
  const looksLike = (pattern: RegExp): boolean => section === undefined && pattern.test(source.text);
  if (section === 'Initialize' || looksLike(/^[ \t]*(PageS(ource|ize)|Heightmap\.image)\b/im)) {
    return readTerrain(source, name);
  }
  if (section === 'SpawnCritters' || looksLike(/\[(Limit|Critter|RoamArea)]/)) return readCritters(source, name);
  return readRows(source, name, section);
}

function openJson(bytes: Uint8Array, name: string, { records }: ParseOptions): [FileText, FullReading] {
  const source = escapingUnencodable(decodeText(bytes, name));
  const json = parseJson(source.text, name);
  if (isOverrides(json.root)) return [source, readOverrides(json, name)];
  return [source, readJson(json, threeDialect(json.root, name) ?? plainDialect(json.root, name, records))];
}

function openGltf(source: FileText, name: string): [FileText, FullReading] {
  const json = parseJson(source.text, name);
  return [source, readJson(json, gltfDialect(json.root, name))];
}
