/** The C for Pascal's types. Each structure is packed and padded by hand, so that it lies as ./types.ts says. */
import { countOf, type Field, type Ordinal, type RecordType, strideOf, type Type } from './types.ts';

const INTEGERS: Record<number, string> = { 1: 'char', 2: 'short', 4: 'int', 8: 'long long' };

function integerName({ size, low, isUnsigned, family }: Ordinal): string {
  if (family === 'character' && size === 1) return 'char';
  const isSigned = size < 4 ? Number(low) < 0 : !isUnsigned;
  return `${isSigned ? 'signed' : 'unsigned'} ${INTEGERS[size]}`;
}

/** gcc keeps some names of this shape for itself. */
export function cName(name: string): string {
  return name.startsWith('__') || name.startsWith('$') ? `v${name}` : name;
}

export class CTypes {
  readonly definitions: string[] = [];
  private readonly names = new Map<Type | string, string>();
  private readonly tags = new Map<Type, string>();

  /** A type whose size is not known until run time is reached through its first byte. */
  nameOf(type: Type): string {
    let name = this.names.get(type);
    if (name === undefined) {
      this.names.set(type, 'void *');
      name = this.define(type);
      this.names.set(type, name);
    }
    return name;
  }

  /** Defines the records that only pointers have led to, for the debugger. */
  finish(): void {
    for (const record of this.tags.keys()) this.nameOf(record);
  }

  private define(type: Type): string {
    if (type.kind === 'varying' && typeof type.capacity === 'string') return 'pas$varying';
    if (typeof type.size === 'string') return 'char';
    switch (type.kind) {
      case 'ordinal':
        return type.names && type.size === 4 ? this.enumeration(type.names) : integerName(type);
      case 'real':
        return type.size === 4 ? 'float' : 'double';
      case 'string':
        return 'pas$string';
      case 'pointer':
        return this.pointer(type.target?.());
      case 'varying':
        return this.typedef(
          `struct __attribute__((packed)) { unsigned short LENGTH; char BODY[${type.capacity}]; }`,
          'varying',
        );
      case 'set':
        return type.size === 32 ? 'pas$set' : this.typedef(`struct { unsigned char bits[${type.size}]; }`, 'set');
      case 'array': {
        if (type.width) return this.typedef('unsigned char', 'bits', `[${type.size}]`);
        // The debugger reads the lower bound from the name.
        const title = `array$${`${type.index.low}`.replace('-', 'minus')}`;
        const isTight = strideOf(type.element) === type.element.size;
        if (!isTight) return this.typedef('unsigned char', 'bytes', `[${type.size}]`);
        return this.typedef(this.nameOf(type.element), title, `[${countOf(type.index)}]`);
      }
      case 'record':
        this.definitions.push(`${this.tagOf(type)} { ${this.members(type)} } __attribute__((packed));`);
        return this.tagOf(type);
      default:
        return 'void *';
    }
  }

  private pointer(target: Type | undefined): string {
    if (!target || typeof target.size === 'string' || target.kind === 'schema') return 'void *';
    return this.typedef(`${target.kind === 'record' ? this.tagOf(target) : this.nameOf(target)} *`, 'pointer');
  }

  private tagOf(record: Type): string {
    if (!this.tags.has(record)) this.tags.set(record, `struct record$${this.tags.size}`);
    return this.tags.get(record) as string;
  }

  /** C has one scope for all the constants, and so each has its type's number after it. */
  private enumeration(names: readonly string[]): string {
    const key = names.join();
    const suffix = `$e${this.names.size}`;
    const constants = names.map((name) => cName(name) + suffix);
    if (!this.names.has(key))
      this.names.set(key, this.typedef(`enum { ${constants.join()}, none${suffix} = -1 }`, 'enumeration'));
    return this.names.get(key) as string;
  }

  private typedef(base: string, title: string, suffix = ''): string {
    const key = `${base} ${title}${suffix}`;
    if (!this.names.has(key)) {
      this.names.set(key, `${title}$${this.definitions.length}`);
      this.definitions.push(`typedef ${base} ${this.names.get(key)}${suffix};`);
    }
    return this.names.get(key) as string;
  }

  /** Fields that overlap, as variants do, are dealt out among the members of a union. */
  private members(record: RecordType): string {
    const lanes = [{ end: 0, text: '' }];
    for (const field of record.all.values()) {
      const position = Number(field.position);
      const lane = lanes.find(({ end }) => end <= position) ?? { end: 0, text: '' };
      if (!lanes.includes(lane)) lanes.push(lane);
      lane.text += padding(lane.end, position) + this.member(field);
      lane.end = position + (field.width ?? Number(field.type.size) * 8);
    }
    const [first] = lanes as [(typeof lanes)[0]];
    first.text += padding(first.end, Number(record.size) * 8);
    if (lanes.length === 1) return first.text;
    return `union { ${lanes.map(({ text }) => `struct { ${text} } __attribute__((packed));`).join(' ')} };`;
  }

  private member({ name, type, width }: Field): string {
    if (width === undefined || type.kind !== 'ordinal') return `${this.nameOf(type)} ${cName(name)}; `;
    return `${Number(type.low) < 0 ? 'signed' : 'unsigned'} ${width > 32 ? 'long long' : 'int'} ${cName(name)} : ${width}; `;
  }
}

let fillers = 0;

/** Bit fields without names, which the debugger does not show, unless the gap is long. */
function padding(from: number, to: number): string {
  let text = '';
  for (let at = from; at < to; ) {
    const isLong = at % 8 === 0 && to - at > 256;
    const width = isLong ? (to - at) & ~7 : Math.min(to - at, 32 - (at % 8));
    text += isLong ? `char fill$${fillers++}[${width / 8}]; ` : `unsigned : ${width}; `;
    at += width;
  }
  return text;
}
