/** Hover and signatures, both from the product's own HELP and command tables. */
import { type Hover, MarkupKind, type SignatureHelp } from 'vscode-languageserver';
import type { Statement } from '../check/model/statement.ts';
import { labelOf } from '../cld/definition.ts';
import { splitWords } from '../cld/scanner.ts';
import { shippedHelp } from '../help/libraries.ts';
import { matchingTopics, pathOf, type Topic } from '../help/topics.ts';
import type { Process } from '../process/process.ts';
import { lowercase, toUnicode, upcase } from '../system/bytes.ts';
import type { Position } from '../system/span.ts';
import { fullLexicalName, openCall } from './calls.ts';
import { type Occurrence, occurrencesOf } from './occurrences.ts';
import type { Source } from './source.ts';

const MOST_DEFINITIONS = 5;

let root: Topic | undefined;

/** Each key that is a subtopic leads further down, and the others are passed over. */
function topicAt(keys: readonly string[]): Topic | undefined {
  root ??= shippedHelp('dist/help.hlp');
  const [first = '', ...rest] = keys;
  const [start] = matchingTopics(root, first);
  return start && rest.reduce((topic, key) => matchingTopics(topic, key)[0] ?? topic, start);
}

function fenced(lines: readonly string[]): string {
  const text = toUnicode(lines.join('\n')).replace(/^\n+/, '').trimEnd();
  return `\`\`\`\`text\n${text}\n\`\`\`\``;
}

/** The verb, and the keywords and qualifiers that choose its syntax: SET DEFAULT, or DELETE/SYMBOL. */
function keysOf({ command }: Statement): string[] {
  if (!command) return [];
  const { parameters, qualifiers } = command.parts;
  return [
    command.verb,
    ...parameters.flatMap(({ values }) => values[0]?.keyword?.definition.name ?? []),
    ...qualifiers.filter(({ definition }) => definition.syntax).map(({ definition }) => `/${definition.name}`),
  ];
}

function topicOf({ kind, name, range, command }: Occurrence, source: Source, process: Process): Topic | undefined {
  if (kind === 'lexical') return topicAt(['LEXICALS', fullLexicalName(name) ?? name]);
  if (kind === 'procedure') return topicAt(['@']);
  const offset = source.typedBefore(range.start)?.typed.length ?? 0;
  const statement = command?.analysis.statements.findLast(({ syntax, place }) => place(syntax).start <= offset);
  if (!statement?.command)
    return kind === 'verb' ? topicAt([process.commandTable.match(name)?.definition.name ?? name]) : undefined;
  const qualifier = statement.command.parts.qualifiers.find((entity) => {
    const { start, end } = statement.place(entity);
    return start <= offset && offset < end;
  });
  const keys = keysOf(statement);
  if (!qualifier) return topicAt(keys);
  const key = `/${qualifier.definition.name}`;
  // Where a verb has one page for all its syntaxes, the qualifier is beside the one that chose the syntax.
  const topics = [topicAt([...keys, key]), topicAt([...keys.slice(0, -1), key])];
  return topics.find((topic) => topic?.key === key) ?? topics[0];
}

export function hoverOver(occurrence: Occurrence, source: Source, process: Process): Hover | undefined {
  const definitions = occurrencesOf(source, occurrence).filter(({ defines }) => defines);
  const lines = definitions
    .slice(0, MOST_DEFINITIONS)
    .map(({ range }) => source.textOf(source.lines(range.start.line)));
  const hasHelp = !['symbol', 'label', 'subroutine', 'definition'].includes(occurrence.kind);
  const topic = hasHelp ? topicOf(occurrence, source, process) : undefined;
  if (!topic && lines.length === 0) return undefined;
  const title =
    topic &&
    pathOf(topic)
      .map(({ key }) => key)
      .join(' ');
  const value = fenced(topic ? [`${title}`, '', ...topic.text.join('\n').replace(/^\n+/, '').split('\n')] : lines);
  return { contents: { kind: MarkupKind.Markdown, value }, range: source.editorRange(occurrence.range) };
}

function signature(label: string, names: string[], active: number, topic: Topic | undefined): SignatureHelp {
  let reached = label.search(/[( ]/);
  const parameters = names.map((name) => {
    const start = label.indexOf(name, reached);
    reached = start + name.length;
    return { label: [start, reached] as [number, number] };
  });
  const [summary = ''] = topic?.text.join('\n').trim().split('\n\n') ?? [];
  const signatures = [{ label, parameters, documentation: summary.replace(/\s+/g, ' ') }];
  return { signatures, activeSignature: 0, activeParameter: Math.max(Math.min(active, names.length - 1), 0) };
}

export function signatureAt(source: Source, position: Position, process: Process): SignatureHelp | undefined {
  const place = source.typedBefore(position);
  if (!place) return undefined;
  const call = openCall(place.typed);
  if (call) {
    const topic = topicAt(['LEXICALS', call.name]);
    const format = /Format:\s*(F\$\w+\(([^)]*)\))/.exec(topic?.text.join(' ').replace(/\s+/g, ' ') ?? '');
    if (!format?.[1]) return undefined;
    return signature(format[1], format[2]?.match(/[^[\],\s][^[\],]*?(?=\s*(?:[[\],]|$))/g) ?? [], call.argument, topic);
  }
  const typed = place.typed.replace(/^.*\b(?:THEN|ELSE)\s[\s$]*|^\s+/is, '');
  const [, word = '', rest = ''] = /^([\w$]+)((?:\/|\s(?!\s*:?=)).*)$/s.exec(typed) ?? [];
  const verb = word ? process.commandTable.match(upcase(word)) : undefined;
  if (!verb) return undefined;
  const parsed = place.command.analysis.statements.findLast(({ command }) => command?.verb === verb.definition.name);
  const definitions = parsed?.command?.syntax.parameters ?? verb.definition.parameters ?? [];
  const names = definitions.map((definition) => lowercase(labelOf(definition)));
  const shown = names.map((name, index) => (definitions[index]?.value?.required ? name : `[${name}]`));
  // With a letter added, a parameter that is yet to be begun is counted too.
  const begun = splitWords(`${rest.replace(/\s*,\s*/g, ',')}x`).filter((each) => !each.startsWith('/')).length;
  const topic = topicAt(parsed ? keysOf(parsed) : [verb.definition.name]);
  return signature([verb.definition.name, ...shown].join(' '), names, begun - 1, topic);
}
