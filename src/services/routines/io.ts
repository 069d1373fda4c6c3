/** Channels, $QIO and mailboxes. */
import { PIPE_DEVICE_NAME } from '../../files/names/spec.ts';
import { SS } from '../../generated/messages/ss.ts';
import { type Device, findDevice } from '../../process/information/device-items.ts';
import { type Access, Mailbox } from '../../process/mailboxes/mailbox.ts';
import type { Process } from '../../process/process.ts';
import { trim, upcase } from '../../system/bytes.ts';
import { USER } from '../../system/logicals/table.ts';
import { NULL_DEVICE, then } from '../../system/streams.ts';
import type { Call } from '../call.ts';
import { andWait } from '../completion.ts';
import { CHANNEL_FLAGS } from '../definitions/devices.ts';
import { channelsOf, type Driver } from '../io/channels.ts';
import { DiskDriver } from '../io/disk-driver.ts';
import { MailboxDriver } from '../io/mailbox-driver.ts';
import { StreamDriver } from '../io/stream-driver.ts';
import { TerminalDriver } from '../io/terminal-driver.ts';
import { terminalPortOf } from '../io/terminal-port.ts';
import {
  ADDRESS,
  LONGWORD,
  optional,
  PROCEDURE,
  type Routines,
  routine,
  STRING,
  USER_VALUE,
  VALUE,
  WORD_RESULT,
} from '../routine.ts';

/** DEFMBXMXMSG and DEFMBXBUFQUO. */
const DEFAULT_SHAPE = { largest: 256, quota: 1056 };
const LARGEST_MESSAGE = 65_535;
const LARGEST_QUOTA = 1 << 20;
const LONGEST_NAME = 255;

/** A buffer, whose start comes with the call. */
const BUFFER = { ...ADDRESS, letter: 'b' };

export function requireDevice(process: Process, name: string): Device {
  if (name === '' || name.length > LONGEST_NAME) throw SS.IVLOGNAM;
  const device = findDevice(process, name);
  if (!device) throw /^[\w$-]+(:|$)/.test(trim(name)) ? SS.NOSUCHDEV : SS.IVDEVNAM;
  return device;
}

function accessOf(flags: number): Access {
  const access = { reads: !(flags & CHANNEL_FLAGS.WRITEONLY), writes: !(flags & CHANNEL_FLAGS.READONLY) };
  if (!access.reads && !access.writes) throw SS.BADPARAM;
  return access;
}

function driverFor(
  { image, process }: Call,
  device: Device,
  name: string,
  access: Access,
  associated?: Mailbox,
): Driver {
  if (device.mailbox) return new MailboxDriver(device.mailbox, access);
  if (device.kind === 'TERM') return new TerminalDriver(terminalPortOf(image), device, associated);
  if (device.kind === 'DISK') return new DiskDriver();
  const pipe =
    device.name === PIPE_DEVICE_NAME && process.files.parse(`${upcase(trim(name)).replace(/:.*/s, '')}:`).spec.file;
  return new StreamDriver(pipe || { input: NULL_DEVICE, output: NULL_DEVICE });
}

function assign(call: Call, name: string, flags: number, associated?: Mailbox): number {
  const device = requireDevice(call.process, name);
  return channelsOf(call.image).assign(device, () => driverFor(call, device, name, accessOf(flags), associated));
}

/** A program may say where the names of mailboxes go, by defining these. */
function tableFor(isPermanent: boolean): string {
  return isPermanent ? 'LNM$PERMANENT_MAILBOX' : 'LNM$TEMPORARY_MAILBOX';
}

function nameMailbox({ logicals }: Process, mailbox: Mailbox, name: string, table: string): void {
  const text = `${mailbox.name}:`;
  logicals.define({ name, mode: USER, equivalences: [{ text, terminal: true }] }, table);
  mailbox.onDelete = () => {
    if (logicals.translate(name, { table })?.logical.equivalences[0]?.text === text)
      logicals.deassign(name, USER, table);
  };
}

interface MailboxOrder {
  readonly isPermanent?: boolean;
  readonly largest: number;
  readonly quota: number;
  readonly name?: string | undefined;
  readonly flags?: number;
}

