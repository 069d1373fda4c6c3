/** Quick fixes. A misspelt name is mended with one of those that completion would offer in its place. */
import { type CodeAction, CodeActionKind, type TextEdit } from 'vscode-languageserver';
import type { Diagnostic } from '../check/diagnostic.ts';
import { isOneSlipApart } from '../check/spelling.ts';
import type { Range } from '../dcl/source-map.ts';
import { lowercase, toUnicode, upcase } from '../system/bytes.ts';
import { offerAt } from './completion.ts';
import type { Source } from './source.ts';
import type { Workspace } from './workspace.ts';

const MOST_SUGGESTIONS = 5;
const NAME = /^\/?([\w$]+)/;

export function rangeOfDiagnostic({ line, column, endLine, endColumn }: Diagnostic): Range {
  return { start: { line, column }, end: { line: endLine, column: endColumn } };
}

export function fixesFor(diagnostic: Diagnostic, source: Source, workspace: Workspace): CodeAction[] {
  const action = (title: string, edit: TextEdit): CodeAction => ({
    title,
    kind: CodeActionKind.QuickFix,
    edit: { changes: { [source.uri]: [edit] } },
  });
  const actions = replacementsFor(diagnostic, source, workspace).map(([range, text]) =>
    action(`Change to ${toUnicode(text)}`, { range: source.editorRange(range), newText: toUnicode(text) }),
  );
  const command = diagnostic.severity === 'warning' ? source.model?.commandAt(diagnostic.line) : undefined;
  if (!command) return actions;
  const start = { line: command.entry.index, character: 0 };
  const newText = `$! dcl-check disable=${diagnostic.code}\n`;
  return [...actions, action(`Silence ${diagnostic.code} here`, { range: { start, end: start }, newText })];
}

function replacementsFor(diagnostic: Diagnostic, source: Source, workspace: Workspace): [Range, string][] {
  const { code, kind, line, column } = diagnostic;
  const whole = rangeOfDiagnostic(diagnostic);
  const text = source.textOf(whole);
  if (code === 'NUMCOMPARE') return /^\.\w\w\.$/.test(text) ? [[whole, casedLike(text, `${text.slice(0, -1)}S.`)]] : [];
  if (code === 'APOSTROPHE') return [[whole, text.startsWith("'") ? `'${text}` : `'${text}'`]];
  const [lead = '', word] = NAME.exec(text) ?? [];
  if (!word || kind === 'unsupported' || (kind === 'suspect' && code !== 'UNSET')) return [];
  const start = { line, column: column + lead.length - word.length };
  const range = { start, end: { line, column: column + lead.length } };
  const wrong = upcase(word);
  const sure = wrong.startsWith('F$') ? 'F$'.length : 0;
  const { choices = [] } = offerAt(workspace, source, { line, column: start.column + sure }) ?? {};
  const names = [...new Set(choices.map((choice) => upcase(NAME.exec(choice)?.[1] ?? '')))].filter(
    (name) => name !== wrong,
  );
  const near = names.filter((name) => isOneSlipApart(wrong, name));
  const abbreviated = names.filter((name) => wrong.length > 3 && isOneSlipApart(wrong, name.slice(0, wrong.length)));
  return (near.length > 0 ? near : abbreviated)
    .slice(0, MOST_SUGGESTIONS)
    .map((name) => [range, casedLike(word, name)]);
}

function casedLike(model: string, text: string): string {
  return /[a-z]/.test(model) ? lowercase(text) : text;
}
