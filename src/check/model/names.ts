/** The names in a command, each with its role and its span in the command's text: what references and colours need. */
import type { Entity } from '../../cld/command.ts';
import { labelOf } from '../../cld/definition.ts';
import { hasHoles } from '../../dcl/holes.ts';
import type { Expression } from '../../dcl/syntax.ts';
import { upcase } from '../../system/bytes.ts';
import { type Span, spanAt } from '../../system/span.ts';
import type { Analysis } from './analysis.ts';
import { nodesOf } from './expressions.ts';
import { type Statement, targetsOf } from './statement.ts';

/**
 * A `symbol` is read, an `assigned` one is given a value, and a `mentioned` one is shown or deleted. A `label` is
 * defined, and a `target` is gone to. A `procedure` is the file after an at sign.
 */
export type Role =
  'verb' | 'qualifier' | 'keyword' | 'symbol' | 'assigned' | 'mentioned' | 'lexical' | 'label' | 'target' | 'procedure';

export interface Name extends Span {
  readonly role: Role;
  /** In upper case, and not completed if it was abbreviated. */
  readonly name: string;
}

/** The parameter that names a symbol, by the command's routine. */
const MENTIONS: Record<string, string> = { SHOW_SYMBOL: 'SYMBOL', DELETE_SYMBOL: 'NAME' };

/**
 * In the order of the text. Left out are names that substitution puts together, those in the value of an alias, and
 * the label that begins a line, which is not in the command's text: its SourceMap has it.
 */
export function namesIn(analysis: Analysis): readonly Name[] {
  analysis.names ??= findNames(analysis);
  return analysis.names;
}

function findNames({ statements, sites, calls }: Analysis): Name[] {
  const names = namesInExpressions(calls);
  for (const { source, sourceStart, isCall } of sites) {
    if (!isCall && source !== '') names.push(named('symbol', source, spanAt(sourceStart, source.length)));
  }
  const aliases: Span[] = [];
  const add = (role: Role, name: string, { start, end }: Span): void => {
    const isWhole = sites.length === 0 || !hasHoles(name);
    if (isWhole && !aliases.some((alias) => alias.start === start)) names.push({ role, name, start, end });
  };
  for (const statement of statements) {
    const { syntax, place, firstWord } = statement;
    for (const each of namesInStatement(statement)) add(each.role, each.name, place(each));
    for (const target of targetsOf(statement)) add('target', upcase(target.label), target);
    if (firstWord === 'alias' && syntax.kind === 'command') aliases.push(place(syntax.nameSpan));
  }
  return names.sort((a, b) => a.start - b.start);
}

function named(role: Role, name: string, { start, end }: Span): Name {
  return { role, name: upcase(name), start, end };
}

function namesInStatement({ syntax, firstWord, command, expressions }: Statement): Name[] {
  const names = namesInExpressions(expressions?.nodes ?? []);
  if (syntax.kind === 'label') return [named('label', syntax.name, syntax.nameSpan)];
  if (syntax.kind === 'assignment') {
    const overlay = namesInExpressions(syntax.overlay ?? []);
    return [named('assigned', syntax.name, syntax.nameSpan), ...overlay, ...names];
  }
  if (syntax.kind === 'procedure') return namesInCall(syntax.text, syntax.end - syntax.text.length);
  if (syntax.kind !== 'command') return [];
  names.push(named(firstWord === 'verb' ? 'verb' : 'symbol', syntax.verb, syntax.nameSpan));
  // An `&name` stops the parse of most commands, and CALL leaves its parameters as text.
  const hasLooseText = command ? command.verb === 'CALL' : firstWord !== 'alias';
  if (hasLooseText && syntax.text.includes('&'))
    names.push(...ampersandsIn(syntax.text, syntax.end - syntax.text.length));
  if (!command) return names;
  const { parameters, qualifiers } = command.parts;
  const readsSymbol = command.verb === 'READ' || command.verb === 'INQUIRE';
  const mention = MENTIONS[command.syntax.routine ?? ''];
  const [mentioned] = mention ? command.parsedValues(mention) : [];
  if (mentioned && /^[\w$]+$/.test(mentioned.typed)) names.push(named('mentioned', mentioned.text, mentioned));
  for (const parameter of parameters) {
    const { definition, word, wordSpan } = parameter;
    if (readsSymbol && labelOf(definition) === 'SYMBOL') names.push(named('assigned', word, wordSpan));
    addNamesInValues(parameter, names);
  }
  for (const qualifier of qualifiers) {
    names.push(named('qualifier', qualifier.word, qualifier.wordSpan));
    addNamesInValues(qualifier, names);
  }
  return names;
}

/** The file, and the symbols among the parameters. */
function namesInCall(text: string, origin: number): Name[] {
  const [lead = '', spec = ''] = /^\s*(\.{0,2}\/\S*|(?:"[^"]*"|[^\s/"])+)/.exec(text) ?? [];
  const names = spec ? [named('procedure', spec, spanAt(origin + lead.length - spec.length, spec.length))] : [];
  return [...names, ...ampersandsIn(text, origin)];
}

function ampersandsIn(text: string, origin: number): Name[] {
  return [...text.matchAll(/"[^"]*"?|(?<![\w$])&([\w$]+)/g)].flatMap(({ 1: symbol, index }) =>
    symbol ? named('symbol', symbol, spanAt(origin + index + '&'.length, symbol.length)) : [],
  );
}

function addNamesInValues({ values }: Entity, names: Name[]): void {
  for (const { keyword, symbol, start, end } of values) {
    if (keyword) {
      names.push(named('keyword', keyword.word, keyword.wordSpan));
      addNamesInValues(keyword, names);
    } else if (symbol !== undefined) {
      names.push(named('symbol', symbol, { start: start + '&'.length, end }));
    }
  }
}

function namesInExpressions(roots: readonly Expression[]): Name[] {
  const names: Name[] = [];
  for (const node of nodesOf(roots)) {
    if (node.kind === 'word' && !/^[\d%]/.test(node.text)) names.push(named('symbol', node.text, node));
    if (node.kind === 'ampersand') names.push(named('symbol', node.name, { start: node.start + 1, end: node.end }));
    if (node.kind === 'call') names.push(named('lexical', node.name, node.nameSpan));
  }
  return names;
}
