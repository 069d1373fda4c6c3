/** LD, which gives an image file the name of a device. */
import { openSync } from 'node:fs';
import { LD } from '../../generated/messages/ld.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { SS } from '../../generated/messages/ss.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import type { Utility } from '../../process/utility.ts';
import { native } from '../../system/host.ts';
import { deviceName, disconnect, findDisk, logicalDisks } from './logical-disks.ts';

export const ldConnect: Utility = (command, process) => {
  const disks = logicalDisks(process);
  let unit = 1;
  while (disks.has(`LDA${unit}`)) unit++;
  const name = deviceName(process, command.value('DEVICE') ?? `LDA${unit}`);
  if (!/^LDA[1-9]\d{0,3}$/.test(name)) throw SS.IVDEVNAM;
  if (disks.has(name)) throw LD.INUSE.with(name);
  const fileName = process.streams.parse(command.required('FILE'), { default: '.DSK' }, LD.OPENIN);
  const disk = explainFailure(LD.OPENIN, fileName, () => {
    const entry = fileName.find();
    if (!entry.status.isFile()) throw RMS.IOP;
    return { name, file: `${entry}`, descriptor: openSync(native(entry.path), 'r') };
  });
  disks.set(name, disk);
  if (command.has('SYMBOL')) process.symbols.set('LD_UNIT', name.slice('LDA'.length));
  if (command.has('LOG')) process.signal(LD.CONNECTED.with(name, disk.file));
  else if (!command.has('DEVICE')) process.signal(LD.UNIT.with(name));
  return SS.NORMAL.status;
};

export const ldDisconnect: Utility = (command, process) => {
  const disks = command.has('ALL')
    ? [...logicalDisks(process).values()]
    : [findDisk(process, command.required('DEVICE'))];
  for (const disk of disks) {
    if (disk.mounted && !command.has('ABORT')) throw SS.DEVMOUNT;
    disconnect(process, disk);
    if (command.has('LOG')) process.signal(LD.NOWDISCONN.with(disk.name));
  }
  return SS.NORMAL.status;
};

export const ldShow: Utility = (command, process) => {
  const named = command.has('ALL') ? undefined : command.value('DEVICE');
  const disks = named === undefined ? [...logicalDisks(process).values()] : [findDisk(process, named)];
  if (disks.length === 0) throw SS.NOSUCHDEV;
  for (const { name, file } of disks) process.signal(LD.CONNECTED.with(name, file));
  return SS.NORMAL.status;
};
