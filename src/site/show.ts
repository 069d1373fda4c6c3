/** SHOW DEVICE/FILES, SHOW ERROR, SHOW QUOTA and SHOW PROCESS/CONTINUOUS. */
import { closeSync, openSync, readdirSync } from 'node:fs';
import { unlessFailing } from '../files/host-errors.ts';
import { SHOW } from '../generated/messages/show.ts';
import { SS } from '../generated/messages/ss.ts';
import { currentOwner, formatOwner, parseOwner } from '../process/identity.ts';
import { findDevice } from '../process/information/device-items.ts';
import { allProcesses, entryFor, type ProcessEntry } from '../process/information/process-table.ts';
import type { Utility } from '../process/utility.ts';
import { hex, upcase } from '../system/bytes.ts';
import { kernelFile } from '../system/facts/kernel.ts';
import { host, native } from '../system/host.ts';
import { libc } from '../system/libc.ts';
import { quoted } from '../system/quoting.ts';
import { formatClock, formatDelta, formatTime, now } from '../system/time.ts';
import { cell, chosenProcess, DONE, report } from '../verbs/system/report.ts';
import { canShowLive, showLive } from './live-display.ts';

export const showOpenFiles: Utility = report(function* (command, process) {
  const device = findDevice(process, upcase(command.value('DEVICE') ?? 'SYS$DISK'));
  if (!device) throw SS.NOSUCHDEV;
  if (device.kind !== 'DISK') throw SS.NOTFILEDEV;
  yield* [
    `Files accessed on device ${device.name}: on ${formatTime(now())}`,
    '',
    'Process name      PID     File name',
  ];
  for (const { name, pid, facts, isSubprocess } of allProcesses(process)) {
    for (const path of isSubprocess ? [] : new Set(facts.openPaths)) {
      const file = unlessFailing(() => process.files.parse(quoted(path)).first());
      if (file) yield `${name.padEnd(15)} ${hex(pid)}  ${`${file}`.replace(/^\w+:/, '')}`;
    }
  }
});

/** The kernel counts errors for SCSI and SATA disks, and for memory that has ECC. */
const ERROR_COUNTS = [
  ['/sys/block', ['device/ioerr_cnt']],
  ['/sys/devices/system/edac/mc', ['ce_count', 'ue_count']],
] as const;

export const showError: Utility = report((command) => {
  const rows = ERROR_COUNTS.flatMap(([folder, files]) =>
    (unlessFailing(() => readdirSync(folder)) ?? []).flatMap((name) => {
      const texts = files.map((file) => kernelFile(`${folder}/${name}/${file}`)).filter(Boolean);
      const count = texts.reduce((sum, text) => sum + Number(text), 0);
      return count > 0 || (command.has('FULL') && texts.length > 0) ? cell(`${upcase(name)}:`, count, 40) : [];
    }),
  );
  if (rows.length === 0) throw SHOW.NOERRORS;
  return [cell('Device', 'Error Count', 44), ...rows];
});

/** quotactl_fd(2) has this number on every architecture, and no wrapper in glibc. */
const QUOTACTL_FD = 443;
const GET_USER_QUOTA = 0x800007 * 256;
const syscall = libc<[number, number, number, number, BigUint64Array]>(
  'long syscall(long, long, long, long, _Out_ void *)',
);

export const showQuota: Utility = (command, process) => {
  const disk = (command.value('DISK') ?? '').replace(/(?<=[^:])$/, ':');
  const { uid, gid } = command.has('USER') ? parseOwner(command.required('USER')) : currentOwner();
  const folder = process.files.parse(disk === '' ? '[]' : `${disk}[000000]`).folder();
  const descriptor = openSync(native(folder.path || '/'), 'r');
  const quota = new BigUint64Array(9);
  const isActive = syscall(QUOTACTL_FD, descriptor, GET_USER_QUOTA, uid, quota) === 0;
  closeSync(descriptor);
  if (!isActive) throw uid === host.getuid?.() || host.getuid?.() === 0 ? SS.QFNOTACT : SS.NOPRIV;
  // The limits are in kilobytes, and the use in bytes.
  const [hard = 0, soft = 0, bytes = 0] = [...quota].map(Number);
  const authorized = 2 * (soft || hard);
  const used = Math.ceil(bytes / 512);
  if (authorized === 0) throw SS.NODISKQUOTA;
  const left = used > authorized ? `and is ${used - authorized} OVERDRAWN` : `${authorized - used} available`;
  process.print(`  User ${formatOwner({ uid, gid })} has ${used} blocks used, ${left},`);
  process.print(
    `  of ${authorized} authorized and permitted overdraft of ${Math.max(2 * hard - authorized, 0)} blocks on ${disk || 'SYS$DISK'}`,
  );
  return DONE;
};

function processPage(entry: ProcessEntry): string[] {
  const { facts } = entry;
  const row = (left: string, one: string | number, right: string, other: string | number | undefined): string[] => [
    `    ${cell(left, one, 34)}    ${cell(right, other, 34)}`,
    '',
  ];
  return [
    `${`Process ${entry.name}`.padStart(46).padEnd(64)}${formatClock(now()).slice(0, 8)}`,
    '',
    '',
    ...row('State', entry.state, 'Working set', facts.residentPages),
    ...row('Base priority', entry.priority, 'Threads', facts.threads),
    ...row('PID', hex(entry.pid), 'CPU time', formatDelta(facts.cpuTime)),
    ...row('UIC', formatOwner(entry.owner), 'Direct I/O', facts.io?.direct),
    ...row('Page faults', facts.pageFaults, 'Buffered I/O', facts.io?.buffered),
    `    ${entry.imageName}`,
  ];
}

export const showContinuously: Utility = async (command, process) => {
  const { pid } = chosenProcess(command, process);
  if (!canShowLive(process)) throw SHOW.NOSCREEN;
  await showLive(process, Math.max(command.integer('INTERVAL') ?? 1, 1) * 1000, () => {
    const entry = entryFor(process, pid);
    if (!entry) throw SS.NONEXPR;
    return processPage(entry);
  });
  return DONE;
};