/** Gives a channel: to a new mailbox, or to the one that has the name already. */
function createMailbox(call: Call, { isPermanent = false, largest, quota, name, flags = 0 }: MailboxOrder): number {
  const { process } = call;
  const table = tableFor(isPermanent);
  if (name !== undefined && (name === '' || name.length > LONGEST_NAME)) throw SS.IVLOGNAM;
  if (largest > LARGEST_MESSAGE) throw SS.BADPARAM;
  const translation = name && process.logicals.translate(name, { table })?.logical.equivalences[0]?.text;
  if (translation && findDevice(process, translation)?.mailbox) return assign(call, translation, flags);
  const shape = {
    isPermanent,
    largest: largest || DEFAULT_SHAPE.largest,
    quota: Math.min(quota || DEFAULT_SHAPE.quota, LARGEST_QUOTA),
  };
  const mailbox = Mailbox.create(shape, accessOf(flags));
  try {
    if (name !== undefined) nameMailbox(process, mailbox, name, table);
    return assign(call, `_${mailbox.name}:`, flags);
  } finally {
    mailbox.deassign(0);
  }
}

export function mailboxOn({ image }: Call, channel: number): Mailbox {
  const { mailbox } = channelsOf(image).get(channel).device;
  if (!mailbox) throw SS.DEVNOTMBX;
  return mailbox;
}

const queueRequest = routine(
  '[efn], chan, func, [iosb], [astadr], [astprm], [p1], [p2], [p3], [p4], [p5], [p6]',
  'Starts an I/O request on a channel.',
  [
    VALUE,
    VALUE,
    VALUE,
    ADDRESS,
    PROCEDURE,
    USER_VALUE,
    BUFFER,
    USER_VALUE,
    USER_VALUE,
    USER_VALUE,
    USER_VALUE,
    USER_VALUE,
  ],
  (call, efn, number, func, iosb, astadr, astprm) => {
    const channel = channelsOf(call.image).get(number);
    const request = channel.request(call, func & 0xffff);
    return then(
      call.reading(() => channel.driver.prepare(request)),
      async (transfer) => {
        // A prompt or an echo must follow what the image has printed.
        if (channel.device.kind === 'TERM' && request.mayEcho) await call.flushIfBuffered();
        const underWay = channel.start(call, transfer, { efn, iosb, astadr, astprm });
        // One that need not wait, such as a write with IO$M_NOW, is complete by the time that $QIO returns.
        if (underWay && call.name === 'sys$qio') await Promise.race([underWay, new Promise(setImmediate)]);
      },
    );
  },
);

export const IO_ROUTINES: Routines = {
  SYS$ASSIGN: routine(
    'devnam, chan, [acmode], [mbxnam], [flags]',
    'Gives a channel to a device.',
    [STRING, WORD_RESULT, VALUE, optional(STRING), VALUE],
    (call, name, channel, _, mailboxName, flags) => {
      const associated = mailboxName ? requireDevice(call.process, mailboxName).mailbox : undefined;
      if (mailboxName && !associated) throw SS.DEVNOTMBX;
      channel(assign(call, name, flags, associated));
    },
  ),

  SYS$DASSGN: routine('chan', "Cancels a channel's requests, and releases it.", [VALUE], (call, channel) =>
    channelsOf(call.image).deassign(channel),
  ),

  SYS$CANCEL: routine('chan', "Cancels a channel's requests.", [VALUE], async (call, channel) => {
    channelsOf(call.image).get(channel).cancel();
    // Their status blocks are filled in before this returns.
    await new Promise(setImmediate);
  }),

  SYS$QIO: queueRequest,
  SYS$QIOW: andWait(queueRequest, 'Performs an I/O request on a channel.'),

  SYS$CREMBX: routine(
    '[prmflg], chan, [maxmsg], [bufquo], [promsk], [acmode], [lognam], [flags]',
    'Creates a mailbox, or finds the one of that name, and gives a channel to it.',
    [VALUE, WORD_RESULT, VALUE, VALUE, VALUE, VALUE, optional(STRING), VALUE],
    (call, permanence, channel, largest, quota, _protection, _mode, name, flags) =>
      channel(createMailbox(call, { isPermanent: (permanence & 1) === 1, largest, quota, name, flags })),
  ),

  SYS$DELMBX: routine('chan', 'Has a permanent mailbox go with its last channel.', [VALUE], (call, channel) =>
    mailboxOn(call, channel).change((state) => {
      state.isPermanent = false;
    }),
  ),

  LIB$ASN_WTH_MBX: routine(
    'device_name, maximum_message_size, buffer_quota, device_channel, mailbox_channel',
    'Gives a channel to a device, and one to a new mailbox that is told of unsolicited input.',
    [STRING, optional(LONGWORD), optional(LONGWORD), WORD_RESULT, WORD_RESULT],
    (call, name, largest = 0, quota = 0, deviceChannel, mailboxChannel) => {
      requireDevice(call.process, name);
      const channel = createMailbox(call, { largest, quota });
      mailboxChannel(channel);
      deviceChannel(assign(call, name, 0, mailboxOn(call, channel)));
    },
  ),
};
