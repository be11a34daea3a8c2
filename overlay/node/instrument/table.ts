import type * as t from '@babel/types';
import {
  CONSTRUCT_KINDS,
  type ConstructRow,
  type Read,
  type ScriptTable,
  SHORTHAND,
  type SiteRow,
} from '../../../src/source/script-format.js';
import type { Construct, Naming } from '../../../src/source/types.js';
import { tunedLiterals } from './formulas.js';
import type { Output } from './output.js';
import { endOf, firstWhere, isSiteLiteral, keyOf, nameOf, startOf, unwrap } from './syntax.js';

const MAX_COMMENT_LENGTH = 300;

/** What a literal is called in the code. */
interface Label {
  label: string;
  naming: Naming;
  isReassigned: boolean;
  /** The expression that it is a part of, if it is not the whole value. */
  formula?: string;
}

/** Builds a script's table of sites and constructs as the transform meets them. */
export class Table implements ScriptTable {
  readonly sites: SiteRow[] = [];
  readonly constructs: ConstructRow[] = [];
  readonly reads: Record<number, Read[]> = {};
  readonly reassigned: number[] = [];
  readonly copied: number[] = [];
  readonly hashes: number[] = [];
  /** The construct that the transform is in. */
  current = -1;
  private readonly labels = new Map<t.Node, Label>();
  private readonly assignedPaths = new Set<string>();

  constructor(
    private readonly text: string,
    private readonly out: Output,
    private readonly comments: readonly t.Comment[],
    private readonly shift: { offset: number; lines: number },
  ) {}

  /** Whether the transform is in a statement of the top level, and in no other construct. */
  get isAtTop(): boolean {
    return this.constructs[this.current]?.[4] === -1;
  }

  get assigned(): string[] {
    return [...this.assignedPaths];
  }

  toJSON(): ScriptTable {
    const { sites, constructs, reads, assigned, reassigned, copied, hashes } = this;
    return { sites, constructs, reads, assigned, reassigned, copied, hashes };
  }

  /** Adds a construct, and is inside it while `emit` runs. */
  within(kind: Construct['kind'], node: t.Node, emit: (id: number) => void, callee?: string, name?: string): void {
    const parent = this.current;
    const row: ConstructRow = [CONSTRUCT_KINDS.indexOf(kind), ...this.span(node), parent];
    if (callee || name) row.push(callee ?? '');
    if (name) row.push(name);
    this.current = this.constructs.push(row) - 1;
    emit(this.current);
    this.current = parent;
  }

  literal(node: t.Node): number {
    const row: SiteRow = [...this.span(node), this.current, this.text.slice(startOf(node), endOf(node))];
    const named = this.labels.get(node);
    if (named) {
      row.push(named.label, named.naming);
      const comment = this.commentOn(node);
      if (comment || named.formula) row.push(comment);
      if (named.formula) row.push(named.formula);
      if (named.isReassigned) this.reassigned.push(this.sites.length);
    }
    return this.sites.push(row) - 1;
  }

  offset(node: t.Node, isShorthand: boolean): number {
    return this.sites.push([...this.span(node), this.current, isShorthand ? SHORTHAND : '']) - 1;
  }

  /** Whether a literal starts off a class's field. */
  isField(node: t.Node): boolean {
    return this.labels.get(node)?.naming === 'field';
  }

  notePlainCopy(node: t.Node): void {
    this.copied.push(startOf(node) + this.shift.offset);
  }

  noteHash(node: t.Node): void {
    this.hashes.push(startOf(node) + this.shift.offset);
  }

  noteAssigned(path: string): void {
    this.assignedPaths.add(path);
  }

  /** Labels the literals in the value of a variable or a field. */
  label(expression: t.Node | null | undefined, label: string, naming: Naming, isReassigned = false): void {
    const node = expression && unwrap(expression);
    if (!node) return;
    const inner = (value: t.Node | null | undefined, suffix: string, isCell = false): void =>
      this.label(
        value,
        label + suffix,
        isCell ? 'cell' : naming === 'constant' && suffix ? 'member' : naming,
        isReassigned,
      );
    if (isSiteLiteral(node)) this.labels.set(node, { label, naming, isReassigned });
    else if (node.type === 'LogicalExpression' && node.operator !== '&&') inner(node.right, '');
    else if (/^(Binary|Conditional)Expression$/.test(node.type) && naming !== 'cell' && naming !== 'local') {
      for (const [literal, formula] of tunedLiterals(node, this.text))
        this.labels.set(literal, { label, naming, isReassigned, formula });
    } else if (node.type === 'ArrayExpression') {
      const isTable = node.elements.length > 4 || node.elements.some((item) => item && !isSiteLiteral(unwrap(item)));
      node.elements.forEach((item, index) => inner(item, `[${index}]`, isTable));
    } else if (node.type === 'ObjectExpression') {
      for (const property of node.properties) {
        const key = property.type === 'ObjectProperty' ? keyOf(property.key, property.computed) : undefined;
        if (key !== undefined)
          inner(
            (property as t.ObjectProperty).value,
            /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(key)
              ? `.${key}`
              : `[${/^\d+$/.test(key) ? key : `'${key}'`}]`,
          );
      }
    } else if (node.type === 'NewExpression' || node.type === 'CallExpression') {
      const callee = nameOf(node.callee)?.split('.').at(-1) ?? '';
      const axes = /^(Vector[234]|Vec[23]|Euler)$/.test(callee)
        ? 'xyzw'
        : callee === 'Color' && node.arguments.length === 3
          ? 'rgb'
          : '';
      if (axes) node.arguments.slice(0, axes.length).forEach((arg, index) => inner(arg, `.${axes[index]}`));
      else if (/^(Color|freeze|seal|degToRad)$/.test(callee)) inner(node.arguments[0], '');
    }
  }

  private span(node: t.Node): [start: number, end: number, line: number] {
    const { offset, lines } = this.shift;
    return [startOf(node) + offset, endOf(node) + offset, this.out.lineOf(startOf(node)) + 1 + lines];
  }

  /** The comment after a literal on its line, or else the comments on the lines just above. */
  private commentOn(node: t.Node): string {
    const { comments, out, text } = this;
    let line = out.lineOf(startOf(node));
    const next = firstWhere(comments, (comment) => startOf(comment) >= endOf(node));
    const found = comments[next] && out.lineOf(startOf(comments[next])) === line ? [comments[next]] : [];
    for (let index = next - 1, isAbove = found.length === 0; isAbove && index >= 0; index--) {
      const comment = comments[index]!;
      const start = startOf(comment);
      isAbove =
        out.lineOf(endOf(comment)) >= line - 1 && text.slice(text.lastIndexOf('\n', start) + 1, start).trim() === '';
      if (isAbove) found.unshift(comment);
      line = out.lineOf(start);
    }
    const words = found.map(({ value }) => value.replaceAll(/^\s*[*/]+/gm, '')).join(' ');
    return words.replaceAll(/\s+/g, ' ').trim().slice(0, MAX_COMMENT_LENGTH);
  }
}
