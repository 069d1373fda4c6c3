/**
 * The layout of a control block, given once for both targets, for the headers and for the routines.
 *
 *     new Layout('XABKEY', 'b_cod b_bln a_nxt@4 w_pos[8] w_pos0@8', { prefix: 'XAB', size: 76 })
 *
 * A field is named as on VMS, after a letter for its type: b, w, l, q, t for text, and a for an address that VMS calls a
 * longword (`ps` and `ar` keep their own letters). Each follows the last without padding, unless `@` gives its offset on
 * VMS, which leaves a gap or overlays an earlier field. Under HOST an address takes 8 bytes, so a block that has one is
 * laid out afresh: each field is aligned, gaps are closed, and an overlay stays with the field that it lies in.
 */
import { alignUp } from '../image/elf/format.ts';
import { upcase } from '../system/bytes.ts';
import { type BitField, endOf, type Field, type Structure, type TargetName } from '../toolchain/system-definitions.ts';

const SIZES: Record<string, number> = { b: 1, t: 1, w: 2, l: 4, q: 8, a: 4, ps: 4, ar: 4 };
const ADDRESSES = ['a', 'ps', 'ar'];
const HOST_ADDRESS_SIZE = 8;

export interface LayoutOptions {
  /** What stands before the dollar sign, if it is not the block's name. */
  readonly prefix?: string;
  /** On VMS, if the block goes on after its last field. */
  readonly size?: number;
  /** By field, the masks of the bits within it. Each gives a bit field, and `$M_` and `$V_` constants. */
  readonly bits?: Record<string, Record<string, number>>;
  /** By field, the block whose address it holds. */
  readonly pointers?: Record<string, string>;
  /** By field, what a fresh block holds, as `cc$rms_fab` does. Its `bln` is then its size. */
  readonly initial?: Record<string, number>;
  /** The constants whose value is the block's size, such as FAB$C_BLN. */
  readonly sizeNames?: readonly string[];
}

export function bitField(name: string, mask: number): BitField {
  const position = 31 - Math.clz32(mask & -mask);
  return { name, position, width: 32 - Math.clz32(mask) - position };
}

export class Layout {
  readonly prefix: string;
  /** By the name after the letter. An address that shares its name with a length, as in a NAM, is `nameAddress`. */
  private readonly places = new Map<string, number>();
  private readonly structures: Record<TargetName, Structure>;

  constructor(
    readonly name: string,
    fields: string,
    readonly options: LayoutOptions = {},
  ) {
    this.prefix = options.prefix ?? name;
    const vms = this.parse(fields);
    this.structures = { VMS: this.withLength(vms), HOST: this.withLength(widened(vms)) };
  }

  on(target: TargetName): Structure {
    return this.structures[target];
  }

  field(target: TargetName, name: string): Field {
    const field = this.structures[target].fields[this.places.get(name) ?? -1];
    if (!field) throw new Error(`${this.name} has no field ${name}`);
    return field;
  }

  private parse(text: string): Structure {
    const fields: Field[] = [];
    let end = 0;
    for (const word of text.trim().split(/\s+/)) {
      const [, letter = '', name = '', count = 1, offset = end] =
        /^([a-z]+)_(\w+)(?:\[(\d+)\])?(?:@(\d+))?$/.exec(word) ?? [];
      const size = SIZES[letter];
      if (!size) throw new Error(`${this.name}: "${word}" is not a field`);
      const key = this.places.has(name) ? `${name}Address` : name;
      const field = { ...this.describe(letter, name, key), offset: Number(offset), size, count: Number(count) };
      this.places.set(key, fields.length);
      fields.push(field);
      end = Math.max(end, endOf(field));
    }
    return { name: this.name, size: this.options.size ?? end, fields };
  }

  private describe(letter: string, name: string, key: string): Omit<Field, 'offset' | 'size' | 'count'> {
    const { prefix, options } = this;
    return {
      name: upcase(`${prefix}$${letter === 'a' ? 'l' : letter}_${name}`),
      type: ADDRESSES.includes(letter) ? 'address' : letter === 't' ? 'text' : 'integer',
      bits: Object.entries(options.bits?.[key] ?? {}).map(([bit, mask]) => bitField(`${prefix}$V_${bit}`, mask)),
      pointsTo: options.pointers?.[key],
      initial: options.initial?.[key],
    };
  }

  private withLength(structure: Structure): Structure {
    const place = this.options.initial && this.places.get('bln');
    const fields = structure.fields.map((field, at) => (at === place ? { ...field, initial: structure.size } : field));
    return { ...structure, fields };
  }
}

function widened(vms: Structure): Structure {
  if (!vms.fields.some(({ type }) => type === 'address')) return vms;
  const fields: Field[] = [];
  let end = 0;
  for (const field of vms.fields) {
    const size = field.type === 'address' ? HOST_ADDRESS_SIZE : field.size;
    const earlier = vms.fields.slice(0, fields.length);
    const place = earlier.findIndex((each) => each.offset <= field.offset && field.offset < endOf(each));
    const [under, moved] = [earlier[place], fields[place]];
    const offset = under && moved ? moved.offset + field.offset - under.offset : alignUp(end, size);
    fields.push({ ...field, offset, size });
    end = Math.max(end, offset + size * field.count);
  }
  return { name: vms.name, size: alignUp(end, HOST_ADDRESS_SIZE), fields };
}
