/** Where a user is at MAIL>: the messages that are selected, and the one being read. */
import type { Command } from '../cld/command.ts';
import { MAIL } from '../generated/messages/mail.ts';
import type { Process } from '../process/process.ts';
import { upcase } from '../system/bytes.ts';
import type { Waitable } from '../system/streams.ts';
import { type Heading, readHeading } from './heading.ts';
import { FLAG, type Maildir, maildirOf, NEWMAIL, READ_MAIL, type StoredMessage } from './maildir.ts';
import type { SendingCommand } from './profile.ts';

export type Handlers = Record<string, (session: Session, command: Command) => Waitable<void>>;

const SUBSTRINGS = {
  FROM_SUBSTRING: 'from',
  TO_SUBSTRING: 'to',
  CC_SUBSTRING: 'cc',
  SUBJECT_SUBSTRING: 'subject',
} as const;
const CRITERIA = [...Object.keys(SUBSTRINGS), 'BEFORE', 'SINCE', 'MARKED', 'REPLIED', 'NEW'];

export class Session {
  readonly maildir: Maildir;
  /** Undefined until one is selected. */
  folder: string | undefined;
  /** Their numbers stay as they are until the next selection, so one that is deleted or moved leaves a gap. */
  selected: (StoredMessage | undefined)[] = [];
  /** The number of the message being read; 0 if there is none. */
  current = 0;
  /** The rest of a message or a directory, which Return brings. */
  unshown: string[] = [];
  lastText: readonly string[] | undefined;
  lastSearch = '';
  /** The commands for which MAIL/EDIT has made editing the default. */
  readonly edits = new Set<SendingCommand | 'EXTRACT'>();
  /** SET EDITOR overrides MAIL$EDIT until MAIL ends. */
  hasSetEditor = false;
  isOver = false;

  constructor(readonly process: Process) {
    this.maildir = maildirOf(process);
  }

  get newMailCount(): number {
    return this.maildir.messages(NEWMAIL).length;
  }

  /** A line of SYS$INPUT; null for Ctrl/Z. */
  ask(prompt: string): Waitable<string | null> {
    const { streams, terminal } = this.process;
    if (streams.input.isTerminal) terminal.freshLine();
    return streams.input.read({ prompt });
  }

  /** Where a person is reading, shows a screenful and keeps the rest. */
  show(lines: string[]): void {
    const { streams, terminal } = this.process;
    const pages = terminal.interactive && streams.input.isTerminal && streams.output.isTerminal;
    const count = pages ? Math.max(terminal.rows - 4, 1) : lines.length;
    for (const line of lines.slice(0, count)) this.process.print(line);
    this.unshown = lines.slice(count);
    if (this.unshown.length > 0) this.process.print('\nPress RETURN for more...\n');
  }

  /** Selects anew if a folder or a criterion is given, or nothing is selected yet. */
  selectFor(folder: string | undefined, command?: Command): void {
    const narrows = CRITERIA.some((label) => command?.flag(label) !== undefined);
    if (folder !== undefined || narrows || this.folder === undefined) this.select(folder, command);
  }

  select(wanted: string | undefined, command?: Command): void {
    const isNew = command?.has('NEW') === true;
    const folder = isNew ? NEWMAIL : upcase(wanted ?? this.folder ?? (this.newMailCount > 0 ? NEWMAIL : READ_MAIL));
    const messages = this.maildir.messages(folder);
    if (messages.length === 0) throw isNew ? MAIL.NONEWMAIL : MAIL.NOTEXIST.with(folder);
    this.folder = folder;
    this.selected = command ? messages.filter(criteriaOf(command)) : messages;
    this.current = 0;
  }

  message(number = this.current): StoredMessage {
    if (number === 0) throw MAIL.NOTREADIN;
    if (number < 0 || number > this.selected.length) throw MAIL.NOMOREMSG;
    const message = this.selected[number - 1];
    if (!message) throw MAIL.DELMSG;
    return message;
  }

  /** Of the messages that are still there. */
  get numbers(): number[] {
    return this.selected.flatMap((message, index) => (message ? index + 1 : []));
  }
}

function criteriaOf(command: Command): (message: StoredMessage) => boolean {
  const tests: ((heading: Heading) => boolean)[] = [];
  for (const [label, field] of Object.entries(SUBSTRINGS)) {
    const part = command.value(label);
    if (part !== undefined) tests.push((heading) => upcase(heading[field]).includes(upcase(part)));
  }
  const before = command.time('BEFORE');
  const since = command.time('SINCE');
  if (before !== undefined) tests.push(({ time }) => time < before);
  if (since !== undefined) tests.push(({ time }) => time >= since);
  const marked = command.flag('MARKED');
  const replied = command.flag('REPLIED');
  return (message) => {
    if (marked === !message.has(FLAG.marked) || replied === !message.has(FLAG.replied)) return false;
    const heading = tests.length > 0 ? readHeading(message) : undefined;
    return !heading || tests.every((test) => test(heading));
  };
}
