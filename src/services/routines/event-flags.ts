/** Setting, reading and waiting for event flags. */

import { LIB } from '../../generated/messages/lib.ts';
import type { Address, Call } from '../call.ts';
import { CLUSTER_SIZE, eventFlagsOf, isNoFlag, WAS_CLEAR, WAS_SET } from '../event-flags.ts';
import { ADDRESS, LONGWORD, LONGWORD_RESULT, type Routine, type Routines, routine, VALUE } from '../routine.ts';

const LOCAL_FLAGS = 2 * CLUSTER_SIZE;

const allocations = (): Set<number> => new Set();

function waitForMask(description: string, holds: (set: number, mask: number) => boolean): Routine {
  return routine('efn, mask', description, [VALUE, VALUE], (call, flag, mask) => {
    const flags = eventFlagsOf(call.image);
    return flags.until(call, () => holds(flags.clusterOf(flag).read() & mask, mask | 0));
  });
}

/** Other requests may share the flag, so only the status block tells. */
async function synchronize(call: Call, flag: number, block: Address): Promise<void> {
  const flags = eventFlagsOf(call.image);
  const isComplete = async (): Promise<boolean> => block === 0 || (await call.readAfresh(block, 2)) !== '\0\0';
  for (;;) {
    await flags.until(call, () => flags.isSet(flag));
    if (await isComplete()) return;
    const changed = flags.changed();
    flags.change(flag, false);
    if (await isComplete()) return void flags.change(flag, true);
    if (isNoFlag(flag)) await call.waitFor(changed);
  }
}

export const EVENT_FLAG_ROUTINES: Routines = {
  SYS$SETEF: routine('efn', 'Sets an event flag. The status tells whether it was set before.', [VALUE], (call, flag) =>
    eventFlagsOf(call.image).change(flag, true),
  ),

  SYS$CLREF: routine(
    'efn',
    'Clears an event flag. The status tells whether it was set before.',
    [VALUE],
    (call, flag) => eventFlagsOf(call.image).change(flag, false),
  ),

  SYS$READEF: routine(
    'efn, state',
    'Gives the 32 flags of a cluster. The status tells whether the one named is set.',
    [VALUE, LONGWORD_RESULT],
    (call, flag, state) => {
      const cluster = isNoFlag(flag) ? 0 : eventFlagsOf(call.image).clusterOf(flag).read();
      state(cluster);
      return cluster & (1 << flag) ? WAS_SET : WAS_CLEAR;
    },
  ),

  SYS$WAITFR: routine('efn', 'Waits until an event flag is set.', [VALUE], (call, flag) => {
    const flags = eventFlagsOf(call.image);
    return flags.until(call, () => flags.isSet(flag));
  }),

  SYS$WFLOR: waitForMask("Waits until any of the mask's flags is set, in the cluster of efn.", (set) => set !== 0),
  SYS$WFLAND: waitForMask(
    "Waits until all of the mask's flags are set, in the cluster of efn.",
    (set, mask) => set === mask,
  ),

  SYS$SYNCH: routine(
    '[efn], [iosb]',
    'Waits until a request is complete: its event flag is set and its status block filled in.',
    [VALUE, ADDRESS],
    synchronize,
  ),

  LIB$GET_EF: routine('event_flag_number', 'Allocates a local event flag.', [LONGWORD_RESULT], (call, result) => {
    const allocated = call.image.state(allocations);
    let flag = LOCAL_FLAGS - 1;
    while (allocated.has(flag)) flag--;
    result(flag < CLUSTER_SIZE ? -1 : flag);
    if (flag < CLUSTER_SIZE) throw LIB.INSEF;
    allocated.add(flag);
  }),

  LIB$FREE_EF: routine('event_flag_number', 'Frees an event flag that LIB$GET_EF gave.', [LONGWORD], (call, flag) => {
    if (flag < CLUSTER_SIZE || flag >= LOCAL_FLAGS) throw LIB.EF_RESSYS;
    if (!call.image.state(allocations).delete(flag)) throw LIB.EF_ALRFRE;
  }),
};
