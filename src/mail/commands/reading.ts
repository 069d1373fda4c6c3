/** READ and its kin, SEARCH, SELECT and DIRECTORY. */
import type { Command } from '../../cld/command.ts';
import { unquote } from '../../cld/scanner.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { MAIL } from '../../generated/messages/mail.ts';
import { upcase } from '../../system/bytes.ts';
import { formatTime } from '../../system/time.ts';
import { harmless, headingLines, readHeading } from '../heading.ts';
import { FLAG, type StoredMessage } from '../maildir.ts';
import type { Handlers, Session } from '../session.ts';

const WIDTH = 80;

/** The MIME packages load only when a body is wanted. */
export async function bodyOf(message: StoredMessage): Promise<string[]> {
  return (await import('../mime.ts')).readRecords(message);
}

export async function readMessage(session: Session, number: number): Promise<void> {
  const message = session.message(number);
  const heading = readHeading(message);
  const body = await bodyOf(message);
  const title = `    #${number}`.padEnd(16) + formatTime(heading.time);
  session.current = number;
  message.setFlag(FLAG.seen, true);
  const lines = [title + ` ${session.folder}`.padStart(WIDTH - title.length), ...headingLines(heading), ''];
  session.show([...lines, ...(session.process.streams.output.isTerminal ? body.map(harmless) : body), '']);
}

function readOne(session: Session, choose: (numbers: number[]) => number | undefined): Promise<void> {
  session.selectFor(undefined);
  const number = choose(session.numbers);
  if (number === undefined) throw MAIL.NOMOREMSG;
  return readMessage(session, number);
}

function readNext(session: Session): Promise<void> {
  return readOne(session, (numbers) => numbers.find((number) => number > session.current));
}

async function search(session: Session, command: Command): Promise<void> {
  const given = command.value('TEXT');
  const wanted = given ? upcase(unquote(given)) : session.lastSearch;
  if (wanted === '') throw CLI.INSFPRM;
  session.lastSearch = wanted;
  session.selectFor(undefined);
  for (const number of session.numbers.filter((each) => given || each > session.current)) {
    await session.process.interrupts.checkpoint();
    const message = session.message(number);
    const lines = [...headingLines(readHeading(message)), ...(await bodyOf(message))];
    if (lines.some((line) => upcase(line).includes(wanted))) return readMessage(session, number);
  }
  throw MAIL.NOMATCH.with(wanted);
}

function entryLines(message: StoredMessage | undefined, number: number, isFull: boolean): string[] {
  const place = `${message?.has(FLAG.marked) ? '*' : ' '}${`${number}`.padStart(4)}`;
  if (!message) return [`${place} (Deleted)`];
  const { from, to, time, subject } = readHeading(message);
  const line = `${place} ${from.slice(0, 20).padEnd(20)} ${formatTime(time).slice(0, 11)}  ${subject}`;
  if (!isFull) return [line.slice(0, WIDTH)];
  return [
    line,
    `      From: ${from}`,
    `      To: ${to}`,
    ...(message.has(FLAG.replied) ? ['      Message has been replied to'] : []),
  ];
}

async function messageLines(session: Session, command: Command): Promise<string[]> {
  session.selectFor(command.value('FOLDER'), command);
  const { folder = '', selected, process } = session;
  if (selected.length === 0) throw MAIL.NOMSGS;
  const lines = [folder.padStart(WIDTH), '    # From                 Date         Subject', ''];
  const isFull = command.has('FULL');
  for (let number = Math.max(command.integer('START') ?? 1, 1); number <= selected.length; number++) {
    if (number % 256 === 0) await process.interrupts.checkpoint();
    lines.push(...entryLines(selected[number - 1], number, isFull));
  }
  return [...lines, ''];
}

function folderLines({ maildir }: Session): string[] {
  const names = maildir.folders();
  const lines = [`Listing of folders in ${maildir.path}`];
  for (let at = 0; at < names.length; at += 2)
    lines.push(`${names[at]?.padEnd(WIDTH / 2)}${names[at + 1] ?? ''}`.trimEnd());
  return [...lines, ''];
}

async function directory(session: Session, command: Command): Promise<void> {
  const { streams } = session.process;
  const lines = command.has('FOLDERS') ? folderLines(session) : await messageLines(session, command);
  if (!command.has('OUTPUT')) return session.show(lines);
  const name = streams.parse(command.required('OUTPUT'), { default: 'MAIL.LIS' }, MAIL.OPENOUT);
  const output = streams.openOutput(name, MAIL.OPENOUT);
  try {
    for (const line of lines) output.put(line);
  } finally {
    output.close();
  }
}

export function select(session: Session, folder: string | undefined, command?: Command): void {
  session.select(folder, command);
  session.process.signal(MAIL.SELECTED.with(session.selected.length));
}

export const READING: Handlers = {
  READ(session, command) {
    const first = command.value('FOLDER');
    const isNumber = first !== undefined && /^\d+$/.test(first);
    const number = isNumber ? Number(first) : command.integer('NUMBER');
    session.selectFor(isNumber ? undefined : first, command);
    // A number past the last means the last.
    return number === undefined ? readNext(session) : readMessage(session, Math.min(number, session.selected.length));
  },
  NEXT: readNext,
  BACK: (session) => readOne(session, (numbers) => numbers.findLast((number) => number < session.current)),
  FIRST: (session) => readOne(session, (numbers) => numbers[0]),
  LAST: (session) => readOne(session, (numbers) => numbers.at(-1)),
  CURRENT: (session) => readMessage(session, session.current),
  SEARCH: search,
  DIRECTORY: directory,
  SELECT: (session, command) => select(session, command.value('FOLDER'), command),
};
