/** RUN with a qualifier that creates a process: a subprocess, or with /DETACHED or /UIC one that outlives this job. */
import type { Command } from '../cld/command.ts';
import { RUN } from '../generated/messages/run.ts';
import { SS } from '../generated/messages/ss.ts';
import { findImage } from '../image/invocation.ts';
import { deadlineOf } from '../process/deadline.ts';
import { currentOwner, parseOwner } from '../process/identity.ts';
import type { Process } from '../process/process.ts';
import { CommandFiles } from '../process/streams/command-files.ts';
import type { Utility } from '../process/utility.ts';
import { upcase } from '../system/bytes.ts';
import { asCondition, shown } from '../system/condition.ts';
import { NULL_DEVICE } from '../system/streams.ts';
import { checkDetachedName, type DetachedOptions, startDetached } from './detached.ts';
import { carryOut, type Plan } from './plan.ts';

export const runProcess: Utility = async (command, process) => {
  try {
    const isDetached = command.has('DETACHED') || command.has('UIC');
    const pid = await (isDetached ? createDetached(command, process) : createSubprocess(command, process));
    process.signal(RUN.PROC_ID.with(pid));
    return shown(SS.NORMAL.status);
  } catch (thrown) {
    return process.signal(RUN.CREPRC.because(asCondition(thrown)));
  }
};

function createSubprocess(command: Command, owner: Process): number {
  const subprocess = CommandFiles.start(owner, false, (files) => {
    const { plan, options } = prepare(command, owner, files);
    const withheld = ['symbols', 'logicalNames', 'keypad'] as const;
    return { ...options, withheld, command: (process) => carryOut(plan, process) };
  });
  return subprocess.process.pid;
}

async function createDetached(command: Command, creator: Process): Promise<number> {
  const uic = command.value('UIC');
  if (uic !== undefined && parseOwner(uic).uid !== currentOwner().uid) throw SS.NOPRIV;
  const files = new CommandFiles(creator);
  try {
    const { plan, options } = prepare(command, creator, files);
    return await startDetached(creator, plan, options);
  } finally {
    files.close();
  }
}

/** Finds the image and opens the files. A stream that is not named is the null device. */
function prepare(command: Command, process: Process, files: CommandFiles): { plan: Plan; options: DetachedOptions } {
  const [name, inputSpec, outputSpec, errorSpec] = ['PROCESS_NAME', 'INPUT', 'OUTPUT', 'ERROR'].map((label) =>
    command.value(label),
  );
  if (name !== undefined) {
    process.job.checkName(name);
    checkDetachedName(name);
  }
  const spec = command.required('IMAGE');
  const isLogin = upcase(process.files.parse(spec).spec.name) === 'LOGINOUT';
  const schedule = command.time('SCHEDULE');
  const plan: Plan = {
    image: isLogin ? undefined : findImage(process, spec).path,
    procedure: isLogin && inputSpec !== undefined ? files.procedure(inputSpec) : undefined,
    logsIn: command.has('AUTHORIZE'),
    start: schedule === undefined ? Date.now() + (command.delta('DELAY') ?? 0) : deadlineOf(schedule),
    interval: command.delta('INTERVAL'),
  };
  const readsInput = inputSpec !== undefined && plan.procedure === undefined;
  const input = readsInput ? files.input(inputSpec, isLogin ? '.COM' : '.DAT') : NULL_DEVICE;
  const output = outputSpec === undefined ? NULL_DEVICE : files.output(outputSpec);
  const isOneFile = errorSpec === undefined || upcase(errorSpec) === upcase(outputSpec ?? '');
  return { plan, options: { name, input, output, error: isOneFile ? output : files.output(errorSpec) } };
}
