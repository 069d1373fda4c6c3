/** Statements. Each gives one C statement, which begins with its line's number. */
import { Fault } from '../fault.ts';
import type { Case, Expression, For, Statement } from '../parse/syntax.ts';
import { valueFor } from './constructors.ts';
import { rangeOf } from './denoters.ts';
import { evaluate, fieldOf, targetOf } from './expressions.ts';
import { condition } from './operators.ts';
import { Scope } from './scope.ts';
import type { Translator } from './translator.ts';
import * as T from './types.ts';
import * as V from './values.ts';

/** Where a GOTO out of a routine finds the main program. */
export const MAIN_CONTEXT = 'main$context';

export function sequence(t: Translator, statements: readonly Statement[]): string {
  return statements.map((each) => statement(t, each)).join('');
}

export function statement(t: Translator, node: Statement): string {
  return node.kind === 'empty' ? ';' : t.statement(node.at, () => translate(t, node));
}

/** A fault in it does not keep the statements that it governs from being checked. */
function test(t: Translator, expression: Expression): string {
  return t.guard(expression.at, () => condition(t, evaluate(t, expression))) ?? '0';
}

function translate(t: Translator, node: Statement): string {
  switch (node.kind) {
    case 'empty':
      return ';';
    case 'compound':
      return `{${sequence(t, node.statements)} }`;
    case 'assignment': {
      const target = targetOf(t, node.target);
      return `${V.assign(t, target, valueFor(t, node.value, target.type))};`;
    }
    case 'call': {
      const callee = node.call.kind === 'call' ? node.call.base : node.call;
      const kind = callee.kind === 'name' && t.find(callee.name).kind;
      if (kind !== 'routine' && kind !== 'predeclared') throw new Fault('SYNASSIGN', 'Syntax: ":=" expected');
      return `${evaluate(t, node.call).code};`;
    }
    case 'return':
      return leave(t, node.value);
    case 'if': {
      const start = `if (${test(t, node.condition)}) {${statement(t, node.body)} }`;
      return node.otherwise ? `${start} else {${statement(t, node.otherwise)} }` : start;
    }
    case 'while':
      return loop(t, () => `while (${test(t, node.condition)}) {${statement(t, node.body)} }`);
    case 'repeat':
      return loop(
        t,
        () => `do {${sequence(t, node.statements)}${t.line(node.condition.at)}} while (!${test(t, node.condition)});`,
      );
    case 'for':
      return loop(t, () => countedLoop(t, node));
    case 'case':
      return selection(t, node);
    case 'with':
      return withRecords(t, node.records, node.body);
    case 'labelled': {
      const { frame, code, state } = findLabel(t, node.label);
      if (frame !== t.frame || state.isPlaced)
        throw new Fault('LABREDEF', `The label ${node.label} cannot be placed here`);
      state.isPlaced = true;
      return `{ ${code}: ;${statement(t, node.body)} }`;
    }
    case 'goto': {
      const { frame, code, state } = findLabel(t, node.label);
      state.usedAt ??= node.at;
      if (frame === t.frame || frame.outer) return `goto ${code};`;
      state.isLeftTo = true;
      return `_longjmp(${MAIN_CONTEXT}, ${[...frame.labels.keys()].indexOf(code) + 1});`;
    }
  }
}

export function leave(t: Translator, value?: Expression): string {
  const { result, leave } = t.frame;
  if (!value) return leave;
  if (!result) throw new Fault('NOTAFUNC', 'Only a function returns a value');
  return `{ ${V.assign(t, result, valueFor(t, value, result.type))}; ${leave} }`;
}

function findLabel(t: Translator, name: string) {
  const label = t.scope.find(name);
  const state = label?.kind === 'label' && label.frame.labels.get(label.code);
  if (!state) throw new Fault('UNDECLLAB', `Undeclared label ${name}`);
  return { ...label, state };
}

function loop(t: Translator, translateLoop: () => string): string {
  const end = t.unique('end');
  const { loops } = t.frame;
  loops.push(end);
  try {
    return `{ ${translateLoop()} ${end}: ; }`;
  } finally {
    loops.pop();
  }
}

function countedLoop(t: Translator, { variable, first, last, direction, body, at }: For): string {
  const control = V.asOrdinal(targetOf(t, variable));
  const [next, end] = [t.unique('next'), t.unique('last')];
  const step = V.assign(t, control, { type: control.type, code: next });
  if (!last) {
    const start = `pas$set ${end} = ${V.asSet(t, evaluate(t, first))}; for (int ${next} = 0; ${next} < 256; ${next}++)`;
    return `${start} if (${end}.words[${next} / 32] >> ${next} % 32 & 1) { ${step};${statement(t, body)} }`;
  }
  const counter = control.type.size < 4 ? { ...control.type, size: 4 } : control.type;
  const whole = { ...counter, low: T.INTEGER.low, high: T.INTEGER.high };
  const [from, to] = [first, last].map((bound) => V.convert(t, evaluate(t, bound), whole).code);
  const [order, change] = direction === 'TO' ? ['<', '++'] : ['>', '--'];
  const start = `${t.cType(counter)} ${next} = ${from}, ${end} = ${to}; if (${next} ${order}= ${end})`;
  return `${start} do { ${step};${statement(t, body)}${t.line(at)}} while (${next}${change} ${order} ${end});`;
}

function selection(t: Translator, { selector, arms, otherwise }: Case): string {
  const given = evaluate(t, selector);
  const value = V.asOrdinal(T.isString(given.type) ? V.convert(t, given, T.CHAR) : given);
  const type = value.type.size === 8 ? T.INTEGER64 : value.type.isUnsigned ? T.UNSIGNED : T.INTEGER;
  const taken: [number, number][] = [];
  const cases = arms.map(({ labels, body }) => {
    const heads = labels.map((label) =>
      t.guard(label.low.at, () => {
        V.convert(t, evaluate(t, label.low), value.type);
        const [low, high] = rangeOf(t, label).map((bound) => V.wrap(bound, type)) as [number, number];
        if (low > high) return '';
        if (taken.some(([first, last]) => low <= last && first <= high))
          throw new Fault('DUPCASLAB', 'Duplicate case label');
        taken.push([low, high]);
        return `case ${V.numberValue(low, type).code} ... ${V.numberValue(high, type).code}:`;
      }),
    );
    return `${heads.join(' ')}${statement(t, body)} break;`;
  });
  const rest = otherwise ? sequence(t, otherwise) : t.checks('CASE_SELECTORS') ? 'pas$stop(pas$casselval);' : ';';
  const code = T.isFamily(value.type, 'boolean') ? condition(t, value) : value.code;
  return `switch ((${t.cType(type)})${code}) { ${cases.join(' ')} default: ${rest} }`;
}

function withRecords(t: Translator, [first, ...rest]: readonly Expression[], body: Statement): string {
  if (!first) return statement(t, body);
  const given = evaluate(t, first);
  if (given.type.kind !== 'record' && given.type.kind !== 'varying' && !given.type.discriminants)
    throw V.mismatch('a record', given);
  const pointer = t.unique('with');
  const record = V.variableAt(t, given.type, pointer);
  const scope = new Scope(t.scope, (name) => {
    const value = fieldOf(t, record, name);
    return value && { kind: 'value', value };
  });
  return `{ void *${pointer} = ${V.addressOf(t, given)}; ${t.within(scope, () => withRecords(t, rest, body))} }`;
}
