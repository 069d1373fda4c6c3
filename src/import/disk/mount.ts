/**
 * MOUNT and DISMOUNT, for logical disks. Mounting unpacks the image into a write-locked folder, and the device's name
 * becomes a rooted logical name for that. So every command, editor and program can read it as any other files.
 */
import type { Command } from '../../cld/command.ts';
import { DISK, formatDirectory } from '../../files/names/spec.ts';
import { fillingVolume } from '../../files/write-lock.ts';
import { MOUNT } from '../../generated/messages/mount.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Process } from '../../process/process.ts';
import type { Utility } from '../../process/utility.ts';
import { trimEnd, upcase } from '../../system/bytes.ts';
import { Condition, FATAL, facilityOf } from '../../system/condition.ts';
import { host } from '../../system/host.ts';
import { EXECUTIVE } from '../../system/logicals/table.ts';
import { Importer } from '../importer.ts';
import { hostFolder } from '../landing.ts';
import {
  deviceName,
  findDisk,
  JOB_TABLE,
  type LogicalDisk,
  logicalDisks,
  removeFolder,
  unmount,
  volumeFolder,
} from './logical-disks.ts';
import { findVolume, type Volume } from './volume.ts';

export const mount: Utility = async (command, process) => {
  const name = deviceName(process, command.required('DEVICE'));
  const disk = logicalDisks(process).get(name);
  if (name === DISK || disk?.mounted) throw asMounts(SS.DEVMOUNT);
  if (!disk) throw asMounts(SS.NOSUCHDEV);
  const volume = findVolume(disk.descriptor);
  if (!volume) throw MOUNT.NOHOMEBLK;
  const label = trimEnd(volume.label);
  if (!command.has('OVERRIDE.IDENTIFICATION') && upcase(command.value('LABEL') ?? '') !== upcase(label))
    throw asMounts(SS.INCVOLLABEL).because(MOUNT.VOLIDENT.with(volume.label, volume.owner, volume.format));
  const errors = await unpack(command, process, disk, volume);
  if (command.has('MESSAGE') && command.has('WRITE')) process.signal(MOUNT.WRITELOCK);
  if (command.has('MESSAGE')) process.signal(MOUNT.MOUNTED.with(label, name));
  return errors > 0 ? process.signal(MOUNT.DAMAGED) : SS.NORMAL.status;
};

/** MOUNT gives the system's messages under its own name, and as fatal. */
function asMounts({ status, ident, text }: Condition): Condition {
  return new Condition((facilityOf(MOUNT.MOUNTED.status) << 16) | status, 'MOUNT', ident, text).as(FATAL);
}

/** Gives the number of errors that it has reported. */
async function unpack(command: Command, process: Process, disk: LogicalDisk, volume: Volume): Promise<number> {
  const path = volumeFolder();
  const alias = command.value('LOGICAL_NAME')?.replace(/:$/, '') ?? `DISK$${upcase(trimEnd(volume.label))}`;
  const define = (name: string, text: string): void =>
    void process.logicals.define({ name, mode: EXECUTIVE, equivalences: [{ text, concealed: true }] }, JOB_TABLE);
  removeAtExit(path);
  try {
    const top = hostFolder(process, path);
    const importer = new Importer(process, top, 'records');
    volume.showsReservedFiles = true;
    await fillingVolume(top.path, () => importer.take(volume));
    define(alias, `${disk.name}:`);
    define(disk.name, `${DISK}:${formatDirectory(top.directory, true)}`);
    disk.mounted = { path, names: [alias, disk.name] };
    return importer.errors;
  } finally {
    if (!disk.mounted) removeFolder(path);
  }
}

const folders = new Set<string>();

/** A volume outlasts a subprocess that mounted it, but not the shell. */
function removeAtExit(path: string): void {
  if (folders.size === 0) host.once('exit', () => folders.forEach(removeFolder));
  folders.add(path);
}

export const dismount: Utility = (command, process) => {
  const text = command.required('DEVICE');
  if (deviceName(process, text) === DISK) throw SS.DEVACTIVE;
  const disk = findDisk(process, text);
  if (!disk.mounted) throw SS.DEVNOTMOUNT;
  unmount(process, disk);
  return SS.NORMAL.status;
};
