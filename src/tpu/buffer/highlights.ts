/**
 * The markers and ranges that show on the screen. DECTPU counts references, and programs rely on it: `sel := 0` is how a
 * selection is ended. Counting would slow every assignment, so instead, when it matters, the variables are searched for
 * each of these few objects. Where it was found is remembered, so the search is rare.
 */

import type { Session } from '../session.ts';
import { type Cell, ElementCell, TpuArray, type Value } from '../values.ts';
import type { Marker, Range } from './markers.ts';

type Highlight = Marker | Range;
/** Whether the place where an object was found still holds it. */
type Holder = () => boolean;

const NEVER: Holder = () => false;

export class Highlights {
  private readonly holders = new Map<Highlight, Holder>();
  private limit = 1000;

  constructor(private readonly tpu: Session) {}

  add<Item extends Highlight>(item: Item, always = false): Item {
    if (item.video === 'NONE' && !always) return item;
    if (this.holders.size >= this.limit) {
      this.prune();
      this.limit = 2 * this.holders.size + 1000;
    }
    if (!this.holders.has(item)) this.holders.set(item, NEVER);
    return item;
  }

  get all(): Iterable<Highlight> {
    return this.holders.keys();
  }

  /** Deletes those that no variable holds any more. */
  prune(): void {
    const missing = new Set<Value>();
    for (const [item, holder] of this.holders) {
      if (item.deleted) this.holders.delete(item);
      else if (!holder()) missing.add(item);
    }
    if (missing.size > 0) this.search(missing);
    for (const item of missing as Set<Highlight>) {
      item.deleted = true;
      this.holders.delete(item);
    }
  }

  private search(missing: Set<Value>): void {
    const arrays = new Map<TpuArray, Holder>();
    const visit = (value: unknown, holder: Holder): void => {
      if (missing.delete(value as Value)) this.holders.set(value as Highlight, holder);
      else if (value instanceof TpuArray && !value.deleted && !arrays.has(value)) arrays.set(value, holder);
    };
    const { symbols, machine } = this.tpu;
    for (const global of symbols.globals.values()) {
      const { value } = global;
      if (typeof value === 'object' && value !== null) visit(value, () => global.value === value);
    }
    const temporaries: unknown[] = [...machine.stack];
    for (let { frame } = machine; frame; frame = frame.caller) temporaries.push(frame.result, ...frame.cells);
    for (const item of temporaries) {
      visit(item instanceof ElementCell ? item.array : ((item as Cell | undefined)?.value ?? item), NEVER);
    }
    // Arrays that are found on the way join the end of this same loop.
    for (const [array, holder] of arrays) {
      if (missing.size === 0) return;
      for (const [index, value] of array.elements) {
        if (typeof index === 'object') visit(index, () => array.elements.has(index) && holder());
        if (typeof value === 'object') visit(value, () => array.elements.get(index) === value && holder());
      }
    }
  }
}
