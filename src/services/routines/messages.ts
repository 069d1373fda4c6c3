/** Formatted output, message texts, and signalling. */

import { SS } from '../../generated/messages/ss.ts';
import { readFrames, reportFault } from '../../image/traceback.ts';
import { formatIdentifier } from '../../process/identity.ts';
import {
  ALL_PARTS,
  Condition,
  FATAL,
  facilityOf,
  type MessageParts,
  type Status,
  severityOf,
  shown,
  succeeded,
} from '../../system/condition.ts';
import { type FaoArguments, FaoError, fao } from '../../system/fao.ts';
import { knownMessage, unknownMessage } from '../../system/messages/catalog.ts';
import type { Address, Call } from '../call.ts';
import { imageMessage, linkedMessages } from '../image-messages.ts';
import {
  ADDRESS,
  FURTHER,
  internal,
  LONGWORD,
  LONGWORD_RESULT,
  type NumberResult,
  type Outcome,
  optional,
  RESULT,
  type Routines,
  readQuadword,
  routine,
  STRING,
  type StringResult,
  VALUE,
  WORD_RESULT,
} from '../routine.ts';
import { isHandled } from './conditions.ts';
import { present, timeText } from './times.ts';

const MESSAGE_NOT_FOUND = 0x621;
const SYSTEM_FACILITY = 0;
const RMS_FACILITY = 1;
const MAXIMUM_VECTOR = 255;

/** A row of values, each of which is a number or an address: a call's further arguments, or an array. */
interface Values {
  longword(index: number): number;
  address(index: number): Address;
  string(index: number): string;
}

function argumentsOf(call: Call): Values {
  return {
    longword: (index) => call.longword(index),
    address: (index) => call.address(index),
    string: (index) => call.furtherString(index),
  };
}

function arrayAt(call: Call, start: Address, width: number): Values {
  const address = (index: number): Address => call.number(start + width * index, width);
  return {
    longword: (index) => call.number(start + width * index, 4),
    address,
    string: (index) => call.string(address(index)),
  };
}

function faoArguments(call: Call, values: Values, first: number, count = Infinity): FaoArguments {
  const address = (index: number): Address => (index < count ? values.address(first + index) : 0);
  const longword = (index: number): number => (index < count ? values.longword(first + index) : 0);
  return {
    // Only an address or a quadword uses the upper half of a value, and a negative longword may fill it.
    integer: (index) => (address(index) < 2 ** 53 && address(index) >= 2 ** 32 ? address(index) : longword(index) | 0),
    indirect: (index, bits) =>
      bits === 64 ? Number(readQuadword(call, address(index))) : call.number(address(index), bits / 8),
    timeText: (index, isClockOnly) =>
      timeText(address(index) ? readQuadword(call, address(index)) : present(), isClockOnly),
    identifier: formatIdentifier,
    string(index, directive) {
      if (index >= count) return '';
      if (directive === 'AS') return values.string(first + index);
      if (directive === 'AZ') return call.asciz(address(index));
      if (directive === 'AC') return call.read(address(index) + 1, call.number(address(index), 1));
      return call.read(address(index), longword(index - 1) & 0xffff);
    },
  };
}

async function format(call: Call, control: string, args: FaoArguments, result: StringResult, length?: NumberResult) {
  try {
    return result.set(await call.reading(() => fao(control, args)), length);
  } catch (thrown) {
    throw thrown instanceof FaoError ? SS.BADPARAM : thrown;
  }
}

function findMessage({ image, process }: Call, status: Status): Condition | undefined {
  return imageMessage(image, status) ?? knownMessage(status, process.messageFile);
}

function directiveCount(text: string): number {
  return [...text.matchAll(/!!|!\d*(A[DF]|[ABOXZUS][A-Z]|%[DTUI])/g)].reduce(
    (count, [, directive]) => count + (directive ? (/A[DF]/.test(directive) ? 2 : 1) : 0),
    0,
  );
}

