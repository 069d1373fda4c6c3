/** MAIL: with a file, sends it; otherwise takes commands at MAIL>. */
import type { Command } from '../cld/command.ts';
import { parseCommand } from '../cld/parser.ts';
import { Scanner } from '../cld/scanner.ts';
import { CommandTable } from '../cld/table.ts';
import { fileCondition } from '../files/host-errors.ts';
import { mailVerbs } from '../generated/mail/verbs.ts';
import { CLI } from '../generated/messages/cli.ts';
import { SS } from '../generated/messages/ss.ts';
import { browseHelp } from '../help/browser.ts';
import { shippedHelp } from '../help/libraries.ts';
import { runSubprocess } from '../process/job/subprocess.ts';
import type { Utility } from '../process/utility.ts';
import { trim } from '../system/bytes.ts';
import { FILING } from './commands/filing.ts';
import { READING } from './commands/reading.ts';
import { compose, SENDING } from './commands/sending.ts';
import { SETTINGS } from './commands/settings.ts';
import { newMailLine } from './notice.ts';
import { readProfile, SENDING_COMMANDS } from './profile.ts';
import { readTextFile } from './send.ts';
import { type Handlers, Session } from './session.ts';

const table = new CommandTable(mailVerbs);

export const HANDLERS: Handlers = {
  ...READING,
  ...FILING,
  ...SENDING,
  ...SETTINGS,
  EXIT(session) {
    session.isOver = true;
    if (readProfile().autoPurge) session.maildir.emptyWastebasket();
  },
  QUIT(session) {
    session.isOver = true;
  },
  ERASE({ process }) {
    if (process.terminal.interactive) process.terminal.write('\x1b[H\x1b[2J');
  },
  HELP: ({ process }, command) =>
    browseHelp(process, [shippedHelp('procedures/syshlp/mailhelp.hlp')], command.value('TOPIC') ?? '', {
      prompts: true,
      pages: true,
      instructs: true,
    }),
  async SPAWN({ process }, command) {
    await runSubprocess(process, { command: command.value('COMMAND') || undefined });
  },
};

export const mail: Utility = async (command, process) => {
  const session = new Session(process);
  if (command.has('FILE')) await sendFile(session, command);
  else await converse(session, command);
  return SS.NORMAL.status;
};

async function sendFile(session: Session, command: Command): Promise<void> {
  const to = command.has('TO') ? command.values('TO').join(',') : undefined;
  const text = await readTextFile(session.process, command.required('FILE'));
  const subject = to === undefined ? undefined : '';
  await compose(session, command, {
    kind: 'SEND',
    to,
    subject,
    text,
    edits: command.has('EDIT'),
    asksForCopies: false,
  });
}

async function converse(session: Session, command: Command): Promise<void> {
  const { process } = session;
  const named = SENDING_COMMANDS.filter((each) => command.has(`EDIT.${each}`));
  if (command.has('EDIT'))
    for (const each of named.length > 0 ? named : (['SEND', 'REPLY'] as const)) session.edits.add(each);
  if (command.has('EDIT.REPLY.EXTRACT')) session.edits.add('EXTRACT');
  const { newMailCount } = session;
  if (newMailCount > 0) process.print(`\n${newMailLine(newMailCount)}\n`);
  while (!session.isOver) {
    const line = (await session.ask('MAIL> ')) ?? 'EXIT';
    try {
      await perform(session, trim(line));
    } catch (thrown) {
      const condition = fileCondition(thrown);
      if (condition.is(SS.HANGUP)) throw condition;
      process.signal(condition);
    }
  }
}

/** Return alone reads on, and a number reads that message. */
async function perform(session: Session, line: string): Promise<void> {
  if (line.startsWith('!')) return;
  if (line === '' && session.unshown.length > 0) return session.show(session.unshown);
  session.unshown = [];
  const scanner = new Scanner(/^\d*$/.test(line) ? `READ ${line}` : line);
  const word = scanner.word();
  const verb = word === '' ? undefined : table.match(word);
  if (!verb) throw CLI.IVVERB.at(word || line);
  const command = parseCommand(verb, scanner.remaining);
  const option = command.verb === 'SET' ? ` ${command.required('OPTION').replace(/^NO/, '')}` : '';
  await HANDLERS[command.verb + option]?.(session, command);
}
