/** Faults in an expression that compiling it does not show: bad numbers, and item codes. */
import { hasHoles } from '../../dcl/holes.ts';
import { findLexical, LEXICALS } from '../../dcl/lexicals/table.ts';
import { type Expression, operandsOf } from '../../dcl/syntax.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { type Process, perProcess } from '../../process/process.ts';
import { upcase } from '../../system/bytes.ts';
import { Condition, placingFaults } from '../../system/condition.ts';
import { parseInteger, type Value } from '../../system/values.ts';

const ITEM = Symbol('a keyword argument');

/**
 * Functions that only look, with harmless arguments. Asking one for an item tells whether the product has it, without
 * a second list of items to keep.
 */
const PROBES: Record<string, (Value | undefined | typeof ITEM)[]> = {
  F$CVTIME: ['1-JAN-2000', undefined, ITEM],
  F$EDIT: ['', ITEM],
  F$ENVIRONMENT: [ITEM],
  F$FILE_ATTRIBUTES: ['/bin/sh', ITEM],
  F$GETDVI: ['DKA0:', ITEM],
  F$GETJPI: ['', ITEM],
  F$GETSYI: [ITEM],
  F$PARSE: ['', undefined, undefined, ITEM, ITEM],
  F$TRNLNM: ['', undefined, undefined, ITEM, ITEM, ITEM],
};

const verdicts = perProcess(() => new Map<string, Condition | undefined>());

export function checkExpression(node: Expression, process: Process): void {
  if (
    node.kind === 'word' &&
    /^[\d%]/.test(node.text) &&
    !hasHoles(node.text) &&
    parseInteger(node.text) === undefined
  ) {
    throw CLI.IVCHAR.at(upcase(node.text)).within(node);
  }
  if (node.kind !== 'call') {
    for (const operand of operandsOf(node)) checkExpression(operand, process);
    return;
  }
  const lexical = placingFaults(node.nameSpan, () => findLexical(node.name));
  const name = Object.keys(PROBES).find((each) => LEXICALS[each] === lexical);
  for (const [index, argument] of node.args.entries()) {
    checkExpression(argument, process);
    const isItem = name && PROBES[name]?.[index] === ITEM && argument.kind === 'string' && !hasHoles(argument.text);
    const fault = isItem ? probe(name, index, argument.text, process) : undefined;
    // The item is within the quotes.
    if (fault) throw fault.within({ start: argument.start + 1, end: argument.end - 1 });
  }
}

function probe(name: string, index: number, item: string, process: Process): Condition | undefined {
  const known = verdicts(process);
  const key = `${name} ${index} ${item}`;
  if (known.has(key)) return known.get(key);
  known.set(key, undefined);
  try {
    LEXICALS[name]?.call(
      process,
      ...(PROBES[name] ?? []).map((each, at) => (at === index ? item : each === ITEM ? undefined : each)),
    );
  } catch (thrown) {
    if (!(thrown instanceof Condition)) throw thrown;
    if (thrown.is(CLI.IVKEYW) || thrown.is(CLI.UNSUPITEM)) known.set(key, thrown.at(`${upcase(item)} of ${name}`));
  }
  return known.get(key);
}
