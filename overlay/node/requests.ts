import type { IncomingMessage } from 'node:http';
import type { Operation } from '../../src/world/document.js';
import type { Fields } from '../../src/world/types.js';
import { isList, isPlainObject, own, type Maybe } from '../../src/world/values.js';
import type { FileEdits, FileName } from '../saving/protocol.js';
import { Refusal } from './guard.js';

const MAX_BODY_BYTES = 64 * 1024 * 1024;

/** The JSON object that a request carries. */
export async function readBody(request: IncomingMessage & { body?: unknown }): Promise<Fields> {
  if (request.method !== 'POST') throw new Refusal(405, 'the request must be a POST');
  if (!/^application\/json\s*(;|$)/i.test(request.headers['content-type'] ?? '')) {
    throw new Refusal(415, 'the request must be application/json');
  }
  // A body parser earlier in the chain has taken the stream.
  if (request.readableEnded) return record(request.body, 'the body');
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MAX_BODY_BYTES) throw new Refusal(413, 'the request is over 64 MB');
    chunks.push(chunk);
  }
  try {
    return record(JSON.parse(Buffer.concat(chunks).toString()), 'the body');
  } catch {
    throw new Refusal(400, 'the body must be a JSON object');
  }
}

/** The `files` of a request, each checked by `shape`. */
export function filesOf<File>(body: Fields, shape: (file: Fields) => File): File[] {
  return list(body.files, 'files').map((file) => shape(record(file, 'a file')));
}

/** Checks that a request names a file. */
export function asFileName({ path, side, isSource }: Fields): FileName {
  return {
    path: text(path, 'path'),
    side: side === undefined ? undefined : text(side, 'side'),
    isSource: isSource === true,
  };
}

/** Checks one file's part of a save. */
export function asFileEdits(file: Fields): FileEdits {
  return {
    ...asFileName(file),
    base: text(file.base, 'base'),
    disk: text(file.disk, 'disk'),
    records: list(file.records ?? [], 'records').map((pointer) => text(pointer, 'a pointer')),
    edits: list(file.edits, 'edits').map((edit) => asOperation(record(edit, 'an edit'))),
  };
}

function asOperation(edit: Fields): Operation {
  const { op } = edit;
  if (op === 'set') return { op, id: text(edit.id, 'id'), field: text(edit.field, 'field'), value: own(edit, 'value') };
  if (op === 'remove') return { op, id: text(edit.id, 'id') };
  if (op !== 'add') throw new Refusal(400, 'op must be set, add or remove');
  const like = edit.like === undefined ? undefined : text(edit.like, 'like');
  return { op, kind: text(edit.kind, 'kind'), fields: record(edit.fields, 'fields'), like };
}

/** Checks that a part of a request is text. */
export function text(value: Maybe, what: string): string {
  if (typeof value !== 'string') throw new Refusal(400, `${what} must be text`);
  return value;
}

/** Checks that a part of a request is a list. */
export function list(value: Maybe, what: string): readonly Maybe[] {
  if (!isList(value)) throw new Refusal(400, `${what} must be a list`);
  return value;
}

/** Checks that a part of a request is an object. */
export function record(value: unknown, what: string): Fields {
  if (!isPlainObject(value)) throw new Refusal(400, `${what} must be an object`);
  return value;
}
