/** An image's local event flags, and the timers that set them. */

import { LIB } from '../../generated/messages/lib.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Status } from '../../system/condition.ts';
import { messageFor } from '../../system/messages/catalog.ts';
import { now } from '../../system/time.ts';
import type { Call } from '../call.ts';
import { NO_EVENT_FLAG } from '../definitions/arguments.ts';
import type { ImageContext } from '../image.ts';
import {
  ADDRESS,
  LONGWORD,
  LONGWORD_RESULT,
  QUADWORD,
  type Routines,
  routine,
  TICKS_PER_MILLISECOND,
  timeOf,
  VALUE,
} from '../routine.ts';

const WAS_CLEAR = 1;
const WAS_SET = 9;
const ILLEFC = 0xec;
const UNASEFC = 0x234;
const CLUSTER_SIZE = 32;
const LOCAL_FLAGS = 64;
const MAXIMUM_TIMERS = 1000;
const LONGEST_SLEEP = 2 ** 31 - 1;

interface Timer {
  readonly flag: number;
  readonly id: number;
  /** By the host's steady clock. */
  readonly due: number;
}

class EventFlags {
  readonly allocated = new Set<number>();
  timers: Timer[] = [];
  private readonly raised = new Set<number>();
  private sleep: NodeJS.Timeout | undefined;

  constructor(image: ImageContext) {
    image.onRunDown(() => clearTimeout(this.sleep));
  }

  /** Only a question can tell when a timer went off, so each goes off at the first one after its time. */
  isSet(flag: number): boolean {
    const time = performance.now();
    for (const timer of this.timers) if (timer.due <= time) this.raised.add(timer.flag);
    this.timers = this.timers.filter(({ due }) => due > time);
    return this.raised.has(flag);
  }

  change(flag: number, isSet: boolean): Status {
    const before = this.isSet(flag) ? WAS_SET : WAS_CLEAR;
    if (isSet) this.raised.add(flag);
    else this.raised.delete(flag);
    return before;
  }

  /** As on VMS, a wait for a flag that nothing will set lasts until Ctrl/Y. */
  async wait(flag: number): Promise<void> {
    while (!this.isSet(flag)) {
      const delay = Math.min(LONGEST_SLEEP, ...this.timers.map(({ due }) => due - performance.now()));
      await new Promise((resolve) => {
        this.sleep = setTimeout(resolve, Math.max(delay, 0));
      });
    }
  }
}

const createFlags = (image: ImageContext): EventFlags => new EventFlags(image);

function flagsOf(call: Call): EventFlags {
  return call.image.state(createFlags);
}

/** Only the low byte of a flag's number counts. */
function localFlag(given: number): number {
  const flag = given & 0xff;
  if (flag < LOCAL_FLAGS || flag === NO_EVENT_FLAG) return flag;
  throw messageFor(flag < NO_EVENT_FLAG ? UNASEFC : ILLEFC);
}

/** For a service that has completed. */
export function setEventFlag(call: Call, flag: number): void {
  flagsOf(call).change(localFlag(flag), true);
}

const waitForFlag = routine([VALUE], async (call, given) => {
  const flag = localFlag(given);
  await call.flush();
  if (flag !== NO_EVENT_FLAG) await flagsOf(call).wait(flag);
});

export const EVENT_FLAG_ROUTINES: Routines = {
  SYS$SETEF: routine([VALUE], (call, flag) => flagsOf(call).change(localFlag(flag), true)),
  SYS$CLREF: routine([VALUE], (call, flag) => flagsOf(call).change(localFlag(flag), false)),
  SYS$WAITFR: waitForFlag,
  // Any service that has a status block has filled it in before it returns.
  SYS$SYNCH: routine([VALUE, ADDRESS], (call, flag, block) => (block ? undefined : waitForFlag.run(call, flag))),

  SYS$READEF: routine([VALUE, LONGWORD_RESULT], (call, given, state) => {
    const flags = flagsOf(call);
    const flag = localFlag(given);
    const first = flag - (flag % CLUSTER_SIZE);
    let cluster = 0;
    for (let bit = 0; bit < CLUSTER_SIZE; bit++) if (flags.isSet(first + bit)) cluster |= 1 << bit;
    state(cluster);
    return cluster & (1 << (flag - first)) ? WAS_SET : WAS_CLEAR;
  }),

  SYS$SETIMR: routine([VALUE, QUADWORD, ADDRESS, VALUE, VALUE], (call, given, ticks, ast, id, countsCpuTime) => {
    const flags = flagsOf(call);
    const flag = localFlag(given);
    // Nothing can break into the image later, to deliver an AST.
    if (ast || countsCpuTime & 1) throw SS.BADPARAM;
    flags.change(flag, false);
    if (flags.timers.length >= MAXIMUM_TIMERS) throw SS.EXQUOTA;
    const delay = ticks < 0n ? Number(-ticks / TICKS_PER_MILLISECOND) : timeOf(ticks) - now();
    flags.timers.push({ flag, id, due: performance.now() + delay });
  }),

  SYS$CANTIM: routine([VALUE, VALUE], (call, id) => {
    const flags = flagsOf(call);
    flags.timers = flags.timers.filter((timer) => timer.due <= performance.now() || (id !== 0 && timer.id !== id));
  }),

  LIB$GET_EF: routine([LONGWORD_RESULT], (call, result) => {
    const { allocated } = flagsOf(call);
    let flag = LOCAL_FLAGS - 1;
    while (allocated.has(flag)) flag--;
    result(flag < CLUSTER_SIZE ? -1 : flag);
    if (flag < CLUSTER_SIZE) return LIB.INSEF;
    allocated.add(flag);
    return SS.NORMAL;
  }),

  LIB$FREE_EF: routine([LONGWORD], (call, flag) => {
    if (flag < CLUSTER_SIZE || flag >= LOCAL_FLAGS) return LIB.EF_RESSYS;
    return flagsOf(call).allocated.delete(flag) ? SS.NORMAL : LIB.EF_ALRFRE;
  }),
};
