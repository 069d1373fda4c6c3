/** A job's own process, `dcl --job RUNFILE`. It logs in, runs its procedures and reports how they ended. */

import { fileCondition, unlessFailing } from '../files/host-errors.ts';
import { NULL_DEVICE_NAME } from '../files/names/spec.ts';
import { CLI } from '../generated/messages/cli.ts';
import { JBC } from '../generated/messages/jbc.ts';
import { SS } from '../generated/messages/ss.ts';
import { NICENESS } from '../process/information/process-table.ts';
import { signOff } from '../process/job/sign-off.ts';
import { runLoginProcedures } from '../process/login.ts';
import { type Process, perProcess } from '../process/process.ts';
import type { Utility } from '../process/utility.ts';
import { recordJob } from '../site/accounting.ts';
import { ERROR, FATAL, type Status, severityOf } from '../system/condition.ts';
import { homeFolder, host } from '../system/host.ts';
import { nameHostProcess, ownUsage } from '../system/host-tree.ts';
import { EXECUTIVE } from '../system/logicals/table.ts';
import { quoted } from '../system/quoting.ts';
import { NULL_DEVICE, type RecordOutput, then, type Waitable } from '../system/streams.ts';
import { type Ending, type Entry, keepsLog, logNameOf } from './model.ts';
import { type Orders, Run } from './run-file.ts';

const EXCPUTIM: Status = 0x20ac;
const MAXIMUM_RESTART_VALUE = 255;

/** Within `perform`: starts a procedure, with its parameters as they are. */
export type StartProcedure = (spec: string, parameters: readonly string[]) => Waitable<Status>;

const own = perProcess((): { run?: Run } => ({}));

/** The number of the entry that a process is running. */
export function currentEntryNumber({ job }: Process): number | undefined {
  return own(job.master).run?.orders.entry.number;
}

export const setRestartValue: Utility = (command, process) => {
  const restartValue = command.value('OPTION.RESTART_VALUE') ?? '';
  if (restartValue.length > MAXIMUM_RESTART_VALUE) throw JBC.INVPARLEN;
  own(process.job.master).run?.report({ restartValue });
  return SS.NORMAL.status;
};

export async function serveJob(process: Process, path: string, start: StartProcedure): Promise<void> {
  const manager = host.ppid;
  const run = Run.claim(path);
  if (!run) throw CLI.USAGE.with('--job is for the queues to use');
  const { entry, queue } = run.orders;
  own(process).run = run;
  let isSignalled = false;
  for (const signal of ['SIGTERM', 'SIGHUP']) host.on(signal, () => (isSignalled = true));
  host.umask(entry.umask);
  process.name = `${queue.kind === 'batch' ? 'BATCH' : 'SYMBIONT'}_${entry.number}`;
  nameHostProcess(process.name);
  process.files.setHostDefault(homeFolder());
  const ending = await (queue.kind === 'batch'
    ? runBatchJob(process, run, start)
    : (await import('./symbiont.ts')).printJob(process, run)
  ).catch((thrown): Ending => {
    const fault = fileCondition(thrown);
    const reason = fault.format().map((line) => line.replace(/^.*?, (host reports: )?/, ''));
    return { status: fault.result, reason: reason.join(': ') };
  });
  process.status = ending.status;
  if (queue.kind === 'batch') {
    unlessFailing(() =>
      recordJob(process, { queue: queue.name, job: entry.name, entry: entry.number, status: ending.status }),
    );
  }
  // A job that was stopped from outside has no ending of its own: the queue manager knows what it comes to.
  if (!isSignalled) {
    run.reportSurely({ ending });
    if (ending.reason === undefined) await tidyUp(process, run.orders);
  }
  run.release();
  // If the manager has been killed, the jobs behind this one need another.
  if (host.ppid !== manager || manager === 1) (await import('./queues.ts')).lookAtQueues();
}

/** The log as it was created, where it is to be printed or deleted. */
const logs = perProcess((): { spec?: string } => ({}));

