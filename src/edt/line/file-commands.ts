/** INCLUDE, WRITE, PRINT, EXIT and QUIT. What comes of each use of a file is journaled, and a recovery takes it from there. */

import { fileCondition } from '../../files/host-errors.ts';
import type { FileName } from '../../files/names/file-name.ts';
import { decodeText, encodeText } from '../../text/characters.ts';
import type { EditBuffer } from '../buffer.ts';
import { numberField } from '../display.ts';
import type { Editor, Ending } from '../editor.ts';
import { readLines, writeFile } from '../files.ts';
import { Abort, Complaint, counted, fileComplaint } from '../messages.ts';
import { eachLine, inOrder, type Lines, resolve, textOf } from './ranges.ts';
import type { LineCommand } from './syntax.ts';

const LINES_ON_A_PAGE = 60;
const WRITE_FAILED = 'Error writing to output file';

/** A recovery passes over the command that ended the session, and whatever followed it. */
const PASSED_OVER = new Abort('');

export async function include(editor: Editor, { file, range }: LineCommand<'INCLUDE'>): Promise<void> {
  const { process } = editor;
  const { buffer, first } = resolve(editor, range);
  let complaint = new Complaint('Error opening input file');
  const lines = await editor.journal.input('file', async () => {
    try {
      const name = process.files.parse(encodeText(file));
      if (!name.isOnDisk) editor.leaveScreen();
      return await readLines(process, name);
    } catch (thrown) {
      complaint = fileComplaint(`${complaint.text} ${file}`, fileCondition(thrown));
      return null;
    }
  });
  if (!lines) throw complaint;
  // A file that is brought into a buffer of its own is there to be read from the top.
  const isOwnBuffer = buffer.length === 0 && range.buffer !== undefined;
  buffer.insertLines(first, lines);
  editor.goTo(buffer, isOwnBuffer ? 0 : first + lines.length);
}

/** `summary` is the number of lines to report. */
function writeAndReport(editor: Editor, name: FileName, pieces: Buffer[], summary?: number): void {
  const written = writeFile(editor.process, name, pieces, editor.isInteractive);
  const isReported = written !== '' && summary !== undefined && editor.settings.summary;
  if (isReported) editor.print(`${decodeText(written)} ${counted(summary, 'line')}`);
}

/** WRITE and PRINT write their file, unless the journal knows how that ended before. */
async function save(editor: Editor, file: string, pieces: () => Buffer[], summary?: number): Promise<void> {
  const failure = await editor.journal.input('outcome', () => {
    try {
      const name = editor.process.files.parse(encodeText(file));
      if (!name.isOnDisk) editor.leaveScreen();
      writeAndReport(editor, name, pieces(), summary);
      // What a key writes to the terminal is meant for the terminal, and needs no pause for reading.
      if (!name.isOnDisk) editor.hasScrolled = false;
      return '';
    } catch (thrown) {
      return fileComplaint(WRITE_FAILED, fileCondition(thrown)).text;
    }
  });
  if (failure) throw new Complaint(failure);
}

function isAllOf(buffer: EditBuffer, { runs: [run, other] }: Lines): boolean {
  return run?.first === 0 && run.end === buffer.length && !other;
}

export function write(editor: Editor, { file, range }: LineCommand<'WRITE'>): Promise<void> {
  const lines = resolve(editor, range, 'WHOLE');
  const { buffer } = lines;
  const text = isAllOf(buffer, lines) ? undefined : textOf(lines);
  const pieces = (): Buffer[] => (text ? buffer.text.saveLines(text) : buffer.text.saveInPieces());
  return save(editor, file, pieces, text?.length ?? buffer.length);
}

export function print(editor: Editor, { file, range }: LineCommand<'PRINT'>): Promise<void> {
  const { buffer, runs } = resolve(editor, range, 'WHOLE');
  const listing: string[] = [];
  for (const line of eachLine(inOrder(runs))) {
    if (listing.length % LINES_ON_A_PAGE === 0) listing.push('\f', '', '');
    listing.push(numberField(buffer.numberOf(line)) + buffer.text.line(line));
  }
  return save(editor, file, () => buffer.text.saveLines(listing));
}

export async function exit(editor: Editor, { file, qualifiers }: LineCommand<'EXIT'>): Promise<void> {
  const { files, main } = editor;
  if (file === undefined && files.output === false) throw new Complaint('File specification required');
  if (editor.isReplaying) throw PASSED_OVER;
  try {
    const name = files.outputName(file && encodeText(file)) as FileName;
    writeAndReport(editor, name, main.text.saveInPieces(), main.length);
  } catch (thrown) {
    editor.exitFailure = fileCondition(thrown);
    throw fileComplaint(WRITE_FAILED, editor.exitFailure);
  }
  editor.ending = { keepsJournal: qualifiers.SAVE !== undefined };
}

export function quit(editor: Editor, ending: Ending): void {
  // The recordings show an empty line here, and none after EXIT.
  if (editor.mode === 'line' && editor.process.streams.output.isTerminal) editor.print('');
  if (editor.isReplaying) throw PASSED_OVER;
  editor.ending = ending;
}
