/** SHOW DEVICES. */
import type { Command } from '../../cld/command.ts';
import { SS } from '../../generated/messages/ss.ts';
import {
  allDevices,
  type Device,
  deviceItems,
  deviceType,
  findDevice,
  volumeLabel,
} from '../../process/information/device-items.ts';
import { showsBytes } from '../../process/preferences.ts';
import type { Process } from '../../process/process.ts';
import type { Utility } from '../../process/utility.ts';
import { upcase } from '../../system/bytes.ts';
import { formatSize } from '../../system/units.ts';
import type { Value } from '../../system/values.ts';
import { cell, report } from './report.ts';

export const showDevices: Utility = report(function* (command, process) {
  const inBytes = showsBytes(process, command.value('UNITS'));
  const devices = chosenDevices(command, process);
  for (const device of devices) {
    yield '';
    yield* command.has('FULL') ? full(device, inBytes) : brief(device, inBytes);
  }
});

/** A name that is no device's, nor a logical name for one, is the start of some: `D` is all disks. */
function chosenDevices(command: Command, process: Process): Device[] {
  const name = upcase(command.value('DEVICE') ?? '');
  const named = findDevice(process, name);
  const start = name.replace(/^_|:$/g, '');
  const devices = (named ? [named] : allDevices(process).filter((device) => device.name.startsWith(start)))
    .filter(({ kind }) => kind === 'DISK' || !command.has('MOUNTED'))
    .filter(({ kind }) => kind === 'TERM' || !command.has('ALLOCATED'));
  if (devices.length === 0) throw SS.NOSUCHDEV;
  return devices;
}

function item(device: Device, name: string): Value {
  return deviceItems()[name]?.(device) ?? '';
}

function size(bytes: number, inBytes: boolean): Value {
  return inBytes ? formatSize(bytes) : Math.floor(bytes / 512);
}

function brief(device: Device, inBytes: boolean): string[] {
  const top = 'Device                  Device           Error';
  const bottom = ' Name                   Status           Count';
  const start = (status: string): string => cell(`${device.name}:`.padEnd(24) + status, item(device, 'ERRCNT'), 46);
  if (device.kind !== 'DISK') return [top, bottom, start('Online')];
  const { free, isReadOnly } = device.volume();
  const labelled = `${start(isReadOnly ? 'Mounted wrtlck' : 'Mounted')}  ${volumeLabel(device)}`;
  return [
    `${top}    Volume         Free  Trans Mnt`,
    `${bottom}     Label        ${inBytes ? ' Space' : 'Blocks'} Count Cnt`,
    cell(cell(cell(labelled, size(free, inBytes), 70), item(device, 'TRANSCNT'), 76), item(device, 'MOUNTCNT'), 80),
  ];
}

const DESCRIPTIONS = {
  DISK: ['Disk', 'is online, mounted, file-oriented device,', 'shareable.'],
  TERM: ['Terminal', 'is online, record-oriented device,', 'carriage control.'],
  MAILBOX: ['Device', 'is online, record-oriented device,', 'shareable, mailbox device.'],
};

function* full(device: Device, inBytes: boolean): Iterable<string> {
  const [noun, first, rest] = DESCRIPTIONS[device.kind];
  const row = (left: string, one: Value, right: string, other: Value): string =>
    `    ${cell(left, one, 32)}    ${cell(right, other, 39)}`;
  const owner = device.kind === 'TERM' ? device.viewer.job.master.name : '';
  yield `${noun} ${device.name}:, device type ${deviceType(device).name}, ${first}`;
  yield `    ${rest}`;
  yield '';
  yield row('Error count', item(device, 'ERRCNT'), 'Default buffer size', item(device, 'DEVBUFSIZ'));
  yield row('Owner process', `"${owner}"`, 'Owner UIC', item(device, 'OWNUIC'));
  yield `    ${cell('Owner process ID', item(device, 'PID') || '00000000', 32)}`;
  if (device.kind !== 'DISK') return;
  const volume = device.volume();
  const [total, free] = inBytes ? ['Total size', 'Free space'] : ['Total blocks', 'Free blocks'];
  yield `    ${cell(total, size(volume.size, inBytes), 32)}`;
  yield '';
  yield row('Volume label', `"${volumeLabel(device)}"`, 'Relative volume number', 0);
  yield row('Cluster size', item(device, 'CLUSTER'), 'Transaction count', item(device, 'TRANSCNT'));
  yield row(free, size(volume.free, inBytes), 'Maximum files allowed', item(device, 'MAXFILES'));
  yield row('Mount status', 'System', 'Mount count', item(device, 'MOUNTCNT'));
  yield '';
  yield `  Volume Status:  ODS-5${volume.isReadOnly ? ', write-locked' : ''}, hard links enabled.`;
}
