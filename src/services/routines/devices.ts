/** Facts about devices, finding and allocating them, and the control keys. */
import { LIB } from '../../generated/messages/lib.ts';
import { SS } from '../../generated/messages/ss.ts';
import { parseOwner, uicOf } from '../../process/identity.ts';
import { allDevices, type Device, deviceItems } from '../../process/information/device-items.ts';
import { type Process, perProcess } from '../../process/process.ts';
import { trim, upcase } from '../../system/bytes.ts';
import { toText } from '../../system/values.ts';
import { matchesWildcard } from '../../system/wildcard.ts';
import { bytesOf, type Call } from '../call.ts';
import { andWait, Completion } from '../completion.ts';
import { namesByValue } from '../definition.ts';
import { ACP_TYPES, DIB, DVI_ITEMS, DVS_ITEMS } from '../definitions/devices.ts';
import { CONTROL_KEYS } from '../definitions/terminals.ts';
import { type Fact, factOf, giveFact, truthOf } from '../facts.ts';
import { channelsOf } from '../io/channels.ts';
import {
  ADDRESS,
  answerItem,
  ITEMS,
  LONGWORD,
  LONGWORD_RESULT,
  type NumberResult,
  type Outcome,
  optional,
  PROCEDURE,
  RESULT,
  type Routines,
  routine,
  STRING,
  type StringResult,
  USER_VALUE,
  VALUE,
  VARIABLE,
  WORD,
  WORD_RESULT,
} from '../routine.ts';
import { requireDevice } from './io.ts';

const ITEM_NAMES = namesByValue(DVI_ITEMS);
const NAME_OFFSET = DIB.field('VMS', 'devname').offset;
const ALL_CONTROL_KEYS = CONTROL_KEYS.CLI_CTRLT | CONTROL_KEYS.CLI_CTRLY;

const allocated = perProcess(() => new Set<string>());

/** The low bit of a code asks about a spooled device's disk. */
function deviceFact(device: Device, code: number): Fact {
  const name = ITEM_NAMES.get(code & 0xfffe);
  if (name === undefined) throw SS.BADPARAM;
  if (name === 'ALL') return factOf(Number(allocated(device.viewer).has(device.name)));
  // As on VMS, an item that does not apply to the device is zero.
  const value = deviceItems()[name]?.(device) ?? 0;
  if (name === 'PID') return factOf(value, Number.parseInt(toText(value) || '0', 16));
  if (name === 'OWNUIC') return factOf(value, uicOf(parseOwner(toText(value))));
  if (name === 'ACPTYPE') return factOf(value, device.kind === 'DISK' ? ACP_TYPES.F11V5 : 0);
  return factOf(value, truthOf(value));
}

function chosenDevice({ image, process }: Call, channel: number, name: string | undefined): Device {
  if (channel & 0xffff) return channelsOf(image).get(channel).device;
  if (name === undefined) throw SS.IVDEVNAM;
  return requireDevice(process, name);
}

function informationBlock(device: Device): string {
  const block = Buffer.alloc(DIB.on('VMS').size);
  const controller = device.name.replace(/\d+$/, '');
  const label = deviceFact(device, DVI_ITEMS.VOLNAM ?? 0).text;
  for (const name of 'devchar devclass devtype devbufsiz devdepend unit pid ownuic maxblock'.split(' ')) {
    const { offset, size } = DIB.field('VMS', name);
    block.write(deviceFact(device, DVI_ITEMS[upcase(name)] ?? 0).bytes, offset, size, 'latin1');
  }
  block.writeUInt16LE(NAME_OFFSET, DIB.field('VMS', 'devnamoff').offset);
  if (label) block.writeUInt16LE(NAME_OFFSET + 1 + controller.length, DIB.field('VMS', 'volnamoff').offset);
  const counted = (text: string): string => bytesOf(text.length, 1) + text;
  block.write(counted(controller) + (label && counted(label.padEnd(12))), NAME_OFFSET, 'latin1');
  return block.toString('latin1');
}

const BLOCKS = [optional(WORD_RESULT), optional(RESULT), optional(WORD_RESULT), optional(RESULT)] as const;

function giveBlocks(
  device: Device,
  length?: NumberResult,
  primary?: StringResult,
  secondLength?: NumberResult,
  second?: StringResult,
): Outcome {
  const block = informationBlock(device);
  const outcomes = [primary?.set(block, length), second?.set(block, secondLength)];
  return outcomes.includes(SS.BUFFEROVF) ? SS.BUFFEROVF : SS.NORMAL;
}

function setControlKeys({ interrupts, terminal }: Process, mask: number, isOn: boolean, old?: NumberResult): void {
  if (mask & ~ALL_CONTROL_KEYS) throw LIB.INVARG;
  old?.((interrupts.controlT ? CONTROL_KEYS.CLI_CTRLT : 0) | (interrupts.controlY ? CONTROL_KEYS.CLI_CTRLY : 0));
  if (mask & CONTROL_KEYS.CLI_CTRLT) interrupts.controlT = isOn;
  if (mask & CONTROL_KEYS.CLI_CTRLY) interrupts.controlY = isOn;
  terminal.settings.interruptsPrograms = interrupts.controlY;
  terminal.applySettings();
}

