/** Conditional assembly: the tests of .IF and .IIF, and which lines are being skipped. */
import { upcase } from '../../../system/bytes.ts';
import { Fault, type Place } from '../faults.ts';
import { parse } from '../parse/parse.ts';
import type { Scope } from './scope.ts';

/** Takes its arguments from the start of a text, and gives what is left. */
type Test = (text: string, scope: Scope) => [holds: boolean, rest: string];

function numeric(holds: (value: number) => boolean): Test {
  return (text, scope) => {
    const [expression, rest] = parse('LeadingExpression', text);
    return [holds(scope.number(scope.evaluate(expression))), rest];
  };
}

const isDefined: Test = (text, scope) => {
  const [argument, rest] = parse('LeadingArgument', text);
  // Names may be joined by & and !.
  const [first = '', ...others] = upcase(argument.text).split(/(?=[&!])/);
  let holds = scope.isDefined(first.trim());
  for (const other of others) {
    const isKnown = scope.isDefined(other.slice(1).trim());
    holds = other[0] === '&' ? holds && isKnown : holds || isKnown;
  }
  return [holds, rest];
};

const isBlank: Test = (text) => {
  const [argument, rest] = parse('LeadingArgument', text);
  return [argument.text.trim() === '', rest];
};

const isIdentical: Test = (text) => {
  const [first, more] = parse('LeadingArgument', text);
  const [second, rest] = parse('LeadingArgument', more);
  return [upcase(first.text) === upcase(second.text), rest];
};

/** Each test with its names, and those of its opposite. */
const TESTS: readonly (readonly [Test, string[], string[]])[] = [
  [numeric((value) => value === 0), ['EQ', 'EQUAL', 'Z'], ['NE', 'NOT_EQUAL', 'NZ']],
  [numeric((value) => value > 0), ['GT', 'GREATER', 'G'], ['LE', 'LESS_EQUAL']],
  [numeric((value) => value < 0), ['LT', 'LESS_THAN', 'L'], ['GE', 'GREATER_EQUAL']],
  [isDefined, ['DF', 'DEFINED'], ['NDF', 'NOT_DEFINED']],
  [isBlank, ['B', 'BLANK'], ['NB', 'NOT_BLANK']],
  [isIdentical, ['IDN', 'IDENTICAL'], ['DIF', 'DIFFERENT']],
];

export const test: Test = (text, scope) => {
  const { condition, rest } = parse('Test', text);
  const found = TESTS.find(([, names, opposites]) => names.includes(condition) || opposites.includes(condition));
  if (!found) throw new Fault('ILLIFCOND', condition);
  const [holds, remainder] = found[0](rest, scope);
  return [holds === found[1].includes(condition), remainder];
};

const PARTS = new Map<string, (holds: boolean) => boolean>([
  ...['.IFF', '.IF_FALSE', '.ELSE'].map((name) => [name, (holds: boolean) => !holds] as const),
  ...['.IFT', '.IF_TRUE'].map((name) => [name, (holds: boolean) => holds] as const),
  ...['.IFTF', '.IF_TRUE_FALSE'].map((name) => [name, () => true] as const),
]);

export class Conditions {
  /** `holds` is undefined in a block that is skipped whole. */
  readonly open: { holds: boolean | undefined; isActive: boolean; place: Place }[] = [];

  get isSkipping(): boolean {
    return this.open.at(-1)?.isActive === false;
  }

  /** Whether the statement was a conditional directive. */
  take(operator: string, rest: string, scope: Scope): boolean {
    if (operator === '.IF') {
      const block = { holds: undefined as boolean | undefined, isActive: false, place: scope.place };
      const { isSkipping } = this;
      this.open.push(block);
      if (!isSkipping) block.isActive = block.holds = test(rest, scope)[0];
      return true;
    }
    const part = PARTS.get(operator);
    if (!part && operator !== '.ENDC') return false;
    const block = part ? this.open.at(-1) : this.open.pop();
    if (!block) throw new Fault('NOTINANIF');
    if (part && block.holds !== undefined) block.isActive = part(block.holds);
    return true;
  }
}
