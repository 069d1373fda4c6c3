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
import type { ProcessOrder } from '../services/providers.ts';
import { upcase } from '../system/bytes.ts';
import { asCondition, shown } from '../system/condition.ts';
import { NULL_DEVICE } from '../system/streams.ts';
import { checkDetachedName, type DetachedOptions, startDetached } from './detached.ts';
import { carryOut, type Plan } from './plan.ts';

export const runProcess: Utility = async (command, process) => {
  try {
    const pid = await createProcess(process, orderOf(command));
    process.signal(RUN.PROC_ID.with(pid));
    return shown(SS.NORMAL.status);
  } catch (thrown) {
    return process.signal(RUN.CREPRC.because(asCondition(thrown)));
  }
};

interface Order extends ProcessOrder, Partial<Pick<Plan, 'start' | 'interval'>> {}

function orderOf(command: Command): Order {
  const [name, input, output, error, uic] = ['PROCESS_NAME', 'INPUT', 'OUTPUT', 'ERROR', 'UIC'].map((label) =>
    command.value(label),
  );
  if (uic !== undefined && parseOwner(uic).uid !== currentOwner().uid) throw SS.NOPRIV;
  const schedule = command.time('SCHEDULE');
  return {
    ...{ image: command.required('IMAGE'), name, input, output, error },
    isDetached: command.has('DETACHED') || command.has('UIC'),
    logsIn: command.has('AUTHORIZE'),
    start: schedule === undefined ? Date.now() + (command.delta('DELAY') ?? 0) : deadlineOf(schedule),
    interval: command.delta('INTERVAL'),
  };
}

/** For RUN and $CREPRC. Gives the PID. */
export async function createProcess(creator: Process, order: Order): Promise<number> {
  return order.isDetached ? createDetached(order, creator) : createSubprocess(order, creator);
}

function createSubprocess(order: Order, owner: Process): number {
  const subprocess = CommandFiles.start(owner, false, (files) => {
    const { plan, options } = prepare(order, owner, files);
    const withheld = ['symbols', 'logicalNames', 'keypad'] as const;
    return { ...options, withheld, command: (process) => carryOut(plan, process) };
  });
  return subprocess.process.pid;
}

async function createDetached(order: Order, creator: Process): Promise<number> {
  const files = new CommandFiles(creator);
  try {
    const { plan, options } = prepare(order, creator, files);
    return await startDetached(creator, plan, options);
  } finally {
    files.close();
  }
}

/** Finds the image and opens the files. A stream that is not named is the null device. */
function prepare(order: Order, process: Process, files: CommandFiles): { plan: Plan; options: DetachedOptions } {
  const { name, image: spec, input: inputSpec, output: outputSpec, error: errorSpec } = order;
  const { logsIn, start = Date.now(), interval, hibernates, mailbox } = order;
  if (name !== undefined) {
    process.job.checkName(name);
    checkDetachedName(name);
  }
  const isLogin = upcase(process.files.parse(spec).spec.name) === 'LOGINOUT';
  const plan: Plan = {
    image: isLogin ? undefined : findImage(process, spec).path,
    procedure: isLogin && inputSpec !== undefined ? files.procedure(inputSpec) : undefined,
    logsIn,
    start,
    interval,
    hibernates,
    mailbox,
  };
  const readsInput = inputSpec !== undefined && plan.procedure === undefined;
  const input = readsInput ? files.input(inputSpec, isLogin ? '.COM' : '.DAT') : NULL_DEVICE;
  const output = outputSpec === undefined ? NULL_DEVICE : files.output(outputSpec);
  const isOneFile = errorSpec === undefined || upcase(errorSpec) === upcase(outputSpec ?? '');
  return { plan, options: { name, input, output, error: isOneFile ? output : files.output(errorSpec) } };
}