const getDeviceInformation = routine(
  '[efn], [chan], devnam, itmlst, [iosb], [astadr], [astprm], [nullarg]',
  'Gives facts about a device.',
  [VALUE, VALUE, optional(STRING), ITEMS, ADDRESS, PROCEDURE, USER_VALUE, ADDRESS],
  (call, efn, channel, name, items, iosb, astadr, astprm) => {
    const device = chosenDevice(call, channel, name);
    for (const item of items) answerItem(call, item, deviceFact(device, item.code).bytes);
    new Completion(call, { efn, iosb, astadr, astprm }).complete();
  },
);

export const DEVICE_ROUTINES: Routines = {
  SYS$GETDVI: getDeviceInformation,
  SYS$GETDVIW: andWait(getDeviceInformation, 'Gives facts about a device, and returns when it has them.'),

  LIB$GETDVI: routine(
    'item_code, channel, device_name, [longword_integer_value], resultant_string, resultant_length',
    'Gives one fact about a device, as a number or as text.',
    [LONGWORD, optional(WORD), optional(STRING), ADDRESS, optional(RESULT), optional(WORD_RESULT)],
    (call, code, channel = 0, name, value, result, length) =>
      giveFact(call, deviceFact(chosenDevice(call, channel, name), code), value, result, length),
  ),

  SYS$GETCHN: routine(
    'chan, prilen, pribuf, scdlen, scdbuf',
    "Gives the information block of a channel's device.",
    [VALUE, ...BLOCKS],
    (call, channel, ...results) => giveBlocks(channelsOf(call.image).get(channel).device, ...results),
  ),

  SYS$GETDEV: routine(
    'devnam, prilen, pribuf, scdlen, scdbuf',
    'Gives the information block of a device.',
    [optional(STRING), ...BLOCKS],
    (call, name, ...results) => giveBlocks(chosenDevice(call, 0, name), ...results),
  ),

  SYS$DEVICE_SCAN: routine(
    'return_devnam, retlen, search_devnam, itmlst, contxt',
    'Gives the next device that has a name, a class and a type.',
    [RESULT, optional(WORD_RESULT), optional(STRING), optional(ITEMS), optional(VARIABLE)],
    async (call, result, length, pattern = '*', items = [], context) => {
      const tests = await call.reading(() =>
        items.map(({ code, buffer }) => ({ code, value: call.number(buffer, 1) })),
      );
      if (tests.some(({ code }) => code !== DVS_ITEMS.DEVCLASS && code !== DVS_ITEMS.DEVTYPE)) throw SS.BADPARAM;
      const passes = (device: Device): boolean =>
        matchesWildcard(device.name, upcase(trim(pattern)).replace(/^_|:$/g, '')) &&
        tests.every(
          ({ code, value }) => deviceItems()[code === DVS_ITEMS.DEVCLASS ? 'DEVCLASS' : 'DEVTYPE']?.(device) === value,
        );
      const place = context?.value ?? 0;
      const device = allDevices(call.process).filter(passes)[place];
      if (!device) throw place === 0 && !/[*%]/.test(pattern) ? SS.NOSUCHDEV : SS.NOMOREDEV;
      context?.set(place + 1);
      return result.set(`_${device.name}:`, length);
    },
  ),

  SYS$ALLOC: routine(
    'devnam, phylen, phybuf, [acmode], [flags]',
    'Reserves a device. Only the terminal can be: the disk is mounted, and the others are shared.',
    [STRING, optional(WORD_RESULT), optional(RESULT), VALUE, VALUE],
    ({ process }, name, length, result) => {
      const device = requireDevice(process, name);
      if (device.kind !== 'TERM') throw device.kind === 'DISK' ? SS.DEVMOUNT : SS.DEVALLOC;
      const outcome = result?.set(`_${device.name}:`, length);
      if (allocated(process).has(device.name)) return SS.DEVALRALLOC;
      allocated(process).add(device.name);
      return outcome;
    },
  ),

  SYS$DALLOC: routine(
    'devnam, [acmode]',
    'Releases a device that was reserved, or all of them.',
    [optional(STRING), VALUE],
    ({ process }, name) => {
      if (name === undefined) allocated(process).clear();
      else if (!allocated(process).delete(requireDevice(process, name).name)) throw SS.DEVNOTALLOC;
    },
  ),

  LIB$DISABLE_CTRL: routine(
    'disable_mask, old_mask',
    "Turns off DCL's answer to Ctrl/Y or Ctrl/T.",
    [LONGWORD, optional(LONGWORD_RESULT)],
    ({ process }, mask, old) => setControlKeys(process, mask, false, old),
  ),

  LIB$ENABLE_CTRL: routine(
    'enable_mask, old_mask',
    "Turns on DCL's answer to Ctrl/Y or Ctrl/T.",
    [LONGWORD, optional(LONGWORD_RESULT)],
    ({ process }, mask, old) => setControlKeys(process, mask, true, old),
  ),
};
