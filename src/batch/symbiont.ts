/** Print jobs. Each file is laid out and given to the host's `lp`, or put in a spool folder where there is no printer. */

import { copyFileSync, existsSync, openSync, renameSync, rmSync } from 'node:fs';
import type { FileEntry } from '../files/entry.ts';
import { CLI } from '../generated/messages/cli.ts';
import { JBC } from '../generated/messages/jbc.ts';
import { PRINT } from '../generated/messages/print.ts';
import { SS } from '../generated/messages/ss.ts';
import type { Process } from '../process/process.ts';
import { explainFailure } from '../process/streams/streams.ts';
import { openRecords } from '../rms/open.ts';
import type { RecordStream } from '../rms/stream.ts';
import { RecordWriter } from '../rms/writer.ts';
import { lowercase, toUnicode } from '../system/bytes.ts';
import { readAt } from '../system/descriptors.ts';
import { host, makeFolders, native, stateFolder } from '../system/host.ts';
import { formatTime } from '../system/time.ts';
import { PRIVATE } from './locks.ts';
import type { Ending, JobFile, Queue } from './model.ts';
import type { Orders, Run } from './run-file.ts';

/** The lines of a page of the DEFAULT form, within its margins. */
const PAGE_LENGTH = 60;

/** Runs a program of the host's print system, and gives what it said. Undefined if there is no such program. */
async function ask(program: string, args: string[]): Promise<{ failed: boolean; text: string } | undefined> {
  const { askProgram } = await import('../system/execa.ts');
  const { outcome, output, errors } = await askProgram(program, args.map(toUnicode), { ...host.env, LC_ALL: 'C' });
  return outcome === 'not installed' ? undefined : { failed: outcome !== 'succeeded', text: (errors || output).trim() };
}

/** The folder that takes a queue's output; undefined if a printer does. */
export async function spoolFolderFor(process: Process, { name, printer }: Queue): Promise<string | undefined> {
  const folders = host.env.PATH?.split(':').filter((folder) => folder.startsWith('/')) ?? [];
  const hasLp = folders.some((folder) => existsSync(`${folder}/lp`));
  if (hasLp && printer !== undefined) return undefined;
  const answer = hasLp ? await process.interrupts.waitFor(ask('lpstat', ['-d'])) : undefined;
  const hasDefault = hasLp && (!answer || (!answer.failed && /destination: /.test(answer.text)));
  return hasDefault ? undefined : `${stateFolder()}/spool${name === 'SYS$PRINT' ? '' : `/${lowercase(name)}`}`;
}

export async function printJob(process: Process, run: Run): Promise<Ending> {
  const { files, number } = run.orders.entry;
  // The job may have been moved to another queue since it was entered.
  const spoolFolder = await spoolFolderFor(process, run.orders.queue);
  const folder = spoolFolder ?? `${stateFolder()}/spool`;
  makeFolders(folder, 0o700);
  for (const [index, file] of files.entries()) {
    if (process.interrupts.isHungUp) break;
    if (index > 0) run.reportSurely({ file: index });
    const source = explainFailure(PRINT.OPENIN, file.spec, () => process.files.parse(file.spec).find());
    const name = `${number}${files.length > 1 ? `_${index + 1}` : ''}-${source.hostName.slice(-200)}`;
    const draft = `${folder}/.${name}`;
    try {
      explainFailure(PRINT.OPENOUT, `${folder}/${name}`, () => layOut(source, file, draft));
      if (spoolFolder === undefined) await sendToPrinter(draft, file, run.orders);
      else renameSync(native(draft), native(`${folder}/${name}`));
    } finally {
      rmSync(native(draft), { force: true });
    }
  }
  return { status: SS.NORMAL.status };
}

async function sendToPrinter(path: string, { copies = 1 }: JobFile, { entry, queue }: Orders): Promise<void> {
  const destination = queue.printer === undefined ? [] : ['-d', queue.printer];
  const count = copies * (entry.jobCopies ?? 1);
  const answer = await ask('lp', [...destination, '-t', entry.name, ...(count > 1 ? ['-n', `${count}`] : []), path]);
  if (answer?.failed === false) return;
  throw JBC.PRINTERR.because(CLI.HOSTERR.with(answer?.text ?? 'lp is not installed (package cups-client)'));
}

function layOut(source: FileEntry, file: JobFile, path: string): void {
  const reader = openRecords(source);
  try {
    const isPrinterLanguage = /^(%PDF|%!PS|.PNG|\xff\xd8\xff)/s.test(readAt(reader.hostFile, 0, 4).toString('latin1'));
    if (file.passesAll || isPrinterLanguage) {
      copyFileSync(native(source.path), native(path));
      return;
    }
    const writer = new RecordWriter(openSync(native(path), 'w', PRIVATE));
    try {
      if (file.hasHeader || file.pages) paginate(reader, writer, source, file);
      else for (const line of linesOf(reader, file)) writer.put(line);
    } finally {
      writer.close();
    }
  } finally {
    reader.close();
  }
}

function* linesOf(reader: RecordStream, { isDoubleSpaced }: JobFile): Generator<string> {
  for (let line = reader.read(); line !== null; line = reader.read()) {
    yield line;
    if (isDoubleSpaced) yield '';
  }
}

/** A page ends when it is full, or at a line that begins with a form feed. */
function paginate(reader: RecordStream, writer: RecordWriter, source: FileEntry, file: JobFile): void {
  const { first = 1, last = Number.POSITIVE_INFINITY } = file.pages ?? {};
  let page = 0;
  let room = 0;
  for (const line of linesOf(reader, file)) {
    if (room === 0 || line.startsWith('\f')) {
      if (++page > last) return;
      const header = file.hasHeader ? [`${source}  ${formatTime(source.created)}  Page ${page}`, ''] : [];
      room = PAGE_LENGTH - header.length;
      if (page >= first) writer.write((page > first ? '\f' : '') + header.map((text) => `${text}\n`).join(''));
    }
    if (line === '\f') continue;
    if (page >= first) writer.put(line.replace(/^\f/, ''));
    room--;
  }
}
