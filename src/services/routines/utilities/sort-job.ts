/** One sort or merge of a program's, in memory. */
import type { FileName } from '../../../files/names/file-name.ts';
import { SORT } from '../../../generated/messages/sort.ts';
import { Bytes } from '../../../verbs/sort/bytes.ts';
import { Collation } from '../../../verbs/sort/collation.ts';
import type { Plan } from '../../../verbs/sort/keys.ts';
import { makePlan } from '../../../verbs/sort/plan.ts';
import { emptySpecification, type Key, type Specification } from '../../../verbs/sort/specification.ts';
import { type Address, bytesOf, type Call } from '../../call.ts';
import { SORT_OPTIONS } from '../../definitions/utilities.ts';

const MAXIMUM_BYTES = 1 << 30;
/** What a record costs besides its bytes. */
const OVERHEAD = 96;

interface Item {
  readonly key: string;
  readonly record: string;
}

type Comparison = (first: Item, second: Item) => Promise<number>;

function byKey(first: Item, second: Item): number {
  return first.key < second.key ? -1 : Number(first.key > second.key);
}

/** For a comparison that is the program's, and so must be waited for. */
async function mergeSort(items: Item[], compare: Comparison): Promise<Item[]> {
  if (items.length < 2) return items;
  const left = await mergeSort(items.slice(0, items.length >> 1), compare);
  const right = await mergeSort(items.slice(items.length >> 1), compare);
  const merged: Item[] = [];
  let [l, r] = [0, 0];
  while (l < left.length && r < right.length) {
    merged.push(((await compare(left[l] as Item, right[r] as Item)) <= 0 ? left[l++] : right[r++]) as Item);
  }
  return merged.concat(left.slice(l), right.slice(r));
}

export interface Setting {
  readonly keys: readonly Key[];
  readonly longest: number;
  readonly options: number;
  readonly compare: Address;
  /** The program's context variable, which its routines are given. */
  readonly context: Address;
}

export class SortJob {
  readonly inputs: FileName[] = [];
  output: FileName | undefined;
  specification: Specification = emptySpecification();
  /** What is left to return, once the records are in order. */
  sorted: Iterator<string> | undefined;
  private setting: Setting | undefined;
  private plan: Plan | undefined;
  private items: Item[] = [];
  private size = 0;
  private readonly key = new Bytes();

  get hasBegun(): boolean {
    return this.setting !== undefined;
  }

  begin(setting: Setting): void {
    const { keys, options } = setting;
    const { specification } = this;
    const sequence = options & SORT_OPTIONS.EBCDIC ? 'EBCDIC' : options & SORT_OPTIONS.MULTI ? 'MULTINATIONAL' : '';
    if (this.hasBegun) throw SORT.SORT_ON;
    this.plan = makePlan({
      ...specification,
      ...(keys.length > 0 && { keys: [...keys] }),
      ...(sequence && { collation: Collation.named(sequence) }),
    });
    this.setting = setting;
  }

  /** Gives its key, unless the specification leaves it out. */
  add(record: string): string | undefined {
    const { plan, setting, key } = this;
    if (!plan || !setting || this.sorted) throw SORT.SORT_ON;
    if (this.inputs.length === 0 && setting.longest > 0 && record.length > setting.longest)
      throw SORT.BAD_LRL.with(record.length);
    const treatment = plan.treatmentOf(record);
    if (!treatment) return undefined;
    if (record.length < treatment.minimumLength) throw SORT.BAD_SRL.with(record.length);
    for (const write of treatment.keys ?? []) write(record, key);
    const item = { key: treatment.keys ? key.take() : record, record: treatment.reformat?.(record) ?? record };
    this.size += OVERHEAD + item.key.length + item.record.length;
    if (this.size > MAXIMUM_BYTES) throw SORT.NO_WRK;
    this.items.push(item);
    return item.key;
  }

  /** Records of equal keys always keep their order. */
  async sort(call: Call): Promise<string[]> {
    if (!this.setting || this.sorted) throw SORT.SORT_ON;
    const { compare, context, options } = this.setting;
    const theirs: Comparison = async (first, second) => {
      const records = [first, second].map(({ record }) => ({ reference: record || '\0' }));
      const lengths = [first, second].map(({ record }) => ({ reference: bytesOf(record.length, 4) }));
      return (await call.callBack(compare, ...records, ...lengths, { value: context }))[0] | 0;
    };
    const items = compare ? await mergeSort(this.items, theirs) : this.items.sort(byKey);
    const dropsDuplicates = options & SORT_OPTIONS.NODUPS || this.specification.keepsDuplicates === false;
    const records: string[] = [];
    for (const [place, item] of items.entries()) {
      const before = dropsDuplicates ? items[place - 1] : undefined;
      if (!before || (compare ? await theirs(before, item) : byKey(before, item)) !== 0) records.push(item.record);
    }
    this.items = [];
    this.sorted = (this.output ? [] : records).values();
    return records;
  }
}
