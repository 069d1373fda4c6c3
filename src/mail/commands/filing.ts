/** MOVE, COPY, DELETE, PURGE, MARK and EXTRACT. */
import type { Command } from '../../cld/command.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { MAIL } from '../../generated/messages/mail.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import { openAtEnd } from '../../rms/open.ts';
import { upcase } from '../../system/bytes.ts';
import { formatTime } from '../../system/time.ts';
import { headingLines, readHeading } from '../heading.ts';
import { FLAG, NEWMAIL, READ_MAIL, WASTEBASKET } from '../maildir.ts';
import type { Handlers, Session } from '../session.ts';
import { bodyOf } from './reading.ts';

/** Those of /ALL, those of a list such as `1,3-5`, or else the one being read. */
function numbersFor(session: Session, command: Command): number[] {
  const ranges = command.defines('NUMBERS') ? command.values('NUMBERS') : [];
  if (ranges.length > 0 || command.has('ALL')) session.selectFor(undefined);
  if (command.has('ALL')) return session.numbers;
  const numbers = ranges.flatMap((range) => {
    const [, first, last] = /^(\d+)(?:[-:](\d+))?$/.exec(range) ?? [];
    if (first === undefined) throw CLI.NUMBER.at(range);
    return last === undefined
      ? Number(first)
      : session.numbers.filter((each) => each >= Number(first) && each <= Number(last));
  });
  const chosen = ranges.length > 0 ? [...new Set(numbers)] : [session.current];
  // A wrong number is found before any message is touched.
  for (const number of chosen) session.message(number);
  return chosen;
}

function move(session: Session, numbers: readonly number[], folder: string): void {
  for (const number of numbers) {
    session.maildir.move(session.message(number), folder);
    session.selected[number - 1] = undefined;
  }
}

async function file(
  session: Session,
  command: Command,
  put: (numbers: number[], folder: string) => void,
): Promise<void> {
  const { process, maildir } = session;
  const numbers = numbersFor(session, command);
  const folder = upcase(command.required('FOLDER'));
  const isNew = ![READ_MAIL, NEWMAIL, WASTEBASKET].includes(folder) && maildir.messages(folder).length === 0;
  if (isNew && command.has('CONFIRM')) {
    process.print(`Folder ${folder} does not exist.`);
    if (!/^\s*Y/i.test((await session.ask('Do you want to create it (Y/N, default is N)? ')) ?? '')) return;
  }
  put(numbers, folder);
  if (isNew) process.signal(MAIL.NEWFOLDER.with(folder));
}

async function extract(session: Session, command: Command): Promise<void> {
  const { process } = session;
  const numbers = numbersFor(session, command);
  const name = process.streams.parse(command.required('FILE'), { default: '.TXT' }, MAIL.OPENOUT);
  const existing = command.has('APPEND') && name.isOnDisk ? name.first() : undefined;
  const output = existing
    ? explainFailure(MAIL.OPENOUT, existing, () => openAtEnd(existing))
    : process.streams.openOutput(name, MAIL.OPENOUT);
  try {
    for (const number of numbers) {
      const message = session.message(number);
      const heading = readHeading(message);
      const [from, ...others] = headingLines(heading);
      if (command.has('ALL')) output.put('\f');
      if (command.has('HEADER'))
        for (const line of [`${from} ${formatTime(heading.time)}`, ...others, '']) output.put(line);
      for (const record of await bodyOf(message)) output.put(record);
      await process.interrupts.checkpoint();
    }
  } finally {
    output.close();
  }
  if (name.isOnDisk) process.signal((existing ? MAIL.APPENDED : MAIL.CREATED).with(`${name.find()}`));
}

function mark(session: Session, command: Command, isOn: boolean): void {
  for (const number of numbersFor(session, command)) session.message(number).setFlag(FLAG.marked, isOn);
}

export const FILING: Handlers = {
  MOVE: (session, command) => file(session, command, (numbers, folder) => move(session, numbers, folder)),
  COPY: (session, command) =>
    file(session, command, (numbers, folder) => {
      for (const number of numbers) session.maildir.copy(session.message(number), folder);
    }),
  DELETE: (session, command) => move(session, numbersFor(session, command), WASTEBASKET),
  PURGE({ maildir, process }) {
    process.signal(MAIL.DELMSGS.with(maildir.emptyWastebasket()));
  },
  MARK: (session, command) => mark(session, command, true),
  UNMARK: (session, command) => mark(session, command, false),
  EXTRACT: extract,
};
