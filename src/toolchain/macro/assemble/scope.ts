/** The symbols and the location counter, and the evaluation of expressions with them. */
import { Fault, type Faults, type Place } from '../faults.ts';
import { parse } from '../parse/parse.ts';
import type { Expression, Label } from '../parse/syntax.ts';
import { registerNumber } from '../registers.ts';
import { type Module, Psect } from './module.ts';
import { combine, constantOf, floatBytes, isOperation, MacroSymbol, resolve, type Term, unknownsIn } from './terms.ts';

const LARGEST_PSECT = 1 << 30;
const TRAP_BITS: Record<string, number> = { IV: 14, DV: 15 };
/** The local labels that macros make are all different, and so need no block. */
export const FIRST_CREATED_LABEL = 30_000;
export const BLANK_PSECT = '.BLANK.';

function numberOf(digits: string, radix: number): Term {
  let wide = 0n;
  for (const digit of digits) {
    const value = Number.parseInt(digit, radix);
    if (Number.isNaN(value)) throw new Fault('ILLEXPR');
    wide = BigInt.asUintN(128, wide * BigInt(radix) + BigInt(value));
  }
  return widely(wide);
}

function widely(wide: bigint): Term {
  const offset = Number(BigInt.asIntN(32, wide));
  return BigInt(offset) === wide ? { offset } : { offset, wide };
}

function floatOf(float: number): Term {
  return { offset: floatBytes({ offset: 0, float }, 4).readInt32LE(), float };
}

function negated(term: Term): Term {
  if (!isOperation(term) && term.float !== undefined) return floatOf(-term.float);
  if (!isOperation(term) && term.wide !== undefined) return widely(-term.wide);
  return combine('-', { offset: 0 }, term);
}

export function maskOf(names: readonly string[]): number {
  let mask = 0;
  for (const name of names) {
    const bit = TRAP_BITS[name] ?? registerNumber(name);
    if (bit === undefined) throw new Fault('ILLEXPR');
    if (bit < 16) mask |= 1 << bit;
  }
  return mask;
}

export class Scope {
  psect: Psect;
  /** Local labels belong to the block with this number. */
  block = 0;
  /** .ENABLE LOCAL_BLOCK: labels do not end the block. */
  holdsBlock = false;
  /** .ENABLE GLOBAL: a symbol that is never defined is external. */
  assumesExternal = true;
  /** Where each symbol was first used while it was unknown. */
  readonly firstUses = new Map<MacroSymbol, Place>();
  private blocks = 0;

  constructor(
    readonly module: Module,
    readonly faults: Faults,
    public place: Place,
  ) {
    this.psect = new Psect(BLANK_PSECT, new Set(), 1);
    module.psects.set(BLANK_PSECT, this.psect);
  }

  get here(): Term {
    const { psect } = this;
    return { base: psect.isAbsolute ? undefined : psect, offset: psect.location };
  }

  warn(fault: Fault): void {
    this.faults.add(fault, this.place);
  }

  moveTo(location: number): void {
    const { psect } = this;
    if (!psect.isAbsolute && (location < 0 || location > LARGEST_PSECT))
      throw new Fault('TOOBIG', `psect ${psect.name}`);
    psect.location = location;
    psect.size = Math.max(psect.size, location);
  }

  advance(size: number): void {
    this.moveTo(this.psect.location + size);
  }

  store(size: number, value: Term | Buffer, isMask = false): void {
    const { psect, place } = this;
    if (!psect.isAbsolute) psect.stores.push({ offset: psect.location, size, value, place, isMask });
    this.advance(size);
  }

  startBlock(): void {
    if (!this.holdsBlock) this.block = ++this.blocks;
  }

  symbol(name: string): MacroSymbol {
    const key =
      Number.parseInt(name, 10) < FIRST_CREATED_LABEL ? `${name.replace(/^0+(?=\d)/, '')} ${this.block}` : name;
    const symbol = this.module.symbols.get(key) ?? new MacroSymbol(name);
    this.module.symbols.set(key, symbol);
    return symbol;
  }

  isDefined(name: string): boolean {
    return this.symbol(name).value !== undefined;
  }

  defineLabel({ name, isGlobal }: Label): void {
    const symbol = this.symbol(name);
    const { psect } = this;
    if (symbol.isLabel && !(psect.isAbsolute && constantOf(symbol.value) === psect.location))
      throw new Fault('MULDEFLBL', name);
    symbol.value = { ...this.here, label: symbol };
    symbol.isLabel = true;
    symbol.isGlobal ||= isGlobal && !symbol.isLocal;
    if (!psect.labels.get(psect.location)?.push(symbol)) psect.labels.set(psect.location, [symbol]);
    if (!symbol.isLocal) this.startBlock();
  }

  assign(name: string, value: Term, isGlobal = false): void {
    if (name === '.') {
      const known = resolve(value, false);
      if (isOperation(known) || (known.base && known.base !== this.psect)) throw new Fault('SYMNOTABS');
      this.moveTo(known.offset);
      return;
    }
    const symbol = this.symbol(name);
    if (symbol.isLabel && constantOf(symbol.value) === undefined) throw new Fault('MULDEFLBL', name);
    if (unknownsIn(value).includes(symbol)) throw new Fault('UNDEFSYM', name);
    symbol.value = value;
    symbol.isGlobal ||= isGlobal;
  }

  evaluate(node: Expression, radix = 10): Term {
    switch (node.kind) {
      case 'number':
        return numberOf(node.digits, radix);
      case 'float':
        return floatOf(node.value);
      case 'characters':
        return widely([...node.text].reduceRight((sum, each) => sum * 256n + BigInt(each.charCodeAt(0)), 0n));
      case 'mask':
        return { offset: maskOf(node.names) };
      case 'radix':
        return this.evaluate(node.operand, node.radix);
      case 'symbol':
        return this.valueOf(node.name);
      case 'unary': {
        const operand = this.evaluate(node.operand, radix);
        if (node.operator === 'F') return floatOf(floatBytes(operand, 8).readDoubleLE());
        if (node.operator === 'C') return combine('\\', operand, { offset: -1 });
        return node.operator === '-' ? negated(operand) : operand;
      }
      case 'binary': {
        const [left, right] = [this.evaluate(node.left, radix), this.evaluate(node.right, radix)];
        if (node.operator === '/' && constantOf(right) === 0) this.warn(new Fault('DIVBYZERO'));
        return combine(node.operator, left, right);
      }
    }
  }

  /** The value of the one expression that is all of a text. */
  term(text: string): Term {
    const [datum, extra] = parse('Data', text);
    if (!datum || extra) throw new Fault('ILLEXPR');
    return this.evaluate(datum.value);
  }

  /** For a value that is needed at once. */
  absolute(term: Term): number {
    const known = resolve(term, false);
    const [unknown] = unknownsIn(known);
    const value = constantOf(known);
    if (value === undefined) throw unknown ? new Fault('UNDEFSYM', unknown.name) : new Fault('SYMNOTABS');
    return value;
  }

  /** Conditions, and the text that `\symbol` passes, take an address as its offset. */
  number(term: Term): number {
    const known = resolve(term, false);
    return !isOperation(known) && known.base instanceof Psect ? known.offset : this.absolute(known);
  }

  private valueOf(name: string): Term {
    if (name === '.') return this.here;
    const symbol = this.symbol(name);
    if (symbol.value) return symbol.value;
    if (!this.firstUses.has(symbol)) this.firstUses.set(symbol, this.place);
    return { base: symbol, offset: 0 };
  }
}
