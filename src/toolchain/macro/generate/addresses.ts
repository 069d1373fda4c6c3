/**
 * What addresses are called in C and in the host's assembler, and which of them begin routines.
 *
 * A routine is a C function. There is one for each entry mask, and one for each instruction whose address is taken or
 * called with JSB. The address of such a label is its function's; any other lies in its program section.
 */
import type { Entry, Instruction, Module, Psect } from '../assemble/module.ts';
import { constantOf, isOperation, MacroSymbol, resolve, type Term, type Value } from '../assemble/terms.ts';
import type { Place } from '../faults.ts';
import { registerNumber } from '../registers.ts';
import { instructionAt, type Position, pastGaps, positionOf, storeAt } from './flow.ts';

export interface Routine extends Position {
  /** In C. */
  readonly name: string;
  readonly linkName: string;
  readonly symbol: MacroSymbol | undefined;
  readonly linkage: Entry['linkage'];
  readonly preserved: number;
  readonly first: Instruction | undefined;
  readonly place: Place;
}

/** One that C and the host's assembler take as it is. The header's own names are in lower case, or start with VAX_. */
export const PLAIN_NAME = /^(?!VAX_|DCL_VAX_H$)[A-Z][\w$]*$/;
const C_OPERATORS: Record<string, string> = { '!': '|', '\\': '^' };

export class Addresses {
  /** It grows while they are being translated. */
  readonly routines: Routine[] = [];
  readonly externals = new Map<MacroSymbol, number>();
  /** The stand-ins for names that the host's assembler would misread. */
  readonly trueNames = new Map<string, string>();
  private readonly standIns = new Map<string, string>();
  private readonly psects: Map<Psect, number>;
  private readonly byPosition = new Map<string, Routine>();

  constructor(module: Module) {
    this.psects = new Map([...module.psects.values()].map((psect, number) => [psect, number]));
  }

  linkName(name: string): string {
    if (PLAIN_NAME.test(name)) return name;
    const standIn = this.standIns.get(name) ?? `name.${this.standIns.size}`;
    this.standIns.set(name, standIn);
    this.trueNames.set(standIn, name);
    return standIn;
  }

  /** Always a stand-in, since the assembler would take a symbol of the section's name to mean the section. */
  sectionName(psect: Psect): string {
    const standIn = `section.${this.psects.get(psect)}`;
    this.trueNames.set(standIn, psect.name);
    return standIn;
  }

  /** In C. */
  psectName(psect: Psect): string {
    return `psect${this.psects.get(psect)}`;
  }

  /** An overlaid section is known to LINK by its name, as Fortran's common blocks and C's variables are. */
  psectLabel(psect: Psect): string {
    return psect.attributes.has('OVR') ? this.linkName(psect.name) : `.L${this.psectName(psect)}`;
  }

  label({ psect, offset }: Position): string {
    return `${this.psectName(psect)}_${offset}`;
  }

  /** `isCalled` says that CALLS or .END names it, and so that a word there is an entry mask. */
  routineAt(position: Position, isCalled = false): Routine | undefined {
    const { psect, offset } = pastGaps(position);
    const key = this.label({ psect, offset });
    const known = this.byPosition.get(key);
    if (known) return known;
    const entry = psect.entries.get(offset) ?? maskAt({ psect, offset }, isCalled);
    const first = instructionAt({ psect, offset: offset + (entry?.linkage === 'call' ? 2 : 0) });
    const place = entry?.place ?? first?.place;
    if (!place) return undefined;
    const labels = [position.offset, offset].flatMap((each) => psect.labels.get(each) ?? []);
    const symbol = labels.findLast(({ isGlobal }) => isGlobal) ?? labels.findLast(({ isLocal }) => !isLocal);
    const routine = {
      psect,
      offset,
      name:
        symbol && PLAIN_NAME.test(symbol.name) && registerNumber(symbol.name) === undefined ? symbol.name : `at_${key}`,
      linkName: symbol ? this.linkName(symbol.name) : `at_${key}`,
      symbol,
      linkage: entry?.linkage ?? 'jsb',
      preserved: constantOf(entry && resolve(entry.preserved)) ?? 0,
      first,
      place,
    };
    this.byPosition.set(key, routine);
    this.routines.push(routine);
    return routine;
  }

  isRoutine(position: Position): boolean {
    const start = pastGaps(position);
    return start.psect.entries.has(start.offset) || this.byPosition.has(this.label(start));
  }

  routineOf(value: Value): Routine | undefined {
    const position = value.label && !value.label.endsData ? positionOf(value) : undefined;
    return position && this.routineAt(position);
  }

  external(symbol: MacroSymbol): number {
    if (!this.externals.has(symbol)) this.externals.set(symbol, this.externals.size);
    return this.externals.get(symbol) as number;
  }

  /** As a longword in C. */
  inC(given: Term): string {
    const term = resolve(given);
    if (isOperation(term)) {
      const [left, right] = [this.inC(term.left), this.inC(term.right)];
      if (term.operator === '@') return `vax_shifted(${left}, ${right})`;
      if (term.operator === '/') return `vax_quotient(${left}, ${right})`;
      return `(${left} ${C_OPERATORS[term.operator] ?? term.operator} ${right})`;
    }
    const { base, offset } = term;
    const routine = this.routineOf(term);
    if (routine) return `(longword)${routine.name}`;
    if (!base) return `${offset >>> 0}u`;
    const name = base instanceof MacroSymbol ? `external${this.external(base)}` : this.psectName(base);
    return `((longword)${name} + ${offset >>> 0}u)`;
  }

  inAssembler(value: Value): string {
    const { base, offset } = value;
    const routine = this.routineOf(value);
    if (routine) return routine.linkName;
    if (!base) return `${offset}`;
    if (!(base instanceof MacroSymbol)) return `${this.psectLabel(base)} + ${offset}`;
    this.external(base);
    return `${this.linkName(base.name)} + ${offset}`;
  }
}

/** Old code writes its entry masks with .WORD. One that is followed by another label may be a variable. */
function maskAt(position: Position, isCalled: boolean): Entry | undefined {
  const { psect, offset } = position;
  const store = storeAt(position);
  if (store?.size !== 2 || Buffer.isBuffer(store.value) || !psect.instructions.has(offset + 2)) return undefined;
  const isLabelled = psect.labels.get(offset + 2)?.some(({ isLocal }) => !isLocal);
  return isCalled || store.isMask || !isLabelled
    ? { linkage: 'call', preserved: store.value, place: store.place }
    : undefined;
}
