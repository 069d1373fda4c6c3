/** `IF answer .EQ. "QUIT"` is true of nearly any answer: a string that is no number counts as 0, or as 1 if it is true. */
import { hasHoles } from '../../dcl/holes.ts';
import type { Expression } from '../../dcl/syntax.ts';
import { parseInteger } from '../../system/values.ts';
import { nodesOf } from '../model/expressions.ts';
import type { Subject } from './rule.ts';

const NUMERIC_COMPARISON = /^(EQ|NE|LT|LE|GT|GE)$/;
const MAY_COMPARE = /\.(EQ|NE|LT|LE|GT|GE)(?!S)/i;

export function findStringsAsNumbers({ model, warn }: Subject): void {
  for (const command of model.commands) {
    if (!MAY_COMPARE.test(command.entry.text)) continue;
    for (const { expressions, place } of command.analysis.statements) {
      for (const node of nodesOf(expressions?.nodes ?? [])) {
        if (node.kind !== 'binary' || !NUMERIC_COMPARISON.test(node.operator)) continue;
        if (!isText(node.left) && !isText(node.right)) continue;
        const { operator } = node;
        const span = place({ start: node.left.end, end: node.right.start });
        const at = command.entry.text.slice(span.start, span.end).indexOf('.');
        const start = span.start + Math.max(at, 0);
        const message = `.${operator}. compares numbers; strings are compared with .${operator}S.`;
        warn(command, { start, end: start + `.${operator}.`.length }, message);
      }
    }
  }
}

/** Comparing with "TRUE" or "YES" as a number does test for truth, which is what it means. */
function isText(node: Expression): boolean {
  if (node.kind !== 'string' || hasHoles(node.text) || /^(T|TRUE|Y|YES|FALSE)$/i.test(node.text)) return false;
  return node.text.trim() === '' || parseInteger(node.text.trim()) === undefined;
}
