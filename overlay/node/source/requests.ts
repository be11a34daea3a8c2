import { POSE_KEYS } from '../../../src/source/pose-keys.js';
import { keyOf } from '../../../src/source/text/edits.js';
import type { Span } from '../../../src/world/text/splices.js';
import type { Fields } from '../../../src/world/types.js';
import type { Maybe } from '../../../src/world/values.js';
import type { SourceFileEdits, VersionEdits, VersionName, WantedEdit } from '../../saving/source-protocol.js';
import { Refusal } from '../guard.js';
import { list, record, text } from '../requests.js';

/** Checks that a request names a version of a source file. */
export function asVersionName({ path, hash }: Fields): VersionName {
  return { path: text(path, 'path'), hash: text(hash, 'hash') };
}

/** Checks that a request names a stretch of text. */
export function asSpan({ start, end }: Fields): Span {
  if (!isOffset(start) || !isOffset(end) || end <= start)
    throw new Refusal(400, 'start and end must be offsets, in order');
  return { start, end };
}

/** Checks one source file's part of a save. */
export function asSourceFileEdits(file: Fields): SourceFileEdits {
  const versions = list(file.versions, 'versions').map((version) => asVersion(record(version, 'a version')));
  return { path: text(file.path, 'path'), isSource: true, disk: text(file.disk, 'disk'), versions };
}

function asVersion(version: Fields): VersionEdits {
  const editsOf = (name: string): WantedEdit[] => {
    const edits = list(version[name], name).map((edit) => asEdit(record(edit, 'an edit')));
    const ids = new Set<string | undefined>([undefined]);
    for (const { id, copy } of edits) {
      if (!ids.has(copy)) throw new Refusal(400, 'an edit in a copy must come after that copy');
      if (id !== undefined && ids.size === ids.add(id).size) throw new Refusal(400, 'two copies have the same id');
    }
    if (new Set(edits.map(keyOf)).size < edits.length) throw new Refusal(400, 'two edits have the same site');
    return edits;
  };
  return {
    hash: text(version.hash, 'hash'),
    text: optional(version.text, 'text'),
    saved: editsOf('saved'),
    wanted: editsOf('wanted'),
  };
}

function asEdit(edit: Fields): WantedEdit {
  const { op, value } = edit;
  const site = {
    ...asSpan(edit),
    token: text(edit.token, 'token'),
    copy: optional(edit.copy, 'copy'),
    accept: optional(edit.accept, 'accept'),
  };
  if (op === 'copy') return { ...site, op, id: text(edit.id, 'id') };
  if (op === 'remove') return { ...site, op };
  if (op === 'assign') {
    const axis = POSE_KEYS.find((key) => key === edit.axis);
    if (axis && typeof value === 'number' && Number.isFinite(value) && site.copy === undefined)
      return { ...site, op, axis, value };
    throw new Refusal(400, 'assign takes an axis of a position, a rotation or a scale, and a number, outside any copy');
  }
  if (op !== 'set' && op !== 'offset') throw new Refusal(400, 'op must be set, offset, assign, copy or remove');
  if ((typeof value === 'number' && Number.isFinite(value)) || (typeof value === 'boolean' && op === 'set'))
    return { ...site, op, value };
  throw new Refusal(400, 'a value must be a number or a boolean');
}

function optional(value: Maybe, what: string): string | undefined {
  return value === undefined ? undefined : text(value, what);
}

function isOffset(value: Maybe): value is number {
  return typeof value === 'number' && Number.isInteger(value) && value >= 0;
}
