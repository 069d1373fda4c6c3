/** The logical disks of a job: each is an image file, and while it is mounted, a folder that holds its files. */
import { closeSync, existsSync, rmSync } from 'node:fs';
import { joinPath } from '../../files/names/names.ts';
import { namesIn } from '../../files/status.ts';
import { VOLUMES } from '../../files/write-lock.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Process } from '../../process/process.ts';
import { upcase } from '../../system/bytes.ts';
import { host, native, stateFolder } from '../../system/host.ts';
import { EXECUTIVE } from '../../system/logicals/table.ts';

export const JOB_TABLE = 'LNM$JOB';

export interface LogicalDisk {
  /** Such as LDA1. */
  readonly name: string;
  readonly file: string;
  readonly descriptor: number;
  /** The folder of its files, and the logical names that lead there. */
  mounted?: { readonly path: string; readonly names: readonly string[] } | undefined;
}

const disksOfJobs = new WeakMap<Process['job'], Map<string, LogicalDisk>>();
let mounts = 0;

export function logicalDisks({ job }: Process): Map<string, LogicalDisk> {
  const disks = disksOfJobs.get(job) ?? new Map();
  disksOfJobs.set(job, disks);
  return disks;
}

/** `LDA1` for `_lda1:`, and for a logical name that leads there. */
export function deviceName(process: Process, text: string): string {
  let name = upcase(text);
  for (let depth = 0; depth < 10; depth++) {
    name = name.replace(/^_+|:.*/gs, '');
    const next = logicalDisks(process).has(name) ? undefined : process.logicals.value(name);
    if (next === undefined) break;
    name = upcase(next);
  }
  return name;
}

export function findDisk(process: Process, text: string): LogicalDisk {
  const disk = logicalDisks(process).get(deviceName(process, text));
  if (!disk) throw SS.NOSUCHDEV;
  return disk;
}

/** A name for a new folder. The folders of shells that were killed are removed on the way. */
export function volumeFolder(): string {
  const parent = joinPath(stateFolder(), VOLUMES);
  const isAbandoned = (name: string): boolean =>
    /^\d+-\d+$/.test(name) && !existsSync(`/proc/${Number.parseInt(name, 10)}`);
  for (const name of namesIn(parent).filter(isAbandoned)) removeFolder(joinPath(parent, name));
  const path = joinPath(parent, `${host.pid}-${++mounts}`);
  removeFolder(path);
  return path;
}

export function removeFolder(path: string): void {
  rmSync(native(path), { recursive: true, force: true });
}

export function unmount(process: Process, disk: LogicalDisk): void {
  const { mounted } = disk;
  if (!mounted) return;
  disk.mounted = undefined;
  for (const name of mounted.names) process.logicals.deassign(name, EXECUTIVE, JOB_TABLE);
  removeFolder(mounted.path);
}

export function disconnect(process: Process, disk: LogicalDisk): void {
  unmount(process, disk);
  logicalDisks(process).delete(disk.name);
  closeSync(disk.descriptor);
}