/** A message whose arguments cannot be had keeps its directives, as on VMS. */
function filled(message: Condition, args: FaoArguments | undefined): Condition {
  try {
    if (!args) return message;
    return new Condition(message.status, message.facility, message.ident, fao(message.text, args));
  } catch (thrown) {
    if (thrown instanceof FaoError || thrown instanceof Condition) return message;
    throw thrown;
  }
}

/**
 * The chain of messages in a signal's arguments. Each status is followed by a count and that many FAO arguments; but a
 * system message has no count, and an RMS one has its STV instead.
 */
function chainIn(call: Call, values: Values, first: number, end: number): Condition {
  let chain: Condition | undefined;
  for (let at = first; at < end && (!chain || values.longword(at) !== 0); ) {
    const status = values.longword(at++);
    const message = findMessage(call, status) ?? unknownMessage(status);
    const wanted = directiveCount(message.text);
    let count = wanted;
    // An STV that is not an argument of the text is a status, and so the next message.
    if (facilityOf(status) === RMS_FACILITY && wanted === 0 && at < end && values.longword(at) === 0) at++;
    else if (facilityOf(status) !== SYSTEM_FACILITY && facilityOf(status) !== RMS_FACILITY)
      count = at < end ? values.longword(at++) & 0xffff : 0;
    const given = Math.min(count, end - at);
    const link = filled(message, given > 0 || wanted === 0 ? faoArguments(call, values, at, given) : undefined);
    chain = chain?.because(link) ?? link;
    at += count;
  }
  return chain ?? unknownMessage(0);
}

function partsOf(flags: number, fallback: MessageParts): MessageParts {
  if ((flags & 15) === 0) return fallback;
  return { text: !!(flags & 1), identification: !!(flags & 2), severity: !!(flags & 4), facility: !!(flags & 8) };
}

/** The second byte of `facts` is the FAO count, and the third the user value. */
function getMessage(
  call: Call,
  status: Status,
  parts: MessageParts,
  give: (line: string) => Condition,
  facts: NumberResult | undefined,
): Outcome {
  const known = findMessage(call, status);
  const message = known ?? unknownMessage(status);
  const stored = call.image.state(linkedMessages).stored(status);
  const [, , , , faoCount = directiveCount(message.text), userValue = 0] = stored ?? [];
  const outcome = give(message.formatLine(parts));
  facts?.((faoCount << 8) | (userValue << 16));
  return known ? outcome : MESSAGE_NOT_FOUND;
}

export async function showCondition(call: Call, condition: Condition, withTraceback = false): Promise<void> {
  const { process, image } = call;
  const { activation, onSignal } = image;
  await call.flush();
  if (onSignal) return onSignal(condition);
  const { supervisor } = activation.invocation;
  if (withTraceback && supervisor) return supervisor.signal(condition);
  if (withTraceback && activation.image.header.traceback) {
    await reportFault(activation, { condition, frames: readFrames(await call.frames()) });
  } else {
    process.signal(condition);
  }
  process.streams.output.flush();
  process.streams.error.flush();
}

/** Does what VMS's last handler does with a condition: prints it, and ends the image if it is severe. */
async function lastChance(call: Call, condition: Condition): Promise<void> {
  await showCondition(call, condition, !succeeded(condition.status));
  if (severityOf(condition.status) >= FATAL) call.exit(shown(condition.status));
}

/** SS$_DEBUG may be followed by a count and a counted string of commands. */
async function summonsDebugger(call: Call): Promise<boolean> {
  const { summonDebugger } = call.image.activation.invocation;
  if (!summonDebugger || call.longword(0) >>> 0 !== SS.DEBUG.status) return false;
  const address = call.count > 2 && call.longword(1) > 0 ? call.address(2) : undefined;
  const counted = address ? await call.reading(() => call.read(address, 1 + call.number(address, 1))) : '';
  await call.flush();
  await summonDebugger(counted.slice(1));
  return true;
}

