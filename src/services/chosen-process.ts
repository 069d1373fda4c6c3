import { SS } from '../generated/messages/ss.ts';
import { entryFor, namesakes, ownEntry, type ProcessEntry } from '../process/information/process-table.ts';
import type { Process } from '../process/process.ts';
import type { Variable } from './routine.ts';

/** The process that a service's `pidadr` and `prcnam` arguments name. A PID of zero is replaced by the one found. */
export function chosenProcess(process: Process, pid: Variable | undefined, name?: string): ProcessEntry {
  const byName = (): ProcessEntry | undefined => (name === undefined ? ownEntry(process) : namesakes(process, name)[0]);
  const entry = pid?.value ? entryFor(process, pid.value) : byName();
  if (!entry) throw SS.NONEXPR;
  if (pid?.value === 0) pid.set(entry.pid);
  return entry;
}
