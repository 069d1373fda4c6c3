/** The MAIL$SEND routines. Each takes a context and two item lists: what the caller gives, and what it wants back. */
import { MAIL } from '../../generated/messages/mail.ts';
import { findRecipients, type Recipient, shownAddress } from '../../mail/addresses.ts';
import { readProfile } from '../../mail/profile.ts';
import { checkSize, readTextFile, sendLetter } from '../../mail/send.ts';
import { userName } from '../../process/identity.ts';
import { trim } from '../../system/bytes.ts';
import { asCondition } from '../../system/condition.ts';
import type { Waitable } from '../../system/streams.ts';
import { bytesOf, type Call, numberAt } from '../call.ts';
import { MAIL_ITEMS as ITEM, USERNAME_TYPES } from '../definitions/mail.ts';
import {
  answerItem,
  ITEMS,
  type Item,
  type Outcome,
  optional,
  type Routine,
  type Routines,
  routine,
  VARIABLE,
  type Variable,
} from '../routine.ts';

/** A message that is being put together. */
class Unsent {
  readonly to: Recipient[] = [];
  readonly cc: Recipient[] = [];
  readonly lines = new Map<number, string>();
  readonly records: string[] = [];
  size = 0;

  constructor(readonly personalName: string) {}
}

const contexts = () => ({ open: new Map<number, Unsent>(), last: 0 });

interface Request {
  readonly call: Call;
  readonly context: Variable;
  /** The bytes of each input item, in order. */
  readonly given: readonly (Item & { readonly bytes: string })[];
  readonly wanted: readonly Item[];
}

/** These items' buffer addresses are their values. */
const BY_VALUE = [ITEM.SEND_SUCCESS_ENTRY, ITEM.SEND_ERROR_ENTRY, ITEM.SEND_USER_DATA];

/** A failure is printed as well as returned, unless MAIL$_NOSIGNAL is among the items. */
function mailRoutine(
  description: string,
  allowed: readonly number[],
  run: (request: Request) => Waitable<Outcome>,
): Routine {
  const parameters = [VARIABLE, optional(ITEMS), optional(ITEMS)] as const;
  return routine(
    'context, in_item_list, out_item_list',
    description,
    parameters,
    async (call, context, items = [], wanted = []) => {
      const bytesIn = ({ code, buffer, size }: Item): string =>
        size && !BY_VALUE.includes(code) ? call.read(buffer, size) : '';
      const given = await call.reading(() => items.map((item) => ({ ...item, bytes: bytesIn(item) })));
      try {
        const stranger = given.find(({ code }) => ![...allowed, ITEM.NOSIGNAL, ITEM.NOPROBE].includes(code));
        if (stranger) throw MAIL.INVITMCOD.with(stranger.code);
        return await run({ call, context, given, wanted });
      } catch (thrown) {
        const failure = asCondition(thrown);
        if (!given.some(({ code }) => code === ITEM.NOSIGNAL))
          await call.image.inShell(call, async () => call.process.signal(failure));
        return failure;
      }
    },
  );
}

function itemOf({ given }: Request, code: number): Request['given'][number] | undefined {
  return given.find((item) => item.code === code);
}

function messageOf({ call, context }: Request): Unsent {
  const message = call.image.state(contexts).open.get(context.value);
  if (!message) throw MAIL.ILLCTXADR;
  return message;
}

function answer({ call, wanted }: Request, answers: Record<number, string>): void {
  for (const item of wanted) {
    const bytes = answers[item.code];
    if (bytes === undefined) throw MAIL.INVITMCOD.with(item.code);
    answerItem(call, item, bytes);
  }
}

function begin(request: Request): void {
  const { personalName, copySelf } = readProfile();
  const copies = (command: (typeof copySelf)[number]): string => bytesOf(Number(copySelf.includes(command)), 4);
  answer(request, {
    [ITEM.SEND_USER]: userName(),
    [ITEM.SEND_COPY_SEND]: copies('SEND'),
    [ITEM.SEND_COPY_REPLY]: copies('REPLY'),
    [ITEM.SEND_COPY_FORWARD]: copies('FORWARD'),
  });
  const usual = itemOf(request, ITEM.SEND_NO_PERS_NAME) ? '' : personalName;
  const state = request.call.image.state(contexts);
  state.open.set(++state.last, new Unsent(itemOf(request, ITEM.SEND_PERS_NAME)?.bytes ?? usual));
  request.context.set(state.last);
}

