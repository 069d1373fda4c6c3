/** The contents of the program sections, for the host's assembler. */
import type { Psect, Store } from '../assemble/module.ts';
import { BLANK_PSECT } from '../assemble/scope.ts';
import { isOperation, resolve, type Value } from '../assemble/terms.ts';
import { Fault, type Faults } from '../faults.ts';
import type { Addresses } from './addresses.ts';

/** vax.h's VAX_FILLER. */
const FILLER = 0xf4;
const BYTES_IN_LINE = 64;
const TYPES: Record<number, string> = { 1: 'byte', 2: 'word', 4: 'longword' };

function bytesOf({ offset, wide }: Value, size: number): Buffer {
  const value = wide ?? BigInt(offset);
  return Buffer.from(Array.from({ length: size }, (_, place) => Number(BigInt.asUintN(8, value >> BigInt(8 * place)))));
}

export class Section {
  /** C statements for the values that the host's linker cannot work out, which are stored when the image starts. */
  readonly fixes: string[] = [];
  /** A byte, or an address in the assembler's terms. A later store takes the place of an earlier one. */
  private readonly cells = new Map<number, number | string>();
  private hasAddresses = false;

  constructor(
    readonly psect: Psect,
    private readonly addresses: Addresses,
    private readonly faults: Faults,
  ) {
    for (const { offset, size } of psect.instructions.values()) this.put(offset, Buffer.alloc(size, FILLER));
    for (const store of psect.stores) faults.at(store.place, () => this.add(store));
  }

  /** `hasGlobals`: other modules know labels in it, which common storage cannot have. */
  directives(hasGlobals: boolean): string[] {
    const { psect, cells } = this;
    const label = this.addresses.psectLabel(psect);
    const isOverlaid = psect.attributes.has('OVR');
    const isEmpty = [...cells.values()].every((cell) => cell === 0);
    if (isOverlaid && isEmpty && !hasGlobals)
      return [`.comm ${label}, ${psect.size || 1}, ${Math.max(psect.alignment, 4)}`];
    if (psect.size === 0 && psect.name === BLANK_PSECT && psect.labels.size === 0) return [`.set ${label}, 0`];
    const isWritable = !psect.attributes.has('NOWRT') || this.hasAddresses;
    return [
      `.pushsection ${this.addresses.sectionName(psect)}, "${isWritable ? 'aw' : 'a'}", @progbits`,
      `.balign ${psect.alignment}`,
      ...(isOverlaid ? [`.globl ${label}`, `.type ${label}, @object`, `.size ${label}, ${psect.size}`] : []),
      `${label}:`,
      ...this.contents(),
      '.popsection',
    ];
  }

  private contents(): string[] {
    const lines: string[] = [];
    let bytes: number[] = [];
    let end = 0;
    const flush = (...more: string[]): void => {
      lines.push(...(bytes.length > 0 ? [`.byte ${bytes}`] : []), ...more);
      bytes = [];
    };
    for (const offset of Int32Array.from(this.cells.keys()).sort()) {
      if (offset < end) continue;
      const cell = this.cells.get(offset) ?? 0;
      if (offset > end) flush(`.zero ${offset - end}`);
      if (typeof cell === 'string') flush(`.long ${cell}`);
      else if (bytes.push(cell) === BYTES_IN_LINE) flush();
      end = offset + (typeof cell === 'string' ? 4 : 1);
    }
    flush(...(this.psect.size > end ? [`.zero ${this.psect.size - end}`] : []));
    return lines;
  }

  private put(offset: number, bytes: Buffer): void {
    for (const [place, byte] of bytes.entries()) this.cells.set(offset + place, byte);
  }

  private add({ offset, size, value, place }: Store): void {
    const term = Buffer.isBuffer(value) ? value : resolve(value);
    if (Buffer.isBuffer(term)) this.put(offset, term);
    else if (!isOperation(term) && !term.base) {
      const limit = 256 ** size;
      if (size < 4 && (term.offset >= limit || term.offset < -limit)) this.faults.add(new Fault('DATATRUNC'), place);
      this.put(offset, bytesOf(term, size));
    } else if (!isOperation(term) && size >= 4) {
      this.hasAddresses = true;
      this.cells.set(offset, this.addresses.inAssembler(term));
    } else {
      this.hasAddresses = true;
      const address = this.addresses.inC({ base: this.psect, offset });
      this.fixes.push(`at(${TYPES[Math.min(size, 4)]}, ${address}) = ${this.addresses.inC(term)};`);
    }
  }
}
