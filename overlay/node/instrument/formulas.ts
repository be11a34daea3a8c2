import type * as t from '@babel/types';
import { endOf, isSiteLiteral, nameOf, startOf, unwrap } from './syntax.js';

/** A longer formula would not fit a label. */
const MAX_LENGTH = 40;
/** Beside a variable, these halve or double it, and are no one's choice. */
const STRUCTURAL = new Set([0, 0.5, 1, 2]);
const CONVERSION = /^(2\*Math\.PI|Math\.PI\*2|Math\.PI\/180|180\/Math\.PI)$/;

/**
 * The literals that an author would tune in a constant that is not a bare literal, each with the text around it: the 4
 * of `Math.PI / _`, the 60 of `1 / _`, or either side of `isTouch ? _ : 9`.
 */
export function tunedLiterals(node: t.Node, text: string): [literal: t.Node, formula: string][] {
  const whole = text.slice(startOf(node), endOf(node));
  if (whole.length > MAX_LENGTH || CONVERSION.test(whole.replaceAll(' ', ''))) return [];
  const literals = node.type === 'ConditionalExpression' ? [node.consequent, node.alternate] : leadOf(node, text);
  return literals.filter(isSiteLiteral).map((literal) => {
    const formula = `${text.slice(startOf(node), startOf(literal))}_${text.slice(endOf(literal), endOf(node))}`;
    return [literal, formula.replaceAll(/\s+/g, ' ')];
  });
}

/** The first number of some arithmetic that is a choice, if it has one. */
function leadOf(node: t.Node, text: string): t.Node[] {
  const operands = operandsOf(node);
  const names = operands.filter((operand) => !isSiteLiteral(operand)).map(nameOf);
  if (names.includes(undefined)) return [];
  const hasVariable = names.some((name) => name !== 'Math.PI');
  const isChoice = (operand: t.Node): boolean => {
    const size = Math.abs(Number(text.slice(startOf(operand), endOf(operand)).replaceAll('_', '')));
    if (!isSiteLiteral(operand) || Number.isNaN(size) || (size === 180 && names.includes('Math.PI'))) return false;
    return hasVariable ? !STRUCTURAL.has(size) : size !== 1;
  };
  return operands.filter(isChoice).slice(0, 1);
}

function operandsOf(expression: t.Node): t.Node[] {
  const node = unwrap(expression);
  if (node.type === 'UnaryExpression' && node.operator === '-' && !isSiteLiteral(node))
    return operandsOf(node.argument);
  const isArithmetic = node.type === 'BinaryExpression' && /^[-+*/]$/.test(node.operator);
  return isArithmetic ? [node.left, node.right].flatMap(operandsOf) : [node];
}
