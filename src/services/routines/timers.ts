/** Timers, hibernation and scheduled wake-ups. */
import { readFileSync } from 'node:fs';
import { unlessFailing } from '../../files/host-errors.ts';
import { SS } from '../../generated/messages/ss.ts';
import { hibernation, WAKE_SIGNAL, wake, woken } from '../../process/hibernation.ts';
import { signalAll } from '../../system/host-tree.ts';
import { now } from '../../system/time.ts';
import type { Call } from '../call.ts';
import { chosenProcess } from '../chosen-process.ts';
import { Completion } from '../completion.ts';
import type { ImageContext } from '../image.ts';
import {
  optional,
  PROCEDURE,
  QUADWORD,
  type Routines,
  routine,
  STRING,
  TICKS_PER_MILLISECOND,
  timeOf,
  USER_VALUE,
  VALUE,
  VARIABLE,
  type Variable,
} from '../routine.ts';

const MAXIMUM_TIMERS = 1000;
const LONGEST_SLEEP = 2 ** 31 - 1;
/** In milliseconds: the shortest interval between wake-ups, and the unit of the host's count of CPU time. */
const CLOCK_TICK = 10;
const COUNTS_CPU_TIME = 1;

/** A timer's request id, or else the PID that a wake-up is for. */
type Owner = bigint | number;
type Clock = () => number;

const steadyClock: Clock = () => performance.now();

function cpuClock({ activation }: ImageContext): Clock {
  return () => {
    const status = unlessFailing(() => readFileSync(`/proc/${activation.pid}/stat`, 'latin1')) ?? '';
    const [user = 0, system = 0] = status.slice(status.lastIndexOf(')')).split(' ').slice(12, 14).map(Number);
    return (user + system) * CLOCK_TICK;
  };
}

class TimerQueue {
  private readonly entries = new Map<NodeJS.Timeout, Owner>();

  constructor(image: ImageContext) {
    image.onRunDown(() => this.cancel(() => true));
  }

  checkQuota(): void {
    if (this.entries.size >= MAXIMUM_TIMERS) throw SS.EXQUOTA;
  }

  /** Node's timers may be early, and cannot be long, so each looks at the clock when it goes off. */
  add(owner: Owner, due: number, expire: () => void, clock = steadyClock): void {
    const timeout = setTimeout(
      () => {
        this.entries.delete(timeout);
        if (clock() < due) this.add(owner, due, expire, clock);
        else expire();
      },
      Math.min(LONGEST_SLEEP, Math.max(0, Math.ceil(due - clock()))),
    );
    this.entries.set(timeout, owner);
  }

  cancel(matches: (owner: Owner) => boolean): void {
    for (const [timeout, owner] of this.entries) {
      if (!matches(owner)) continue;
      clearTimeout(timeout);
      this.entries.delete(timeout);
    }
  }
}

const timerQueue = (image: ImageContext): TimerQueue => new TimerQueue(image);

/** In milliseconds, until an absolute time or for a delta time. */
function delayOf(ticks: bigint): number {
  return ticks < 0n ? Number(-ticks) / Number(TICKS_PER_MILLISECOND) : timeOf(ticks) - now();
}

/** An AST that hibernates may take the wake-up first, so it is looked for again when the AST has returned. */
async function hibernate(call: Call): Promise<void> {
  const state = hibernation(call.process);
  while (!state.isWakePending) {
    await call.waitFor(woken(call.process));
    await call.flush();
  }
  state.isWakePending = false;
}

/** What wakes a process: one of this job, or a detached one. */
function wakerOf({ process }: Call, pid: Variable | undefined, name: string | undefined): () => void {
  const target = chosenProcess(process, pid, name);
  const { member } = target;
  if (member) return () => wake(member);
  if (target.facts.commandLine[2] !== '--detached') throw SS.UNSUPPORTED;
  return () => signalAll([target.pid], WAKE_SIGNAL);
}

export const TIMER_ROUTINES: Routines = {
  SYS$SETIMR: routine(
    '[efn], daytim, [astadr], [reqidt], [flags]',
    'Sets an event flag, and queues any AST, at a time or after one. With bit 0 of the flags it counts CPU time.',
    [VALUE, QUADWORD, PROCEDURE, USER_VALUE, VALUE],
    (call, efn, ticks, astadr, id, flags) => {
      const queue = call.image.state(timerQueue);
      const clock = flags & COUNTS_CPU_TIME ? cpuClock(call.image) : steadyClock;
      queue.checkQuota();
      const completion = new Completion(call, { efn, astadr, astprm: id });
      const delay = delayOf(ticks);
      if (delay <= 0) completion.complete();
      else queue.add(id, clock() + delay, () => completion.complete(), clock);
    },
  ),

  SYS$CANTIM: routine(
    '[reqidt], [acmode]',
    'Cancels the timers that have a request id, or with an id of zero all of them.',
    [USER_VALUE, VALUE],
    (call, id) =>
      call.image.state(timerQueue).cancel((owner) => (id === 0n ? typeof owner === 'bigint' : owner === id)),
  ),

  SYS$HIBER: routine('', 'Waits for a wake-up. ASTs run meanwhile.', [], hibernate),

  SYS$WAKE: routine(
    '[pidadr], [prcnam]',
    'Ends the hibernation of the process, or else its next one.',
    [optional(VARIABLE), optional(STRING)],
    (call, pid, name) => {
      wakerOf(call, pid, name)();
    },
  ),

  SYS$SCHDWK: routine(
    '[pidadr], [prcnam], daytim, [reptim]',
    'Schedules a wake-up, and with reptim repeats it at that interval.',
    [optional(VARIABLE), optional(STRING), QUADWORD, optional(QUADWORD)],
    (call, pid, name, ticks, repeat = 0n) => {
      const queue = call.image.state(timerQueue);
      if (repeat > 0n) throw SS.IVTIME;
      const wakeTarget = wakerOf(call, pid, name);
      const owner = chosenProcess(call.process, pid, name).pid;
      queue.checkQuota();
      const interval = Math.max(CLOCK_TICK, delayOf(repeat));
      const schedule = (due: number): void =>
        queue.add(owner, due, () => {
          wakeTarget();
          if (repeat) schedule(Math.max(due + interval, steadyClock()));
        });
      schedule(steadyClock() + delayOf(ticks));
    },
  ),

  SYS$CANWAK: routine(
    '[pidadr], [prcnam]',
    'Cancels the scheduled wake-ups of the process.',
    [optional(VARIABLE), optional(STRING)],
    (call, pid, name) => {
      const target = chosenProcess(call.process, pid, name);
      call.image.state(timerQueue).cancel((owner) => owner === target.pid);
    },
  ),
};
