/** SEND, REPLY and FORWARD, and MAIL with a file at DCL level. */
import type { Command } from '../../cld/command.ts';
import { MAIL } from '../../generated/messages/mail.ts';
import { trim } from '../../system/bytes.ts';
import { shown } from '../../system/condition.ts';
import { findRecipients } from '../addresses.ts';
import { editText } from '../editor.ts';
import { headingLines, readHeading } from '../heading.ts';
import { FLAG } from '../maildir.ts';
import { readProfile, type SendingCommand } from '../profile.ts';
import { readText, readTextFile, sendLetter, UNSENT } from '../send.ts';
import type { Handlers, Session } from '../session.ts';
import { bodyOf } from './reading.ts';

/** What is known before the user is asked. */
export interface Draft {
  readonly kind: SendingCommand;
  readonly to?: string | undefined;
  readonly subject?: string | undefined;
  readonly text?: readonly string[] | undefined;
  readonly edits: boolean;
  readonly asksForCopies: boolean;
  readonly inReplyTo?: string;
}

async function answer(session: Session, prompt: string): Promise<string> {
  const line = await session.ask(prompt);
  if (line === null) throw MAIL.SENDABORT;
  return trim(line);
}

/** Ctrl/C gives up the message, and not MAIL. */
async function typeText({ process }: Session): Promise<string[]> {
  const { streams, interrupts } = process;
  if (streams.input.isTerminal)
    process.print('Enter your message below. Press CTRL/Z when complete, or CTRL/C to quit:');
  const outer = interrupts.onControlC;
  interrupts.onControlC = () => interrupts.failWith(MAIL.SENDABORT);
  try {
    return await readText(streams.input);
  } finally {
    interrupts.onControlC = outer;
    interrupts.failWith(undefined);
  }
}

export async function compose(session: Session, command: Command, draft: Draft): Promise<void> {
  const { process } = session;
  const profile = readProfile();
  const signature = command.has('SIGNATURE_FILE')
    ? await readTextFile(process, command.required('SIGNATURE_FILE'), '.SIG')
    : [];
  const toLine = draft.to ?? (await answer(session, 'To:\t'));
  const to = await findRecipients(process, toLine);
  if (to.length === 0) throw MAIL.SENDABORT;
  const ccLine = draft.asksForCopies ? await answer(session, 'CC:\t') : '';
  const cc = await findRecipients(process, ccLine);
  const subject = command.value('SUBJECT') ?? draft.subject ?? (await answer(session, 'Subj:\t'));
  const text = draft.edits ? await editText(session, draft.text) : (draft.text ?? (await typeText(session)));
  session.lastText = text;
  const personalName =
    command.flag('PERSONAL_NAME') === false ? '' : (command.value('PERSONAL_NAME') ?? profile.personalName);
  const letter = {
    to,
    toLine,
    cc,
    ccLine,
    subject,
    personalName,
    records: [...text, ...signature],
    inReplyTo: draft.inReplyTo,
  };
  const failures = await sendLetter(process, letter, command.flag('SELF') ?? profile.copySelf.includes(draft.kind));
  for (const { condition } of failures) process.signal(condition);
  if (failures.length > 0) throw MAIL.KEPT.with(UNSENT).leaving(shown(MAIL.SENDERR.status));
}

function draftOf(session: Session, command: Command, kind: SendingCommand): Draft {
  return {
    kind,
    edits: command.flag('EDIT') ?? session.edits.has(kind),
    asksForCopies: command.flag('CC_PROMPT') ?? readProfile().ccPrompt,
  };
}

async function givenText({ process, lastText }: Session, command: Command): Promise<readonly string[] | undefined> {
  if (command.has('FILE')) return readTextFile(process, command.required('FILE'));
  if (command.has('LAST') && !lastText) throw MAIL.NOLAST;
  return command.has('LAST') ? lastText : undefined;
}

export const SENDING: Handlers = {
  async SEND(session, command) {
    await compose(session, command, { ...draftOf(session, command, 'SEND'), text: await givenText(session, command) });
  },

  async REPLY(session, command) {
    const message = session.message();
    const { replyTo: to, subject, messageId } = readHeading(message);
    // A sender's address is never a list or a logical name, which would let a stranger choose the recipients.
    if (!/^([\w$.-]+|SMTP%"[^"]*")$/.test(to)) throw MAIL.USERSPEC.with(to);
    const usual = draftOf(session, command, 'REPLY');
    const extracts = command.flag('EXTRACT') ?? (usual.edits && session.edits.has('EXTRACT'));
    const draft = {
      ...usual,
      to,
      subject: command.value('SUBJECT') ?? (/^re:/i.test(subject) ? subject : `RE: ${subject}`),
      text: (await givenText(session, command)) ?? (extracts ? await bodyOf(message) : undefined),
      edits: usual.edits || extracts,
      inReplyTo: messageId,
    };
    session.process.print(`To:\t${to}\nSubj:\t${draft.subject}`);
    await compose(session, command, draft);
    message.setFlag(FLAG.replied, true);
  },

  async FORWARD(session, command) {
    const message = session.message();
    const heading = command.has('HEADER') ? [...headingLines(readHeading(message)), ''] : [];
    await compose(session, command, {
      ...draftOf(session, command, 'FORWARD'),
      text: [...heading, ...(await bodyOf(message))],
    });
  },
};
