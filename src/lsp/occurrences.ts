/** Every name in a file, with its place and what it stands for. Navigation, renaming and colours all read this list. */
import { namesIn, type Role } from '../check/model/names.ts';
import type { ProcedureCommand, ProcedureModel } from '../check/model/procedure.ts';
import { targetsOf } from '../check/model/statement.ts';
import { findSubroutine, type Scope } from '../dcl/outline.ts';
import type { Range } from '../dcl/source-map.ts';
import { upcase } from '../system/bytes.ts';
import type { Position } from '../system/span.ts';
import { contains, type Source } from './source.ts';
import { VOCABULARIES, type Vocabulary } from './vocabularies.ts';

/** A `definition` is what a file other than a procedure defines, such as a CLD type. */
export type Kind =
  'symbol' | 'label' | 'subroutine' | 'procedure' | 'verb' | 'qualifier' | 'keyword' | 'lexical' | 'definition';

export interface Occurrence {
  readonly kind: Kind;
  readonly name: string;
  readonly range: Range;
  readonly defines: boolean;
  /** Tells labels and subroutines of one name apart. */
  readonly scope?: Scope | undefined;
  readonly command?: ProcedureCommand;
}

const KINDS: Record<Role, Kind> = {
  verb: 'verb',
  qualifier: 'qualifier',
  keyword: 'keyword',
  lexical: 'lexical',
  procedure: 'procedure',
  symbol: 'symbol',
  assigned: 'symbol',
  mentioned: 'symbol',
  label: 'label',
  target: 'label',
};

const known = new WeakMap<Source, Occurrence[]>();

/** In the order of the text. */
export function occurrencesIn(source: Source): Occurrence[] {
  const vocabulary = VOCABULARIES[source.type];
  const found =
    known.get(source) ?? (source.model ? inProcedure(source.model) : vocabulary ? inText(source, vocabulary) : []);
  known.set(source, found);
  return found;
}

export function occurrenceAt(source: Source, position: Position): Occurrence | undefined {
  return occurrencesIn(source).findLast(({ range }) => contains(range, position));
}

export function occurrencesOf(source: Source, { kind, name, scope }: Occurrence): Occurrence[] {
  return occurrencesIn(source).filter((each) => each.kind === kind && each.name === name && each.scope === scope);
}

function inProcedure(model: ProcedureModel): Occurrence[] {
  const found: Occurrence[] = [];
  const fullNames = abbreviationsIn(model);
  for (const command of model.commands) {
    const { entry, analysis } = command;
    const map = model.mapOf(command);
    if (entry.label !== undefined && map.label) found.push(labelAt(command, entry.label, map.label));
    const calls = analysis.statements.flatMap(targetsOf).filter(({ verb }) => verb === 'CALL');
    for (const each of namesIn(analysis)) {
      const isCall = each.role === 'target' && calls.some(({ start }) => start === each.start);
      const kind = isCall ? 'subroutine' : KINDS[each.role];
      const name = kind === 'symbol' ? (fullNames.get(each.name) ?? each.name) : each.name;
      const scope = isCall ? findSubroutine(name, command.scope) : kind === 'label' ? command.scope : undefined;
      const defines = each.role === 'assigned' || each.role === 'label';
      found.push({ kind, name, range: map.rangeOf(each), defines, scope, command });
    }
  }
  return found;
}

/** A subroutine's name is a label of the scope round it. */
function labelAt(command: ProcedureCommand, name: string, range: Range): Occurrence {
  const subroutine = command.entry.word === 'SUBROUTINE' ? command.scope : command.scope.subroutines.get(name);
  return {
    kind: subroutine ? 'subroutine' : 'label',
    name,
    range,
    defines: true,
    scope: subroutine ?? command.scope,
    command,
  };
}

/** `DIR` and `DIRE` for `DIR*EC == ...`. */
function abbreviationsIn({ commands }: ProcedureModel): Map<string, string> {
  const fullNames = new Map<string, string>();
  for (const { syntax } of commands.flatMap(({ analysis }) => analysis.statements)) {
    if (syntax.kind !== 'assignment' || syntax.shortest === 0) continue;
    const name = upcase(syntax.name);
    for (let length = syntax.shortest; length < name.length; length++) fullNames.set(name.slice(0, length), name);
  }
  return fullNames;
}

function inText({ records }: Source, { definition, hasReferences, words }: Vocabulary): Occurrence[] {
  const heads = records.map((record) => definition.exec(record));
  const defined = new Set(heads.map((head) => upcase(head?.[1] ?? '')));
  const keywords = new Set(words);
  const found: Occurrence[] = [];
  for (const [index, record] of records.entries()) {
    for (const { 1: word, index: start } of record.matchAll(/"[^"]*"?|'[^']*'|<[^<>]*>$|!.*|([\w$]+)/g)) {
      const name = upcase(word ?? '');
      const isDefined = word !== undefined && hasReferences && defined.has(name);
      if (!isDefined && !keywords.has(name)) continue;
      const end = start + name.length;
      const range = { start: { line: index + 1, column: start + 1 }, end: { line: index + 1, column: end + 1 } };
      found.push({
        kind: isDefined ? 'definition' : 'keyword',
        name,
        range,
        defines: isDefined && end === heads[index]?.[0].length,
      });
    }
  }
  return found;
}
