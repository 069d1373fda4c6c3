/**
 * A request that may complete after its service has returned:
 *
 *     const completion = new Completion(call, { efn, iosb, astadr, astprm });
 *     void device.read().then((text) => {
 *       call.store(buffer, text);
 *       completion.complete(SS.NORMAL.status, text.length);
 *     });
 */
import { SS } from '../generated/messages/ss.ts';
import { type Status, succeeded } from '../system/condition.ts';
import { then } from '../system/streams.ts';
import { type Address, bytesOf, type Call } from './call.ts';
import { NO_EVENT_FLAG } from './definitions/arguments.ts';
import { eventFlagsOf } from './event-flags.ts';
import { type Routine, statusOf } from './routine.ts';

const STATUS_BLOCK_SIZE = 8;

/** The arguments that every such service has, by the manual's names. */
export interface Notice {
  readonly efn?: number;
  readonly iosb?: Address;
  readonly astadr?: Address;
  readonly astprm?: number | bigint;
}

const started = new WeakMap<Call, Completion>();

export class Completion {
  isComplete = false;

  /** Clears the event flag and the status block. Throws for a flag that the image does not have. */
  constructor(
    private readonly call: Call,
    private readonly notice: Notice,
  ) {
    const { efn = NO_EVENT_FLAG, iosb, astadr } = notice;
    if (astadr) call.image.deliveries.checkQuota();
    eventFlagsOf(call.image).change(efn, false);
    if (iosb) call.store(iosb, '\0'.repeat(STATUS_BLOCK_SIZE));
    started.set(call, this);
  }

  /** Fills in the status block, sets the event flag and queues the AST. Only the first call counts. */
  complete(status: Status = SS.NORMAL.status, count = status >>> 16, deviceDependent = 0): void {
    const { call } = this;
    const { efn = NO_EVENT_FLAG, iosb, astadr = 0, astprm = 0 } = this.notice;
    if (this.isComplete) return;
    this.isComplete = true;
    if (iosb) call.store(iosb, bytesOf(status, 2) + bytesOf(count, 2) + bytesOf(deviceDependent, 4));
    const flags = eventFlagsOf(call.image);
    // The image may have left the flag's common cluster meanwhile.
    flags.change(flags.clusters[(efn & 0xff) >> 5] ? efn : NO_EVENT_FLAG, true);
    call.image.deliveries.queueAst(astadr, astprm);
  }
}

/** The form of a service whose name ends in W: it returns when the `Completion` that the service made is complete. */
export function andWait(service: Routine, description: string): Routine {
  return {
    ...service,
    description,
    run: (call, ...args) =>
      then(service.run(call, ...args), (outcome) => {
        const completion = started.get(call);
        if (!completion || !succeeded(statusOf(outcome))) return outcome;
        return then(
          eventFlagsOf(call.image).until(call, () => completion.isComplete),
          () => outcome,
        );
      }),
  };
}
