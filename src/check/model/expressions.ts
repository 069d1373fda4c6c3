/** Faults in an expression that compiling it does not show: bad numbers, and item codes. */
import { hasHoles } from '../../dcl/holes.ts';
import { REFUSED_BY } from '../../dcl/lexicals/lexical.ts';
import { findLexical, LEXICALS } from '../../dcl/lexicals/table.ts';
import { type Expression, operandsOf } from '../../dcl/syntax.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { type Process, perProcess } from '../../process/process.ts';
import { upcase } from '../../system/bytes.ts';
import { asCondition, type Condition, placingFaults } from '../../system/condition.ts';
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

/** The nodes, and all below them. */
export function nodesOf(roots: readonly Expression[]): Expression[] {
  // The list grows as it is read: a long sum is too deep to recurse into.
  const nodes = [...roots];
  for (const node of nodes) for (const operand of operandsOf(node)) nodes.push(operand);
  return nodes;
}

/** The keywords that an argument of a lexical function takes, where they are known. */
export function itemsOf(name: string, index: number, process: Process): string[] {
  if (PROBES[name]?.[index] !== ITEM) return [];
  const refusal = ask(name, index, '?', process);
  const choices = Object.entries((refusal && REFUSED_BY.get(refusal)) ?? {});
  return choices.filter(([, answer]) => answer !== undefined && answer !== null).map(([item]) => item);
}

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
  if (!known.has(key)) {
    const refusal = ask(name, index, item, process);
    const isOfItem = refusal?.is(CLI.IVKEYW) || refusal?.is(CLI.UNSUPITEM);
    known.set(key, isOfItem ? refusal?.at(`${upcase(item)} of ${name}`) : undefined);
  }
  return known.get(key);
}

function ask(name: string, index: number, item: string, process: Process): Condition | undefined {
  try {
    LEXICALS[name]?.call(
      process,
      ...(PROBES[name] ?? []).map((each, at) => (at === index ? item : each === ITEM ? undefined : each)),
    );
    return undefined;
  } catch (thrown) {
    return asCondition(thrown);
  }
}
