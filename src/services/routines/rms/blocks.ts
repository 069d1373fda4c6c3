/** A program's control blocks, and what all of RMS's services do with them. */
import { fileCondition } from '../../../files/host-errors.ts';
import { RMS } from '../../../generated/messages/rms.ts';
import { Condition, succeeded } from '../../../system/condition.ts';
import type { Waitable } from '../../../system/streams.ts';
import { type Address, bytesOf, type Call, numberAt } from '../../call.ts';
import { FOP, ROP } from '../../definitions/rms.ts';
import type { Layout } from '../../layout.ts';
import { byAddress, type Parameter, PROCEDURE, type Routine, routine } from '../../routine.ts';

/** Reads the block as it was when the call began. */
export class Block {
  private readonly bytes: string;

  /** For use within `call.reading`. An old XAB may be shorter than its layout, and gives its `size`. */
  constructor(
    readonly call: Call,
    readonly layout: Layout,
    readonly address: Address,
    size = layout.on(call.target).size,
  ) {
    const failure = (): Condition => RMS[layout.name as 'FAB' | 'NAM' | 'NAML' | 'RAB'] ?? RMS.XAB.with(address);
    try {
      this.bytes = call.read(address, size);
    } catch (thrown) {
      throw thrown instanceof Condition ? failure() : thrown;
    }
    const { bid, cod } = layout.options.initial ?? {};
    if (this.bytes.charCodeAt(0) !== (bid ?? cod)) throw failure();
  }

  get(name: string): number {
    const { offset, size } = this.layout.field(this.call.target, name);
    return numberAt(this.bytes, offset, size);
  }

  /** A field's bytes; all of them, if it is an array. */
  raw(name: string): string {
    const { offset, size, count } = this.layout.field(this.call.target, name);
    return this.bytes.slice(offset, offset + size * count);
  }

  set(name: string, value: number | bigint | string): void {
    const { offset, size } = this.layout.field(this.call.target, name);
    if (offset >= this.bytes.length) return;
    this.call.store(this.address + offset, typeof value === 'string' ? value : bytesOf(value, size));
  }

  setAll(values: Record<string, number | bigint | string>): void {
    for (const [name, value] of Object.entries(values)) this.set(name, value);
  }

  /** The string that two fields give the address and size of. For use within `call.reading`. */
  text(address: string, size: string, failure?: Condition): string {
    try {
      return this.call.read(this.get(address), this.get(size));
    } catch (thrown) {
      throw thrown instanceof Condition ? (failure ?? thrown) : thrown;
    }
  }
}

export function blockOf(layout: Layout): Parameter<Block> {
  return byAddress('b', (call, address) => new Block(call, layout, address));
}

// biome-ignore lint/suspicious/noConfusingVoidType: most services just succeed
export type Result = Waitable<Condition | void>;

/** Leaves the outcome in the block, and calls the program's completion routine. */
export async function complete(
  block: Block,
  onError: Address,
  onSuccess: Address,
  work: () => Result,
): Promise<number> {
  let outcome: Condition;
  block.set('stv', 0);
  try {
    outcome = (await work()) ?? RMS.NORMAL;
  } catch (thrown) {
    outcome = fileCondition(thrown);
  }
  block.set('sts', outcome.status);
  if (outcome.cause) block.set('stv', outcome.cause.status);
  if (!succeeded(outcome.status)) {
    if (onError) await block.call.callBack(onError, { value: block.address });
    return outcome.status;
  }
  // Nothing is ever left pending, which a program can ask to be told.
  const [field, both] = block.layout.name === 'RAB' ? ['rop', ROP.ASY | ROP.SYNCSTS] : ['fop', FOP.ASY | FOP.SYNCSTS];
  if ((block.get(field) & both) === both) return RMS.SYNCH.status;
  if (onSuccess) await block.call.callBack(onSuccess, { value: block.address });
  return outcome.status;
}

export function service(description: string, layout: Layout, work: (block: Block) => Result): Routine {
  return routine(
    `${layout.name.toLowerCase()}, [err], [suc]`,
    description,
    [blockOf(layout), PROCEDURE, PROCEDURE],
    (_, block, onError, onSuccess) => complete(block, onError, onSuccess, () => work(block)),
  );
}
