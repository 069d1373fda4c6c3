/** `dcl --check`: says what would not run, and runs nothing. */
import { isatty } from 'node:tty';
import type { Interpreter } from '../dcl/interpreter.ts';
import { commandEntries } from '../dcl/outline.ts';
import { Procedure } from '../dcl/procedure.ts';
import { fileCondition } from '../files/host-errors.ts';
import { pathsBelow } from '../files/names/tree.ts';
import { fileStatus } from '../files/status.ts';
import { CLI } from '../generated/messages/cli.ts';
import { type Status, shown, WARNING } from '../system/condition.ts';
import { type Diagnostic, diagnose, type FileReport, rangeAt } from './diagnostic.ts';
import { LANGUAGES, type Setting, typeOf } from './languages.ts';
import { type Aliases, collectAliases } from './model/aliases.ts';
import { ProcedureModel } from './model/procedure.ts';
import { checkProcedure } from './procedure.ts';
import { isReady, jsonReport, textReport } from './report.ts';
import { sarifReport } from './sarif.ts';

const REPORTS = { text: textReport, json: jsonReport, sarif: sarifReport };

export async function check(
  interpreter: Interpreter,
  paths: readonly string[],
  format: keyof typeof REPORTS,
): Promise<Status> {
  const { process } = interpreter;
  const { terminal, interrupts } = process;
  const files = [...new Set(paths.flatMap(filesIn))];
  const globals: Aliases = new Map();
  const progress = async (stage: string, done: number): Promise<void> => {
    const pause = interrupts.checkpoint();
    if (pause && isatty(2)) terminal.writeError(`\r\x1b[K${stage} ${done} of ${files.length} files`);
    await pause;
  };

  // A procedure may use the symbols and verbs of any other, so all are read before the first is judged.
  const reports: FileReport[] = [];
  for (const path of files) {
    reports.push({ path, diagnostics: unlessUnreadable(path, () => survey({ path, process, globals })) });
    await progress('Read', reports.length);
  }
  for (const [index, { path, diagnostics }] of reports.entries()) {
    if (diagnostics.length > 0 || LANGUAGES[typeOf(path)]) continue;
    const found = unlessUnreadable(path, () =>
      checkProcedure(new ProcedureModel(Procedure.read({ path }).records, interpreter, globals), process.commandTable),
    );
    reports[index] = { path, diagnostics: found };
    await progress('Checked', index + 1);
  }

  if (isatty(2)) terminal.writeError('\r\x1b[K');
  terminal.write(REPORTS[format](reports));
  return reports.every(isReady) ? CLI.NORMAL.status : shown(CLI.NORMAL.as(WARNING).status);
}

/** A file that is named is checked whatever its type; one of no known type is taken for a procedure. */
function filesIn(path: string): string[] {
  if (!fileStatus(path)?.isDirectory()) return [path];
  const known = pathsBelow(path).filter((name) => typeOf(name) === 'COM' || typeOf(name) in LANGUAGES);
  return known.sort().map((name) => (path === '.' ? name : `${path.replace(/\/$/, '')}/${name}`));
}

/** Notes what a file defines for others. Anything but a procedure is checked at once. */
function survey(setting: Setting): Diagnostic[] {
  const { path, globals } = setting;
  const { records } = Procedure.read({ path });
  const language = LANGUAGES[typeOf(path)];
  if (language) return language(records, setting);
  if (records.some((record) => record.includes('=='))) collectAliases([...commandEntries(records)], globals);
  return [];
}

function unlessUnreadable(path: string, attempt: () => Diagnostic[]): Diagnostic[] {
  try {
    return attempt();
  } catch (thrown) {
    return [diagnose(CLI.OPENIN.with(path).because(fileCondition(thrown)), rangeAt([], 1))];
  }
}
