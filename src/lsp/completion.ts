/** Completion. Verbs, qualifiers, keywords and files come from the completer that serves Tab at the prompt. */
import { CompletionItemKind, type CompletionList } from 'vscode-languageserver';
import { itemsOf } from '../check/model/expressions.ts';
import type { ProcedureModel } from '../check/model/procedure.ts';
import { LEXICALS } from '../dcl/lexicals/table.ts';
import type { Scope } from '../dcl/outline.ts';
import { complete } from '../dcl/prompt/completion.ts';
import type { Process } from '../process/process.ts';
import { toUnicode, upcase } from '../system/bytes.ts';
import type { Position } from '../system/span.ts';
import { openCall } from './calls.ts';
import { occurrencesIn } from './occurrences.ts';
import type { Source } from './source.ts';
import { VOCABULARIES } from './vocabularies.ts';
import { unlessRefused, type Workspace } from './workspace.ts';

export interface Offer {
  /** How much of the text before the cursor a choice replaces. */
  readonly length: number;
  readonly choices: readonly string[];
  readonly kind?: CompletionItemKind;
}

const BEFORE_LABEL = /(?:(?:^|[\s$])(GOTO|GOSUB|CALL)\s+|\/\s*(?:END|ERR)\w*\s*=\s*)[\w$]*$/i;
const LONGEST_NAME = 255;
const PARAMETERS = ['P1', 'P2', 'P3', 'P4', 'P5', 'P6', 'P7', 'P8'];

export function completionsAt(workspace: Workspace, source: Source, position: Position): CompletionList {
  const { length, choices, kind } = offerAt(workspace, source, position) ?? { length: 0, choices: [] };
  const range = source.editorRange({
    start: { ...position, column: Math.max(position.column - length, 1) },
    end: position,
  });
  const items = [...new Set(choices)].map((choice) => {
    const newText = toUnicode(choice).trimEnd();
    const label = newText.replace(/[=(']$/, '');
    // An editor may have closed the apostrophe or the parenthesis already.
    return {
      label,
      kind: kind ?? kindOf(upcase(label), source),
      textEdit: { range, newText: newText.endsWith('=') ? newText : label },
    };
  });
  // The choices are those that fit what has been typed, so the editor must ask again.
  return { isIncomplete: true, items };
}

function kindOf(name: string, { model }: Source): CompletionItemKind {
  if (name in LEXICALS) return CompletionItemKind.Function;
  return model?.aliases.has(name) || PARAMETERS.includes(name)
    ? CompletionItemKind.Variable
    : CompletionItemKind.Keyword;
}

export function offerAt(workspace: Workspace, source: Source, position: Position): Offer | undefined {
  const before = source.textOf({ start: { ...position, column: 1 }, end: position });
  const word = upcase(/[\w$]*$/.exec(before.slice(-LONGEST_NAME))?.[0] ?? '');
  const offer = (names: readonly string[], kind?: CompletionItemKind): Offer => ({
    length: word.length,
    choices: names.filter((name) => name.startsWith(word)),
    kind,
  });
  const { model } = source;
  if (!model)
    return offer([...(VOCABULARIES[source.type]?.words ?? []), ...occurrencesIn(source).map(({ name }) => name)]);
  const place = source.typedBefore(position);
  if (!place) return undefined;
  const { command, typed } = place;
  const call = openCall(typed);
  if (call?.isInString)
    return offer(itemsOf(call.name, call.argument, workspace.process), CompletionItemKind.EnumMember);
  const symbols = [...model.aliases.keys(), ...model.globals.keys(), ...PARAMETERS, '$STATUS', '$SEVERITY'];
  if (call || word.startsWith('F$')) return offer([...symbols, ...Object.keys(LEXICALS)]);
  const isInString = typed.split('"').length % 2 === 0;
  if (isInString) return typed.endsWith("''", typed.length - word.length) ? offer(symbols) : undefined;
  const jump = BEFORE_LABEL.exec(typed.slice(-LONGEST_NAME));
  if (jump) return offer(targetsIn(command.scope, upcase(jump[1] ?? '') === 'CALL'), CompletionItemKind.Reference);
  workspace.enterFolderOf(source);
  const found = withSymbolsOf(model, workspace.process, () => complete(workspace.process, typed));
  return found && { length: typed.length - found.start, choices: found.candidates };
}

function targetsIn(scope: Scope | undefined, isCall: boolean): string[] {
  if (!scope) return [];
  if (isCall) return [...scope.subroutines.keys(), ...targetsIn(scope.outer, true)];
  return [...scope.labels.keys()].filter((label) => !scope.subroutines.has(label));
}

/** The completer asks the process for symbols, so the procedure's stand at a command level of their own meanwhile. */
function withSymbolsOf<Result>(
  model: ProcedureModel,
  { symbols, commandTable }: Process,
  work: () => Result,
): Result | undefined {
  symbols.enterLevel();
  try {
    for (const name of PARAMETERS) symbols.set(name, '');
    for (const [name, value] of [...model.globals, ...model.aliases]) {
      unlessRefused(() => symbols.set(name, value ?? (commandTable.match(name) ? name : '')));
    }
    return unlessRefused(work);
  } finally {
    symbols.leaveLevel();
  }
}