async function runBatchJob(process: Process, run: Run, start: StartProcedure): Promise<Ending> {
  const { cli, streams } = process;
  const { entry } = run.orders;
  const log = openLog(process, entry);
  logIn(process, run.orders, log);
  const hasOverrun = limitCpuTime(process, run.orders);
  await runLoginProcedures(process);
  process.baseDepth = 1;
  for (const [file, { spec }] of entry.files.entries()) {
    if (process.isLoggedOut) break;
    if (file > 0) run.reportSurely({ file });
    const status = await cli.perform(() =>
      then(start(spec, entry.parameters), (started) => {
        streams.bind('SYS$COMMAND', { input: streams.input, output: log });
        return started;
      }),
    );
    if (severityOf(status) === ERROR || severityOf(status) === FATAL) break;
  }
  streams.closeRedirections(true);
  streams.bind('SYS$OUTPUT', { output: log });
  if (!process.hasSignedOff && !process.interrupts.isHungUp) signOff(process, true);
  await process.runDown();
  log.close();
  return { status: hasOverrun() ? EXCPUTIM : process.status };
}

function openLog(process: Process, entry: Entry): RecordOutput {
  if (entry.log === false) return NULL_DEVICE;
  const spec = entry.log ? quoted(entry.log.path) : `SYS$LOGIN:${logNameOf(entry)}.LOG`;
  const name = process.streams.parse(spec, {}, CLI.OPENOUT);
  const log = process.streams.openOutput(name);
  if (!keepsLog(entry) || entry.logQueue !== undefined) logs(process).spec = `${name.find()}`;
  return log;
}

function logIn(process: Process, { entry, queue }: Orders, log: RecordOutput): void {
  const { streams, symbols, logicals, interrupts } = process;
  process.mode = 'BATCH';
  process.verify.procedure = process.verify.image = true;
  interrupts.controlY = interrupts.controlT = false;
  streams.bind('SYS$OUTPUT', { output: log });
  streams.bind('SYS$ERROR', { output: log });
  streams.bind('SYS$COMMAND', { input: NULL_DEVICE, output: log });
  logicals.define({ name: 'TT', mode: EXECUTIVE, equivalences: [{ text: `_${NULL_DEVICE_NAME}:`, terminal: true }] });
  if (entry.restarts) symbols.set('$RESTART', 'TRUE', 'global');
  if (entry.restarts && entry.restartValue) symbols.set('BATCH$RESTART', entry.restartValue, 'global');
  const niceness = NICENESS[queue.basePriority] ?? 0;
  // Only root may raise a priority.
  if (niceness !== 0) unlessFailing(() => host.getBuiltinModule('node:os').setPriority(niceness));
}

/** Ends the job once it and its programs have used up their time. The result tells whether that happened. */
function limitCpuTime(process: Process, { entry, queue }: Orders): () => boolean {
  const limit = Math.min(...[entry.cpuLimit ?? queue.cpuDefault, queue.cpuMaximum].map((span) => span || Infinity));
  let hasOverrun = false;
  const check = (): void => {
    hasOverrun ||= ownUsage().cpuTime > limit;
    if (hasOverrun) process.job.raise('HANGUP');
  };
  if (limit < Infinity) setInterval(check, 250).unref();
  return () => hasOverrun;
}

/** /DELETE, /PRINTER and /NOKEEP. A log that cannot be printed is kept. */
async function tidyUp(process: Process, { entry }: Orders): Promise<void> {
  const attempt = async (step: () => unknown): Promise<void> => {
    try {
      await step();
    } catch (thrown) {
      fileCondition(thrown);
    }
  };
  const remove = (spec: string): void => process.files.parse(spec).first()?.delete();
  for (const { spec, deletes } of entry.files) if (deletes) await attempt(() => remove(spec));
  const { spec } = logs(process);
  if (spec === undefined) return;
  if (entry.logQueue === undefined) await attempt(() => remove(spec));
  else await attempt(async () => (await import('./commands/submit.ts')).printLog(process, entry, spec));
}