async function addAddress(request: Request): Promise<void> {
  const message = messageOf(request);
  const name = itemOf(request, ITEM.SEND_USERNAME)?.bytes;
  if (name === undefined) throw MAIL.MISREQITEM;
  const type = itemOf(request, ITEM.SEND_USERNAME_TYPE)?.bytes;
  const list = type && numberAt(type, 0, 1) === USERNAME_TYPES.CC ? message.cc : message.to;
  list.push(...(await findRecipients(request.call.process, name)));
}

async function addBodypart(request: Request): Promise<void> {
  const { process } = request.call;
  const message = messageOf(request);
  const spec = itemOf(request, ITEM.SEND_FILENAME)?.bytes;
  let records = request.given.flatMap(({ code, bytes }) => (code === ITEM.SEND_RECORD ? bytes : []));
  if (spec !== undefined) {
    const defaults = trim(itemOf(request, ITEM.SEND_DEFAULT_NAME)?.bytes ?? '.TXT');
    records = await readTextFile(process, trim(spec), defaults);
    const name = process.files.parse(trim(spec), { default: defaults });
    answer(request, { [ITEM.SEND_RESULTSPEC]: `${(name.isOnDisk && name.first()) || name}` });
  } else if (records.length === 0) throw MAIL.MISREQITEM;
  for (const record of records) {
    message.size += record.length + 1;
    checkSize(message.size);
    message.records.push(record);
  }
}

async function send(request: Request): Promise<void> {
  const { call } = request;
  const { to, cc, lines, records, personalName } = messageOf(request);
  const lineOf = (code: number, recipients: Recipient[] = []): string =>
    trim(lines.get(code) ?? recipients.map(({ address }) => shownAddress(address)).join(','));
  const heading = {
    toLine: lineOf(ITEM.SEND_TO_LINE, to),
    ccLine: lineOf(ITEM.SEND_CC_LINE, cc),
    fromLine: lineOf(ITEM.SEND_FROM_LINE),
    subject: lineOf(ITEM.SEND_SUBJECT),
  };
  const failures = await sendLetter(call.process, { ...heading, to, cc, records, personalName }, false);
  const value = itemOf(request, ITEM.SEND_USER_DATA)?.buffer ?? 0;
  for (const { address } of [...to, ...cc]) {
    const failure = failures.find((each) => each.address === address);
    const entry = itemOf(request, failure ? ITEM.SEND_ERROR_ENTRY : ITEM.SEND_SUCCESS_ENTRY)?.buffer;
    const signalArray = [1, failure?.condition.status ?? 1, 0].map((word) => bytesOf(word, 4)).join('');
    if (entry) await call.callBack(entry, { descriptor: shownAddress(address) }, { reference: signalArray }, { value });
  }
  if (failures[0]) throw failures[0].condition;
}

export const MAIL_ROUTINES: Routines = {
  MAIL$SEND_BEGIN: mailRoutine(
    'Begins a message.',
    [ITEM.SEND_PERS_NAME, ITEM.SEND_NO_PERS_NAME, ITEM.SEND_DEFAULT_TRANSPORT, ITEM.SEND_NO_DEFAULT_TRANSPORT],
    begin,
  ),
  MAIL$SEND_ADD_ADDRESS: mailRoutine('Adds a recipient.', [ITEM.SEND_USERNAME, ITEM.SEND_USERNAME_TYPE], addAddress),
  MAIL$SEND_ADD_ATTRIBUTE: mailRoutine(
    'Gives the From, To, CC or subject line.',
    [ITEM.SEND_FROM_LINE, ITEM.SEND_TO_LINE, ITEM.SEND_CC_LINE, ITEM.SEND_SUBJECT],
    (request) => {
      for (const { code, bytes } of request.given) messageOf(request).lines.set(code, bytes);
    },
  ),
  MAIL$SEND_ADD_BODYPART: mailRoutine(
    'Adds a record or a file to the text.',
    [ITEM.SEND_RECORD, ITEM.SEND_FILENAME, ITEM.SEND_DEFAULT_NAME],
    addBodypart,
  ),
  MAIL$SEND_MESSAGE: mailRoutine('Sends the message.', BY_VALUE, send),
  MAIL$SEND_ABORT: mailRoutine('Forgets the recipients and text that have been given.', [], (request) => {
    request.call.image.state(contexts).open.set(request.context.value, new Unsent(messageOf(request).personalName));
  }),
  MAIL$SEND_END: mailRoutine('Gives up the context.', [], (request) => {
    messageOf(request);
    request.call.image.state(contexts).open.delete(request.context.value);
    request.context.set(0);
  }),
};
