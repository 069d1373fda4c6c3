/** SET PROCESS, and the options of SET that tune what the host tunes for itself. */
import { setPriority } from 'node:os';
import type { Command } from '../../cld/command.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { SET } from '../../generated/messages/set.ts';
import { SS } from '../../generated/messages/ss.ts';
import { HIGHEST_PRIORITY, NICENESS, namesakes, type ProcessEntry } from '../../process/information/process-table.ts';
import { MAXIMUM_PROCESS_NAME } from '../../process/job/job.ts';
import { preferencesOf } from '../../process/preferences.ts';
import { changePrivileges, parsePrivileges, privilegesOf } from '../../process/privileges.ts';
import type { Process } from '../../process/process.ts';
import type { Utility } from '../../process/utility.ts';
import { flushAllWriters } from '../../rms/writer.ts';
import { type Condition, ERROR, type Status } from '../../system/condition.ts';
import { stateFolder } from '../../system/host.ts';
import { nameHostProcess } from '../../system/host-tree.ts';
import { signalProcess } from '../processes/target.ts';
import { chosenProcess, DONE } from './report.ts';

/** The qualifiers that cannot be aimed at another process. */
const OWN_SETTINGS = ['NEW_NAME', 'PARSE_STYLE', 'PRIVILEGES', 'UNITS'];
const HIGHEST_REAL_TIME = 63;

export const setProcess: Utility = async (command, process) => {
  const entry = chosenProcess(command, process);
  const misplaced = entry.member === process ? undefined : OWN_SETTINGS.find((name) => command.has(name));
  if (misplaced) throw SET.OWNONLY.with(misplaced.replace('NEW_', ''));
  const privileges = parsePrivileges(command.values('PRIVILEGES'));
  const priority = command.integer('PRIORITY');
  if (priority !== undefined && (priority < 0 || priority > HIGHEST_REAL_TIME)) throw CLI.IVVALU.at(`${priority}`);

  if (command.has('NEW_NAME')) rename(process, command.value('NEW_NAME') ?? '');
  changePrivileges(privilegesOf(process), privileges);
  if (command.has('PARSE_STYLE')) process.files.extended = command.has('PARSE_STYLE.EXTENDED');
  if (command.has('UNITS')) preferencesOf(process).units = command.has('UNITS.BYTES') ? 'BYTES' : 'BLOCKS';
  const status = priority === undefined ? DONE : changePriority(entry, priority);
  await changeSuspension(command, entry);
  return status;
};

/** The host's name for a process has fifteen characters too, so ps and other shells see the new one. */
function rename(process: Process, name: string): void {
  if (name === process.name) return;
  const failure = (cause: Condition): Condition => SET.NOTSET.as(ERROR).with('process name').because(cause);
  if (name === '' || name.length > MAXIMUM_PROCESS_NAME) throw failure(SS.IVLOGNAM);
  if (namesakes(process, name).some((other) => other.name === name && isOfThisSystem(other))) throw failure(SS.DUPLNAM);
  process.name = name;
  if (!process.parent) nameHostProcess(name);
}

/** Shells with another DCL_HOME share nothing with this one, not even names. */
function isOfThisSystem(entry: ProcessEntry): boolean {
  return entry.member !== undefined || stateFolder((name) => entry.facts.variable(name)) === stateFolder();
}

/** A refusal is only a warning, since on VMS asking for too high a priority never stops a procedure. */
function changePriority(entry: ProcessEntry, priority: number): Status {
  const wanted = Math.min(priority, HIGHEST_PRIORITY);
  if (wanted === entry.priority) return DONE;
  const refuse = (cause: Condition): Status => entry.viewer.signal(SET.NOTSET.with('process priority').because(cause));
  if (entry.isSubprocess) return refuse(SET.SHARED);
  try {
    setPriority(entry.pid, NICENESS[wanted] ?? 0);
    return DONE;
  } catch {
    return refuse(SS.NOPRIV);
  }
}

async function changeSuspension(command: Command, { member, viewer, pid }: ProcessEntry): Promise<void> {
  const suspends = command.has('RESUME') ? false : command.flag('SUSPEND');
  if (suspends === undefined) return;
  if (suspends && member === viewer.job.master) {
    // Nothing within the job could be sure to wake it, so the whole Node stops, for another shell to resume.
    flushAllWriters();
    await viewer.terminal.lend(async () => signalProcess(pid, 'SIGSTOP'));
  } else if (!member) signalProcess(pid, suspends ? 'SIGSTOP' : 'SIGCONT');
  else if (suspends) member.interrupts.suspend();
  else member.interrupts.resume();
}

/** SET BROADCAST, SET RMS_DEFAULT and SET WORKING_SET: nothing here sends broadcasts by class, or has such buffers. */
export const setWithoutEffect: Utility = () => DONE;

/** Logs are written out whenever the process waits, so only the form without a rate has anything to do. */
export const setOutputRate: Utility = (_, { streams }) => {
  streams.output.flush();
  return CLI.NORMAL.status;
};
