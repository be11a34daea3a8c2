import type { Splice } from '../../format.js';
import { splicedCopy } from '../../text/splices.js';
import type { FieldValue } from '../../types.js';
import { differing, isList, isPlainObject, own, same } from '../../values.js';
import { editMembers } from './commas.js';
import { containerAt, endOfValue, skipBlank, type Container, type Member } from './members.js';
import type { ParsedJson } from './parsed-json.js';
import { holderOf, keysOf } from './pointer.js';

/** Gathers changes to a JSON text, and gives the smallest splices that make them. */
export class JsonPatch {
  readonly #json: ParsedJson;
  readonly #containers = new Map<number, Container>();
  readonly #memberEdits = new Map<Container, { removed: Set<Member>; added: string[] }>();
  readonly #splices: Splice[] = [];

  constructor(json: ParsedJson) {
    this.#json = json;
  }

  /** Where the value that a pointer names starts. */
  locate(pointer: string): number {
    let at = skipBlank(this.#json.text, 0);
    for (const key of keysOf(pointer)) at = this.#container(at).find(key)!.value;
    return at;
  }

  /** Takes the value at an offset from `before` to `after`, touching only the parts that differ. */
  change(at: number, before: FieldValue, after: FieldValue): void {
    if (same(before, after)) return;
    if (isList(before) && isList(after)) {
      const container = this.#container(at);
      container.members.forEach((member, index) => {
        if (index < after.length) this.change(member.value, before[index]!, after[index]!);
        else this.#editsOf(container).removed.add(member);
      });
      for (const item of after.slice(before.length)) this.#add(container, undefined, item);
    } else if (isPlainObject(before) && isPlainObject(after)) {
      const container = this.#container(at);
      for (const key of differing(before, after)) {
        const [member, value] = [container.find(key), own(after, key)];
        if (value === undefined) this.#removeKey(container, key);
        else if (member) this.change(member.value, own(before, key)!, value);
        else this.#add(container, key, value);
      }
    } else this.#splices.push({ start: at, end: endOfValue(this.#json, at), text: this.#format(after) });
  }

  remove(pointer: string): void {
    const container = this.#container(this.locate(holderOf(pointer)));
    const member = container.find(keysOf(pointer).at(-1)!)!;
    if (member.key === undefined) this.#editsOf(container).removed.add(member);
    else this.#removeKey(container, member.key);
  }

  /** Adds a value at the end of a list, or with `key` of an object. */
  append(holder: string, value: FieldValue, key?: string): void {
    this.#add(this.#container(this.locate(holder)), key, value);
  }

  /** Adds a changed copy of an item at the end of its list. The copy keeps the item's spacing and spelling. */
  appendCopy(pointer: string, before: FieldValue, after: FieldValue): void {
    const start = this.locate(pointer);
    const copy = new JsonPatch(this.#json);
    copy.change(start, before, after);
    const text = splicedCopy(this.#json.text, { start, end: endOfValue(this.#json, start) }, copy.splices());
    this.#editsOf(this.#container(this.locate(holderOf(pointer)))).added.push(text);
  }

  splices(): Splice[] {
    const { text } = this.#json;
    const edits = [...this.#memberEdits];
    return this.#splices.concat(
      edits.flatMap(([container, edit]) => editMembers(text, container, edit.removed, edit.added)),
    );
  }

  #add(container: Container, key: string | undefined, value: FieldValue): void {
    const last = container.members.at(-1);
    const between = last ? this.#json.text.slice(last.keyEnd, last.value) : '';
    const colon = /^ ?: ?$/.test(between) ? between : this.#isSpaced() ? ': ' : ':';
    const formatted = this.#formatAsNeighbour(container, value) ?? this.#format(value);
    this.#editsOf(container).added.push(key === undefined ? formatted : JSON.stringify(key) + colon + formatted);
  }

  // Copies the spacing of a sibling of the same shape, so that a new rotation is laid out like the position beside it.
  #formatAsNeighbour({ members }: Container, value: FieldValue): string | undefined {
    if (typeof value !== 'object' || value === null) return undefined;
    const { text } = this.#json;
    const entries = Object.entries(value);
    if (entries.some(([, part]) => typeof part === 'object')) return undefined;
    for (const member of members.slice(-16)) {
      if (text[member.value] !== (isList(value) ? '[' : '{')) continue;
      const model = this.#container(member.value);
      const parts = entries.map(([key]) => model.find(key));
      if (model.members.length !== parts.length || parts.includes(undefined)) continue;
      if (text.slice(model.start, model.end).includes('/')) continue;
      const replaceValue = (part: Member | undefined, index: number): Splice => {
        return { start: part!.value, end: part!.end, text: JSON.stringify(entries[index]![1]) };
      };
      return splicedCopy(text, model, parts.map(replaceValue));
    }
    return undefined;
  }

  #format(value: FieldValue): string {
    if (typeof value !== 'object' || value === null || !this.#isSpaced()) return JSON.stringify(value);
    if (isList(value)) return `[${value.map((item) => this.#format(item)).join(', ')}]`;
    const members = Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}: ${this.#format(item)}`);
    return members.length > 0 ? `{ ${members.join(', ')} }` : '{}';
  }

  #isSpaced(): boolean {
    return /" ?: |, |\n\s/.test(this.#json.text.slice(0, 256));
  }

  // Every occurrence of a repeated key is removed, since otherwise an earlier one would take effect.
  #removeKey(container: Container, key: string): void {
    for (const member of container.members) if (member.key === key) this.#editsOf(container).removed.add(member);
  }

  #container(at: number): Container {
    if (!this.#containers.has(at)) this.#containers.set(at, containerAt(this.#json, at));
    return this.#containers.get(at)!;
  }

  #editsOf(container: Container): { removed: Set<Member>; added: string[] } {
    if (!this.#memberEdits.has(container)) this.#memberEdits.set(container, { removed: new Set(), added: [] });
    return this.#memberEdits.get(container)!;
  }
}
