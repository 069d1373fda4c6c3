/** One editing session from start to end. EDIT/EDT and ATG_EDT both come here; the options are those of EDT$EDIT. */
import type { FileName } from '../files/names/file-name.ts';
import { EDT } from '../generated/messages/edt.ts';
import { SS } from '../generated/messages/ss.ts';
import type { Process } from '../process/process.ts';
import { explainFailure } from '../process/streams/streams.ts';
import { upcase } from '../system/bytes.ts';
import { ERROR, type Status, shown } from '../system/condition.ts';
import { fingerprint } from '../text/journal.ts';
import { visible } from './display.ts';
import { Editor } from './editor.ts';
import { EditedFiles } from './files.ts';
import { SessionJournal } from './journal.ts';
import { JournalNames } from './journal-name.ts';
import { quit } from './line/file-commands.ts';
import { reporting, runLine, runScript } from './line/interpreter.ts';
import { typeText } from './nokeypad/commands.ts';
import { runNokeypad } from './nokeypad/interpreter.ts';
import { type CommandFile, findStartupFile } from './startup.ts';

/** A file that is left out takes its default, and one that is false is done without. */
export interface EdtOptions {
  input: string;
  output?: string | false | undefined;
  command?: string | false | undefined;
  journal?: string | false | undefined;
  recover?: boolean;
  /** False refuses an input file that does not exist. */
  create?: boolean;
  /** The line to start at, as if its number had been typed. */
  line?: number | undefined;
  /** Told where EXIT will write, before the start-up file runs. */
  onOpen?: (output: FileName | undefined) => void;
  /** Does the nokeypad command XLATE, given its text in bytes. Gives any commands to do next, or throws a Condition. */
  xlate?: (text: string) => Promise<string>;
}

/** One thing that the user has asked for: a line-mode line, nokeypad commands, or text to insert. */
export type Request = readonly [kind: 'line' | 'change' | 'text', text: string];

export async function runEdt(process: Process, options: EdtOptions): Promise<Status> {
  const files = await EditedFiles.open(process, options.input, options.output);
  if (!files.contents && options.create === false) {
    process.print(EDT.INPFILNEX.text);
    return EDT.INPFILNEX.status;
  }
  options.onOpen?.(files.outputName());
  const startup = options.command === false ? null : await findStartupFile(process, options.command);
  const editor = new Editor(process, files, openJournal(process, files, options), options.xlate);
  if (editor.isInteractive) process.interrupts.onControlC = () => editor.interrupt();
  try {
    await start(editor, startup);
    await replay(editor);
    if (!editor.ending && options.line) await obey(editor, ['line', `FIND ${options.line}`]);
    if (!editor.ending) greet(editor);
    while (!editor.ending) await (editor.mode === 'change' ? changeMode(editor) : lineMode(editor));
    return editor.ending.status ?? SS.NORMAL.status;
  } finally {
    // After a Ctrl/Y or a hang-up there is no ending, and the journal stays.
    editor.journal.close(editor.ending?.keepsJournal ?? true);
  }
}

function openJournal(process: Process, files: EditedFiles, { journal = '', recover }: EdtOptions): SessionJournal {
  if (journal === false && !recover) return new SessionJournal();
  const defaults = { default: '.JOU', related: files.nameAndType };
  const name = process.streams.parse(journal || '', defaults, recover ? EDT.OPENIN : EDT.OPENOUT);
  if (process.streams.device(name) && !recover) return new SessionJournal();
  const { entry, contents = Buffer.alloc(0) } = files;
  const details = { type: upcase(files.nameAndType.type ?? '') };
  const header = { editor: 'EDT', file: `${entry ?? ''}`, fingerprint: fingerprint(contents), details };
  const isChosen =
    name.spec.given.name !== undefined || name.spec.given.version !== undefined || process.streams.device(name);
  const names = isChosen ? undefined : new JournalNames(process, name, files.nameAndType, header);
  if (recover) return SessionJournal.recover(names?.forRecovery() ?? name, header);
  // Editing a journal must not bury it under its own.
  const isOwnName = [entry, files.outputName()].some((file) => upcase(`${file}`).startsWith(upcase(`${name}`)));
  const other = (): FileName => process.files.parse({ ...files.nameAndType, type: 'JOU_JOU' });
  return SessionJournal.create(
    isOwnName ? explainFailure(EDT.OPENOUT, name, other) : (names?.forNewSession() ?? name),
    header,
  );
}

async function start(editor: Editor, found: CommandFile | null): Promise<void> {
  editor.isReplaying = editor.journal.upcoming !== undefined;
  const file = await editor.journal.input('file', () => found);
  if (!file) return;
  editor.commandFiles.push(file[0] ?? '');
  editor.beginCommand();
  await reporting(editor, '', false, () => runScript(editor, { lines: file, next: 1, isStartup: true }));
}

async function replay(editor: Editor): Promise<void> {
  const { journal, settings } = editor;
  if (settings.mode === 'Change') editor.mode = 'change';
  for (let entry = journal.upcoming; entry; entry = journal.upcoming) {
    journal.skip();
    if (entry[0] !== 'line' && entry[0] !== 'change' && entry[0] !== 'text') continue;
    // As on VMS, line mode's commands are shown again. What change mode printed is dropped.
    editor.mode = entry[0] === 'line' ? 'line' : 'change';
    editor.held = entry[0] === 'line' ? undefined : [];
    if (entry[0] === 'line') editor.print(visible(entry[1]));
    await perform(editor, [entry[0], entry[1]]);
  }
  editor.held = undefined;
  editor.isReplaying = editor.isInserting = false;
  if (!editor.isInteractive) editor.mode = 'line';
}

function greet(editor: Editor): void {
  if (editor.mode === 'change') editor.held = [];
  if (!editor.files.contents && editor.settings.fnf) editor.print(EDT.INPFILNEX.text);
  editor.showLine();
}

function perform(editor: Editor, [kind, text]: Request): Promise<void> {
  editor.beginCommand();
  return reporting(editor, text, false, async () => {
    if (kind === 'line') await runLine(editor, text);
    else if (kind === 'text') typeText(editor, text);
    else if (await runNokeypad(editor, text)) editor.mode = 'line';
  });
}

function obey(editor: Editor, request: Request): Promise<void> {
  editor.journal.record(...request);
  return perform(editor, request);
}

async function lineMode(editor: Editor): Promise<void> {
  const line = await editor.read(editor.settings.prompts.LINE);
  if (line !== null) await obey(editor, ['line', line]);
  else if (!editor.isInteractive) runOut(editor);
}

/** When the commands run out, work that was never written can still be recovered. */
function runOut(editor: Editor): void {
  const { exitFailure, main } = editor;
  quit(editor, { keepsJournal: main.text.changes > 0, status: exitFailure && shown(exitFailure.as(ERROR).status) });
}

async function changeMode(editor: Editor): Promise<void> {
  const { runChangeMode } = await import('./screen/change-mode.ts');
  await runChangeMode(editor, (request) => obey(editor, request));
}
