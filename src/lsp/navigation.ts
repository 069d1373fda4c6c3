/** Definition, references and renaming. */
import { type Location, LSPErrorCodes, ResponseError, type WorkspaceEdit } from 'vscode-languageserver';
import { upcase } from '../system/bytes.ts';
import { type Occurrence, occurrencesIn, occurrencesOf } from './occurrences.ts';
import type { Source } from './source.ts';
import { uriOf, type Workspace } from './workspace.ts';

const START = { line: 0, character: 0 };
const NAMED: readonly string[] = ['symbol', 'label', 'subroutine', 'definition'];
const SYSTEM_SYMBOL = /^(P[1-8]|\$STATUS|\$SEVERITY|\$RESTART)$/;

function locationsOf(source: Source, occurrences: Occurrence[]): Location[] {
  return occurrences.map(({ range }) => ({ uri: source.uri, range: source.editorRange(range) }));
}

function calledPath(workspace: Workspace, source: Source, { kind, range }: Occurrence): string | undefined {
  return kind === 'procedure' ? workspace.findProcedure(source, source.textOf(range)) : undefined;
}

/** The procedures that may share a symbol with this one: those that it calls, and those that are open. */
function neighboursOf(workspace: Workspace, source: Source): Source[] {
  const paths = new Set(occurrencesIn(source).flatMap((each) => calledPath(workspace, source, each) ?? []));
  const called = [...paths].flatMap((path) => workspace.procedureAt(path) ?? []);
  return [...new Set([...called, ...workspace.sources])].filter((each) => each !== source && each.model);
}

function isMadeGlobal(source: Source, occurrence: Occurrence): boolean {
  return occurrencesOf(source, occurrence).some(
    ({ defines, command }) =>
      defines &&
      command?.analysis.statements.some(({ syntax }) => syntax.kind === 'assignment' && syntax.table === 'global'),
  );
}

export function findDefinitions(workspace: Workspace, source: Source, occurrence: Occurrence): Location[] {
  const path = calledPath(workspace, source, occurrence);
  if (path) return [{ uri: uriOf(path), range: { start: START, end: START } }];
  const definitionsIn = (each: Source): Location[] =>
    locationsOf(
      each,
      occurrencesOf(each, occurrence).filter(({ defines }) => defines),
    );
  const own = definitionsIn(source);
  if (own.length > 0 || occurrence.kind !== 'symbol') return own;
  return neighboursOf(workspace, source)
    .filter((each) => isMadeGlobal(each, occurrence))
    .flatMap(definitionsIn);
}

export function findReferences(
  workspace: Workspace,
  source: Source,
  occurrence: Occurrence,
  withDefinitions: boolean,
): Location[] {
  const path = calledPath(workspace, source, occurrence);
  if (path) {
    return workspace.sources.flatMap((caller) =>
      locationsOf(
        caller,
        occurrencesIn(caller).filter((each) => calledPath(workspace, caller, each) === path),
      ),
    );
  }
  const all = [source, ...(occurrence.kind === 'symbol' ? neighboursOf(workspace, source) : [])];
  const isShared = all.some((each) => isMadeGlobal(each, occurrence));
  return (isShared ? all : [source]).flatMap((each) =>
    locationsOf(
      each,
      occurrencesOf(each, occurrence).filter(({ defines }) => withDefinitions || !defines),
    ),
  );
}

function refuse(reason: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, reason);
}

/** Throws unless every use in the file can be seen, since half a renaming would break the procedure. */
export function requireRenamable(source: Source, occurrence: Occurrence): void {
  const { kind, name } = occurrence;
  if (!NAMED.includes(kind) || (kind === 'symbol' && SYSTEM_SYMBOL.test(name))) refuse(`${name} cannot be renamed`);
  const uses = occurrencesOf(source, occurrence);
  if (uses.some(({ range }) => upcase(source.textOf(range)) !== name)) {
    refuse(`${name} is abbreviated, or split over two lines`);
  }
  const seen = new Set(uses.map(({ command }) => command));
  const unread = source.model?.commands.find((command) => {
    const last = command.analysis.statements.at(-1);
    const isParsed = command.analysis.faults.length === 0 && (last?.firstWord !== 'verb' || last.command);
    return (
      !isParsed &&
      !seen.has(command) &&
      upcase(command.entry.text)
        .split(/[^\w$]+/)
        .includes(name)
    );
  });
  if (unread) refuse(`line ${unread.entry.index + 1} may use ${name} too, but cannot be parsed`);
}

export function rename(workspace: Workspace, source: Source, occurrence: Occurrence, newText: string): WorkspaceEdit {
  requireRenamable(source, occurrence);
  const { kind, name } = occurrence;
  if (!(kind === 'symbol' ? /^[A-Z_$][\w$]{0,254}$/i : /^[\w$]{1,255}$/).test(newText)) refuse(`${newText} is no name`);
  const newName = upcase(newText);
  const isTaken = (each: Occurrence): boolean =>
    each.kind === kind && each.name === newName && (kind !== 'label' || each.scope === occurrence.scope);
  if (newName !== name && occurrencesIn(source).some(isTaken)) refuse(`${newName} is already in use`);
  const changes: NonNullable<WorkspaceEdit['changes']> = {};
  for (const { uri, range } of findReferences(workspace, source, occurrence, true)) {
    changes[uri] ??= [];
    changes[uri].push({ range, newText });
  }
  return { changes };
}
