/** An image's I/O channels. Each leads to a driver, which performs its $QIO requests. */
import { fileCondition } from '../../files/host-errors.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Device } from '../../process/information/device-items.ts';
import { Unwind } from '../../process/interrupts.ts';
import type { Waitable } from '../../system/streams.ts';
import type { Address, Call } from '../call.ts';
import { Completion, type Notice } from '../completion.ts';
import { IO, IO_MODIFIERS } from '../definitions/devices.ts';
import type { ImageContext } from '../image.ts';

/** As on VMS, channels are numbered in sixteens. */
const CHANNEL_STEP = 16;
const MAXIMUM_CHANNELS = 4095;
const MAXIMUM_REQUESTS = 10_000;
/** P1 is the seventh argument of $QIO. */
const BEFORE_P1 = 5;

export const READS = [IO.READVBLK, IO.READLBLK, IO.READPBLK];
export const WRITES = [IO.WRITEVBLK, IO.WRITELBLK, IO.WRITEPBLK];

/** What a request leaves in its status block. */
export type Result = readonly [status: number, count?: number, deviceDependent?: number];
export const DONE: Result = [SS.NORMAL.status];

export class Request {
  readonly code: number;

  /** `signal` tells of $CANCEL. */
  constructor(
    readonly call: Call,
    readonly func: number,
    readonly signal: AbortSignal,
  ) {
    this.code = func & IO_MODIFIERS.FCODE;
  }

  has(modifier: keyof typeof IO_MODIFIERS): boolean {
    return (this.func & IO_MODIFIERS[modifier]) !== 0;
  }

  get mayEcho(): boolean {
    return !WRITES.includes(this.code);
  }

  /** One of P1 to P6. */
  address(number: number): Address {
    return this.call.address(BEFORE_P1 + number);
  }

  value(number: number): number {
    return this.call.longword(BEFORE_P1 + number);
  }

  /** P2, the size of the buffer. */
  get size(): number {
    return this.value(2) & 0xffff;
  }

  /** For use within `call.reading`. */
  buffer(): string {
    return this.call.read(this.address(1), this.size);
  }

  /** P1 and P2 of a request that enables an AST. */
  get ast(): Ast {
    return { routine: this.address(1), parameter: this.call.wholeArgument(BEFORE_P1 + 2) };
  }
}

export interface Ast {
  readonly routine: Address;
  readonly parameter: number | bigint;
}

/** The part of a request that goes on after $QIO has returned. */
export type Transfer = () => Waitable<Result>;

export interface Driver {
  /** Checks a request and reads its memory, within `call.reading`. What it throws is the status of $QIO itself. */
  prepare(request: Request): Transfer;
  /** For what outlasts its request, such as an AST that is enabled. */
  cancel?(): void;
  close?(): void;
  /** The host file that is open on the channel, for $CRMPSC to map. */
  readonly hostFile?: { readonly path: string; readonly isWritable: boolean };
}

export class Channel {
  private controller = new AbortController();
  private readonly pending = new Set<Completion>();

  constructor(
    readonly device: Device,
    readonly driver: Driver,
  ) {}

  request(call: Call, func: number): Request {
    if (this.pending.size >= MAXIMUM_REQUESTS) throw SS.EXQUOTA;
    return new Request(call, func, this.controller.signal);
  }

  /** Gives a promise for a request that is under way. */
  start(call: Call, transfer: Transfer, notice: Notice): Promise<void> | undefined {
    const completion = new Completion(call, notice);
    const finish = ([status, count = 0, deviceDependent]: Result): void => {
      this.pending.delete(completion);
      completion.complete(status, count, deviceDependent);
    };
    const fail = (thrown: unknown): void =>
      finish([thrown instanceof Unwind ? SS.ABORT.status : statusOfFailure(thrown)]);
    try {
      const result = transfer();
      if (result instanceof Promise) {
        this.pending.add(completion);
        return result.then(finish, fail);
      }
      finish(result);
    } catch (thrown) {
      fail(thrown);
    }
    return undefined;
  }

  cancel(): void {
    const { controller } = this;
    this.controller = new AbortController();
    controller.abort(SS.ABORT);
    this.driver.cancel?.();
  }
}

function statusOfFailure(thrown: unknown): number {
  try {
    const { status } = fileCondition(thrown);
    return status > 0xffff ? SS.DRVERR.status : status;
  } catch {
    return SS.BADPARAM.status;
  }
}

export class Channels {
  private readonly assigned = new Map<number, Channel>();

  constructor(image: ImageContext) {
    image.onRunDown(() => {
      for (const number of this.assigned.keys()) this.deassign(number);
    });
  }

  /** Gives the channel's number. The driver is made only if there is one to give. */
  assign(device: Device, makeDriver: () => Driver): number {
    if (this.assigned.size >= MAXIMUM_CHANNELS) throw SS.NOIOCHAN;
    let number = CHANNEL_STEP;
    while (this.assigned.has(number)) number += CHANNEL_STEP;
    this.assigned.set(number, new Channel(device, makeDriver()));
    return number;
  }

  /** Only the low word of a channel's number counts. */
  get(number: number): Channel {
    const channel = this.assigned.get(number & 0xffff);
    if (!channel) throw SS.IVCHAN;
    return channel;
  }

  deassign(number: number): void {
    const channel = this.get(number);
    this.assigned.delete(number & 0xffff);
    channel.cancel();
    channel.driver.close?.();
  }
}

const create = (image: ImageContext): Channels => new Channels(image);

export function channelsOf(image: ImageContext): Channels {
  return image.state(create);
}
