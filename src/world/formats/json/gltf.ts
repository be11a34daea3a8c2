import type { FileText } from '../../document.js';
import { MapError } from '../../format.js';
import { checkCount } from '../../limits.js';
import { decodeText, escapingUnencodable, joinBytes } from '../../text/encoding.js';
import type { Entity, Fields, FieldValue } from '../../types.js';
import { isList, isNumbers, isPlainObject } from '../../values.js';
import { checkVectors } from './bad-transforms.js';
import type { Dialect } from './dialect.js';
import { decodeFields, isChannel, matrixKeyOf, without } from './fields.js';
import { valueAt } from './pointer.js';

const IDENTITY: Fields = { position: [0, 0, 0], rotation: [0, 0, 0, 1], scale: [1, 1, 1] };
const REFERENCES = ['children', 'mesh', 'skin', 'camera', 'weights', 'extensions'];
const VECTOR_LENGTHS = { matrix: 16, translation: 3, rotation: 4, scale: 3 };
const GLB_MAGIC = 0x46546c67;
const JSON_CHUNK = 0x4e4f534a;
const JSON_START = 20;

/** The nodes of a glTF 2 asset: their transforms, names and extras. */
export function gltfDialect(root: FieldValue, name: string): Dialect {
  const version = isPlainObject(root) && isPlainObject(root.asset) ? root.asset.version : undefined;
  if (!isPlainObject(root) || typeof version !== 'string' || !version.startsWith('2.')) {
    throw new MapError(name, 1, 'this is not glTF 2: it has no "asset" with a "version" of 2.x');
  }
  const nodes = isList(root.nodes) ? root.nodes : [];
  checkCount(name, nodes.length);
  let pivotParts: Set<FieldValue> | undefined;
  return {
    flavor: 'gltf',
    entities: nodes.flatMap((raw, index): Entity[] => {
      if (!isPlainObject(raw)) return [];
      return [
        { id: `/nodes/${index}`, kind: 'Node', fields: { ...IDENTITY, ...without(decodeFields(raw), REFERENCES) } },
      ];
    }),
    findProblems(report) {
      nodes.forEach((raw, index) => {
        if (!isPlainObject(raw)) return report(`/nodes/${index}`, 'a node must be an object');
        checkVectors(raw, `/nodes/${index}`, VECTOR_LENGTHS, report);
        const ignored = 'matrix' in raw && ['translation', 'rotation', 'scale'].find((key) => key in raw);
        if (ignored) report(`/nodes/${index}/${ignored}`, `a node with a matrix cannot have a ${ignored} too`);
      });
    },
    whyTransformIgnored: (id) =>
      whyTransformIgnored(nodes, Number(id.slice('/nodes/'.length)), (pivotParts ??= pivotPartsOf(nodes))),
    whyFixed: () => 'the rest of a glTF file refers to nodes by their index',
    stored: (channel) => ({ key: channel === 'position' ? 'translation' : channel, value: IDENTITY[channel]! }),
    check({ id }, field, value) {
      if (field === 'extras') return;
      if (field === 'name') {
        if (value !== undefined && typeof value !== 'string') throw new Error('it takes text');
        return;
      }
      if (!isChannel(field)) throw new Error('a node has only position, rotation, scale, name and extras');
      if (field !== 'rotation' || matrixKeyOf(nodes[Number(id.slice('/nodes/'.length))] as Fields)) {
        if (!isNumbers(value, 3)) throw new Error('it takes 3 numbers');
      } else if (!isNumbers(value, 4) || Math.abs(Math.hypot(...value) - 1) > 0.005) {
        throw new Error('it takes a quaternion of length 1');
      }
    },
  };
}

function whyTransformIgnored(
  nodes: readonly FieldValue[],
  index: number,
  pivotParts: Set<FieldValue>,
): string | undefined {
  const node = nodes[index];
  if (!isPlainObject(node)) return undefined;
  if (node.skin !== undefined && !(isList(node.children) && node.children.length > 0)) {
    return 'glTF ignores the transform of a skinned mesh, which follows its bones. Move the parent of the bones';
  }
  if (node.matrix !== undefined && !matrixKeyOf(node)) return 'its matrix is faulty; run three-scrim check';
  return pivotParts.has(index)
    ? 'GLTFLoader resets the position of the part of a node with a pivot. Move that node'
    : undefined;
}

// GLTFExporter writes an object with a pivot as a node with `extras.pivot`, and a first child that holds the mesh.
function pivotPartsOf(nodes: readonly FieldValue[]): Set<FieldValue> {
  const hasPivot = (node: FieldValue): boolean => valueAt(node, ['extras', 'pivot']) !== undefined;
  return new Set(nodes.filter(hasPivot).map((node) => valueAt(node, ['children', '0']) ?? null));
}

/** The JSON chunk of a GLB file. Patching it keeps the lengths and the padding right, and the buffers as they are. */
export function glbText(bytes: Uint8Array, name: string): FileText {
  const header = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const word = (at: number): number => header.getUint32(at, true);
  const fail = (reason: string): MapError => new MapError(name, 1, reason);
  if (bytes.length < JSON_START || word(0) !== GLB_MAGIC)
    throw fail('this is not a GLB file: it does not start with "glTF"');
  if (word(4) !== 2) throw fail(`this is GLB version ${word(4)}, and only 2 is read`);
  if (word(16) !== JSON_CHUNK) throw fail('the first chunk is not JSON');
  const end = JSON_START + word(12);
  if (end > word(8) || word(8) > bytes.length) throw fail('the file is cut off: it is shorter than its header says');

  // Some exporters pad with zeros where the standard asks for spaces.
  let textEnd = end;
  while (textEnd > JSON_START && (bytes[textEnd - 1] === 32 || bytes[textEnd - 1] === 0)) textEnd--;
  const json = escapingUnencodable(decodeText(bytes.subarray(JSON_START, textEnd), name));
  return {
    text: json.text,
    patch(splices) {
      if (splices.length === 0) return joinBytes([bytes]);
      const text = json.patch(splices);
      const padding = new Uint8Array(-text.length & 3).fill(32);
      const whole = joinBytes([bytes.subarray(0, JSON_START), text, padding, bytes.subarray(end)]);
      const view = new DataView(whole.buffer);
      view.setUint32(8, word(8) + whole.length - bytes.length, true);
      view.setUint32(12, text.length + padding.length, true);
      return whole;
    },
  };
}
