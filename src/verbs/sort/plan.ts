/** Compiles a specification to the functions that pick each record's treatment, write its keys and lay it out anew. */
import { SORT } from '../../generated/messages/sort.ts';
import { Bytes } from './bytes.ts';
import { type Field, FLOATING, numberIn } from './fields.ts';
import {
  descending,
  fieldKey,
  type KeyWriter,
  minimumLength,
  type Plan,
  type TextRules,
  type Treatment,
  wholeRecordKeys,
  writeText,
} from './keys.ts';
import {
  type Choices,
  isText,
  type Key,
  type Operand,
  type Selector,
  type Specification,
  type Test,
} from './specification.ts';

export const MAXIMUM_KEYS = 255;

type Reading<Value> = (record: string) => Value;

const HOLDS: Record<Test['relation'], (order: number) => boolean> = {
  EQ: (order) => order === 0,
  NE: (order) => order !== 0,
  GT: (order) => order > 0,
  GE: (order) => order >= 0,
  LT: (order) => order < 0,
  LE: (order) => order <= 0,
};

/** The first rule whose condition holds decides. A record that meets none gets the opposite of the last rule. */
export function makePlan(specification: Specification): Plan {
  const { rules } = specification;
  const keysOf = (own: Key[]): Key[] => (own.length > 0 ? own : specification.keys);
  const included = rules.filter((rule) => rule.includes).map((rule) => keysOf(rule.keys));
  const takesRest = !rules.at(-1)?.includes;
  const keyLists = takesRest ? [...included, specification.keys] : included;
  const treatment = (keys: Key[], data: Choices[]): Treatment =>
    makeTreatment(keysOf(keys), data.length > 0 ? data : specification.data, keyLists, specification);
  const cases = rules.map(({ condition, includes, keys, data }) => ({
    applies: selector(condition, specification),
    treatment: includes ? treatment(keys, data) : undefined,
  }));
  const rest = takesRest ? treatment([], []) : undefined;
  const reformats = [specification, ...rules].some(({ data }) => data.length > 0);
  return {
    treatmentOf(record) {
      for (const each of cases) if (each.applies(record)) return each.treatment;
      return rest;
    },
    isPlain: rules.length === 0 && rest?.keys === undefined,
    reformats,
  };
}

/** `keyLists` has the keys of every kind of record, since the first key of one is compared with the first of another. */
function makeTreatment(keys: Key[], data: Choices[], keyLists: Key[][], rules: TextRules): Treatment {
  if (keys.length > MAXIMUM_KEYS) throw SORT.NUM_KEY;
  const valuesOf = (key: Key | undefined): Operand[] => key?.choices.map(({ value }) => value) ?? [];
  const writers = keys.map((key, index) => {
    const rivals = [...new Set(keyLists.flatMap((list) => valuesOf(list[index])))];
    const pick = chooser(key.choices, rules, (value) => operandKey(value, rivals, rules));
    const write: KeyWriter = key.choices.length === 1 ? pick('') : (record, bytes) => pick(record)(record, bytes);
    return key.isDescending ? descending(write) : write;
  });
  const parts = data.map((choices) => chooser(choices, rules, (value) => textReading(value, rules)));
  return {
    keys: writers.length > 0 ? writers : wholeRecordKeys(rules),
    minimumLength: minimumLength(keys.flatMap(valuesOf).filter((value) => typeof value === 'object')),
    reformat: parts.length > 0 ? (record) => parts.map((pick) => pick(record)(record)).join('') : undefined,
  };
}

function chooser<Result>(choices: Choices, rules: TextRules, compile: (value: Operand) => Result): Reading<Result> {
  const compiled = choices.map(({ condition, value }) => ({
    applies: selector(condition, rules),
    result: compile(value),
  }));
  return (record) => compiled.find(({ applies }) => applies(record))?.result as Result;
}

/** Where unlike fields or constants may stand in one place, all are brought to one form. */
function operandKey(value: Operand, rivals: readonly Operand[], rules: TextRules): KeyWriter {
  if (rivals.length === 1 && typeof value === 'object') return fieldKey(value, rules);
  if (rivals.some(isText)) {
    if (!rivals.every(isText)) throw SORT.BAD_KEY;
    const read = textReading(value, rules);
    const length = rivals.reduce((most: number, each) => Math.max(most, (each as Field | string).length), 0);
    return (record, key) => writeText(read(record).padEnd(length, rules.pad), rules, key);
  }
  const read = numberReading(value);
  const write = rivals.some((each) => typeof each === 'object' && each.type in FLOATING) ? writeFloating : writeInteger;
  return (record, key) => write(read(record), key);
}

function writeInteger(value: bigint | number, key: Bytes): void {
  key.reserve(24);
  for (const shift of [128n, 64n, 0n]) {
    key.view.setBigUint64(key.length, BigInt.asUintN(64, (BigInt(value) + (1n << 191n)) >> shift));
    key.length += 8;
  }
}

function writeFloating(value: bigint | number, key: Bytes): void {
  const start = key.length;
  key.reserve(8);
  key.view.setFloat64(start, -Math.abs(Number(value)));
  key.length += 8;
  if (value < 0) key.invertFrom(start);
}

function textReading(operand: Operand, { pad }: TextRules): Reading<string> {
  if (typeof operand !== 'object') return () => `${operand}`;
  const { start, length } = operand;
  return (record) => record.slice(start, start + length).padEnd(length, pad);
}

function numberReading(operand: Operand): Reading<bigint | number> {
  return typeof operand === 'object' ? (record) => numberIn(operand, record) : () => BigInt(operand);
}

function selector(condition: Selector | undefined, rules: TextRules): Reading<boolean> {
  if (!condition) return () => true;
  const rows = condition.map((tests) =>
    tests.map((test) => ({ holds: HOLDS[test.relation], order: comparison(test, rules) })),
  );
  return (record) => rows.some((tests) => tests.every(({ holds, order }) => holds(order(record))));
}

function comparison({ left, right }: Test, rules: TextRules): Reading<number> {
  const read = (operand: Operand): Reading<string | bigint | number> => {
    if (!isText(left)) return numberReading(operand);
    const length = Math.max((left as Field | string).length, (right as Field | string).length);
    const readText = textReading(operand, rules);
    const key = new Bytes();
    return (record) => {
      const text = readText(record).padEnd(length, rules.pad);
      rules.collation?.write(text, key);
      return rules.collation ? key.take() : text;
    };
  };
  const readLeft = read(left);
  const readRight = read(right);
  return (record) => {
    const first = readLeft(record);
    const second = readRight(record);
    return first < second ? -1 : Number(first > second);
  };
}