/** Signals a condition on a routine's behalf. */
export async function signal(call: Call, condition: Condition): Promise<void> {
  if (!(await isHandled(call, condition))) await lastChance(call, condition);
}

function signalled(call: Call): Condition | Promise<Condition> {
  return call.reading(() => chainIn(call, argumentsOf(call), 0, call.count));
}

const formatArguments = routine(
  'ctrstr, outlen, outbuf, [p]',
  'Formats text by a control string.',
  [STRING, optional(WORD_RESULT), RESULT, FURTHER],
  (call, control, length, result, first) =>
    format(call, control, faoArguments(call, argumentsOf(call), first), result, length),
);

const formatList = routine(
  'ctrstr, outlen, outbuf, prmlst',
  'Formats text by a control string, with an array of longwords for arguments.',
  [STRING, optional(WORD_RESULT), RESULT, ADDRESS],
  (call, control, length, result, list) =>
    format(call, control, faoArguments(call, arrayAt(call, list, 4), 0), result, length),
);

export const MESSAGE_ROUTINES: Routines = {
  SYS$FAO: formatArguments,
  LIB$SYS_FAO: formatArguments,

  SYS$FAOL: formatList,
  LIB$SYS_FAOL: formatList,

  SYS$FAOL_64: routine(
    'ctrstr, outlen, outbuf, quad_prmlst',
    'Formats text by a control string, with an array of quadwords for arguments.',
    [STRING, optional(WORD_RESULT), RESULT, ADDRESS],
    (call, control, length, result, list) =>
      format(call, control, faoArguments(call, arrayAt(call, list, 8), 0), result, length),
  ),

  SYS$GETMSG: routine(
    'msgid, msglen, bufadr, [flags], outadr',
    'Gives the message of a status.',
    [VALUE, optional(WORD_RESULT), RESULT, VALUE, optional(LONGWORD_RESULT)],
    (call, status, length, result, flags, facts) =>
      getMessage(call, status, partsOf(flags, call.process.messageParts), (line) => result.set(line, length), facts),
  ),

  LIB$SYS_GETMSG: routine(
    'message_id, message_length, destination_string, flags, unsigned_resultant_array',
    'Gives the message of a status, in a string of any class.',
    [LONGWORD, optional(WORD_RESULT), RESULT, optional(LONGWORD), optional(LONGWORD_RESULT)],
    (call, status, length, result, flags = 0, facts) =>
      getMessage(call, status, partsOf(flags, ALL_PARTS), (line) => result.set(line, length), facts),
  ),

  SYS$PUTMSG: routine(
    'msgvec, [actrtn], facnam, [actprm]',
    'Prints the messages of a vector, or hands each line to a routine.',
    [ADDRESS, ADDRESS, optional(STRING), ADDRESS],
    async (call, vector, action, facility, parameter) => {
      const values = arrayAt(call, vector, 4);
      const [chain, flags] = await call.reading(() => {
        const end = 1 + Math.min(values.longword(0) & 0xffff, MAXIMUM_VECTOR);
        return [chainIn(call, values, 1, end), values.longword(0) >>> 16] as const;
      });
      const first = new Condition(chain.status, facility ?? chain.facility, chain.ident, chain.filledText);
      const condition = chain.cause ? first.because(chain.cause) : first;
      if (!action && flags === 0) return showCondition(call, condition);
      for (const line of condition.format(partsOf(flags, call.process.messageParts))) {
        const [verdict] = action ? await call.callBack(action, ...call.passString(line, { value: parameter })) : [1];
        if (succeeded(verdict)) call.write(`${line}\n`, true);
      }
    },
  ),

  // These two come here when no handler of the program's has taken the condition.
  LIB$SIGNAL: internal([FURTHER], async (call) =>
    (await summonsDebugger(call)) ? undefined : lastChance(call, await signalled(call)),
  ),
  LIB$STOP: internal([FURTHER], async (call) => lastChance(call, (await signalled(call)).as(FATAL))),
};
