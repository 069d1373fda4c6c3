/** The outline, and what folds. */
import { type DocumentSymbol, type FoldingRange, FoldingRangeKind, SymbolKind } from 'vscode-languageserver';
import type { Scope } from '../dcl/outline.ts';
import { occurrencesIn } from './occurrences.ts';
import type { Source } from './source.ts';
import { VOCABULARIES } from './vocabularies.ts';

const KINDS: Record<string, SymbolKind> = {
  subroutine: SymbolKind.Function,
  label: SymbolKind.Key,
  symbol: SymbolKind.Variable,
};

export function outlineOf(source: Source): DocumentSymbol[] {
  const { model } = source;
  if (!model) return definitionsOf(source);
  const top: DocumentSymbol[] = [];
  const contents = new Map<Scope | undefined, DocumentSymbol[]>();
  const ends = new Map<Scope | undefined, number>();
  for (const subroutine of model.outline.subroutines.values())
    ends.set(subroutine, subroutine.end ?? source.records.length);
  const listedSymbols = new Set<string>();
  for (const { kind, name, range, defines, scope, command } of occurrencesIn(source)) {
    if (!defines || (kind === 'symbol' && listedSymbols.has(name))) continue;
    if (kind === 'symbol') listedSymbols.add(name);
    const isSubroutine = kind === 'subroutine';
    const last = Math.max(range.end.line, (isSubroutine && ends.get(scope)) || 0);
    const children: DocumentSymbol[] = [];
    (contents.get(isSubroutine ? scope?.outer : command?.scope) ?? top).push({
      name,
      kind: KINDS[kind] ?? SymbolKind.Variable,
      range: source.editorRange(source.lines(range.start.line, last)),
      selectionRange: source.editorRange(range),
      children,
    });
    if (isSubroutine) contents.set(scope, children);
  }
  return top;
}

function definitionsOf(source: Source): DocumentSymbol[] {
  const vocabulary = VOCABULARIES[source.type];
  if (!vocabulary) return [];
  const found: { name: string; first: number; last: number }[] = [];
  let isOpen = false;
  for (const [index, record] of source.records.entries()) {
    const name = vocabulary.definition.exec(record)?.[1];
    if (name) found.push({ name, first: index + 1, last: index + 1 });
    const latest = found.at(-1);
    isOpen ||= name !== undefined;
    if (latest && isOpen && /^\s*[^\s!]/.test(record)) latest.last = index + 1;
    if (vocabulary.end?.test(record)) isOpen = false;
  }
  return found.map(({ name, first, last }) => ({
    name,
    kind: vocabulary.kind,
    range: source.editorRange(source.lines(first, last)),
    selectionRange: source.editorRange(source.lines(first)),
  }));
}

export function foldsOf(source: Source): FoldingRange[] {
  const folds: FoldingRange[] = [];
  const add = (startLine: number, endLine = 0, kind?: string): void => {
    if (endLine > startLine) folds.push({ startLine, endLine, kind });
  };
  const { model, records } = source;
  if (model) {
    const { blocks, subroutines } = model.outline;
    for (const [index, { else: otherwise, endif = 0 }] of blocks) {
      add(index, (otherwise ?? endif) - 1);
      if (otherwise !== undefined) add(otherwise, endif - 1);
    }
    // As with ENDIF, the ENDSUBROUTINE stays in view.
    for (const { start, end = 0 } of subroutines.values()) add(start, end - 2);
    for (const { entry } of model.commands) if (!blocks.has(entry.index)) add(entry.index, entry.next - 1);
  } else {
    for (const { range } of definitionsOf(source)) add(range.start.line, range.end.line);
  }
  let first = 0;
  for (let index = 0; index <= records.length; index++) {
    if (/^[\s$]*!/.test(records[index] ?? '')) continue;
    add(first, index - 1, FoldingRangeKind.Comment);
    first = index + 1;
  }
  return folds.sort((a, b) => a.startLine - b.startLine);
}
