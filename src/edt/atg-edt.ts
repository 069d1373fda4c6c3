/** ATG_EDT: EDT that remembers its file, names a template for the file's language, and runs DCL commands for XLATE. */
import type { FileName } from '../files/names/file-name.ts';
import { EDT } from '../generated/messages/edt.ts';
import { SS } from '../generated/messages/ss.ts';
import { runSubprocess } from '../process/job/subprocess.ts';
import type { Process } from '../process/process.ts';
import type { Utility } from '../process/utility.ts';
import { trim, upcase } from '../system/bytes.ts';
import { SUPERVISOR } from '../system/logicals/table.ts';
import { NULL_DEVICE } from '../system/streams.ts';
import { edtOptions } from './edit.ts';
import { runEdt } from './session.ts';

const CURRENT_FILE = 'EDT$$GT_CURRENT_FILE';
const LANGUAGE_TEMPLATE = 'EDT$$GT_LANGUAGE_TEMPLATE';

const LANGUAGES: Record<string, string[]> = {
  ADA: ['ADA'],
  BASIC: ['BAS', 'SUB', 'INC'],
  BLISS: ['BLI', 'B32', 'REQ'],
  C: ['C', 'H'],
  COBOL: ['COB'],
  DCL: ['COM'],
  FORTRAN: ['FOR', 'FTN', 'F77'],
  MACRO: ['MAR'],
  PASCAL: ['PAS'],
  RUNOFF: ['RNT', 'RNO', 'RNH'],
};

function remember({ logicals, files }: Process, input: FileName, output = input): void {
  const type = upcase(input.spec.type);
  const language = Object.keys(LANGUAGES).find((name) => LANGUAGES[name]?.includes(type)) ?? 'UNKNOWN';
  const define = (name: string, text: string): unknown =>
    logicals.define({ name, mode: SUPERVISOR, equivalences: [{ text }] });
  define(CURRENT_FILE, files.format(output.spec).replace(/;[^;]*$/, ''));
  define(LANGUAGE_TEMPLATE, `ATG$EDT:${language}.EDT`);
}

/** With no command, a subprocess at the terminal. Otherwise the command, between the two scratch files. */
async function xlate(process: Process, command: string): Promise<void> {
  const { streams } = process;
  if (trim(command) === '') {
    await runSubprocess(process);
    return;
  }
  const source = streams.parse('SYS$SCRATCH:0EDTIN.TMP', {}, EDT.OPENIN);
  const input = source.first() ? streams.openInput(source, EDT.OPENIN) : NULL_DEVICE;
  try {
    const output = streams.openOutput(streams.parse('SYS$SCRATCH:0EDTOUT.TMP', {}, EDT.OPENOUT), EDT.OPENOUT);
    await runSubprocess(process, { command, input, output }).finally(() => output.close());
  } finally {
    input.close();
  }
}

export const atgEdt: Utility = async (command, process) => {
  let input = command.value('INPUT') ?? process.logicals.value(CURRENT_FILE) ?? '';
  while (trim(input) === '') {
    const reply = await process.streams.input.read({ prompt: '_File: ' });
    if (reply === null) return SS.NORMAL.status;
    input = reply;
  }
  const inputName = process.streams.parse(input, {}, EDT.OPENIN);
  return runEdt(process, {
    ...edtOptions(command),
    input,
    onOpen: (output) => command.has('REMEMBER') && remember(process, inputName, output),
    xlate: (text) => xlate(process, text).then(() => ''),
  });
};
