/** Writes a module as GNU C: its routines as functions, and its data and symbols as lines for the host's assembler. */
import type { Instruction, Module } from '../assemble/module.ts';
import { constantOf, isOperation, MacroSymbol, resolve } from '../assemble/terms.ts';
import { Fault, type Faults, type Place } from '../faults.ts';
import { REGISTERS } from '../registers.ts';
import { Addresses, type Routine } from './addresses.ts';
import { destinationOf, positionOf } from './flow.ts';
import { RoutineWriter, setsStack, signatureOf } from './routine.ts';
import { Section } from './sections.ts';
import { variablesOf } from './variables.ts';

const SUBROUTINE_ROOM = 16_384;
/** For subroutines that take a varying amount of the stack. */
const VARYING_ROOM = 65_536;
const MOST_ROOM = 1 << 20;
/** Code that several routines branch into is translated for each. */
const MOST_INSTRUCTIONS = 200_000;

function roomFor(instructions: readonly Instruction[]): number {
  const amounts = instructions.filter(setsStack).map(({ opcode, operands: [first] }) => {
    const constant = first?.value && constantOf(resolve(first.value));
    if (opcode.name.startsWith('SUB')) return first?.mode === 'literal' ? (constant ?? VARYING_ROOM) : VARYING_ROOM;
    return first?.mode === 'displacement' ? -(constant ?? 0) : 0;
  });
  return Math.min(
    amounts.reduce((sum, amount) => sum + Math.max(amount, 0), SUBROUTINE_ROOM),
    MOST_ROOM,
  );
}

export class Program {
  readonly addresses: Addresses;
  private readonly directives: string[] = [];

  /** `place` is for faults that have none of their own. */
  constructor(
    private readonly module: Module,
    private readonly faults: Faults,
    private readonly place: Place,
  ) {
    this.addresses = new Addresses(module);
  }

  write(): string {
    const { module, addresses, faults } = this;
    const psects = [...module.psects.values()].filter(({ isAbsolute }) => !isAbsolute);
    const instructions = psects.flatMap((psect) => [...psect.instructions.values()]);
    this.findEntries(instructions);
    const start = module.start && faults.at(module.start.place, () => this.transferAddress());
    const globals = [...module.symbols.values()].filter(({ isGlobal, value }) => isGlobal && value);
    for (const symbol of globals) faults.at(this.place, () => this.defineGlobal(symbol));
    const shared = new Set(globals.map(({ value }) => faults.at(this.place, () => positionOf(value))?.psect));
    const sections = psects.map((psect) => new Section(psect, addresses, faults));
    const bodies = this.bodies(faults.at(this.place, () => roomFor(instructions)) ?? 0);
    const variables = psects.flatMap((psect) => variablesOf(psect, addresses));
    this.directives.push(...variables.flatMap((variable) => variable.directives));
    const fixes = sections.flatMap((section) => section.fixes);
    const directives = [
      ...sections.flatMap((section) => section.directives(shared.has(section.psect))),
      ...this.directives,
    ];
    for (const symbol of module.symbols.values()) {
      if (symbol.isWeak && (symbol.value || addresses.externals.has(symbol)))
        directives.push(`.weak ${addresses.linkName(symbol.name)}`);
      else if (symbol.isGlobal && !symbol.value && !symbol.isWeak)
        directives.push(`.globl ${addresses.linkName(symbol.name)}`);
    }
    return [
      `static longword ${REGISTERS.slice(16)};`,
      ...psects.map((psect) => {
        const visibility = psect.attributes.has('OVR') ? '' : ' __attribute__((visibility("hidden")))';
        return `extern byte ${addresses.psectName(psect)}[] __asm__("${addresses.psectLabel(psect)}")${visibility};`;
      }),
      ...[...addresses.externals].map(([{ name }, number]) => {
        const label = `__asm__("${addresses.linkName(name)}")`;
        return `extern byte external${number}[] ${label}; quadword routine${number}() ${label};`;
      }),
      ...addresses.routines.map(declarationOf),
      ...variables.map(({ declaration }) => declaration),
      `__asm__(${directives.map((line) => JSON.stringify(`${line}\n`)).join('\n')});`,
      fixes.length > 0 ? `__attribute__((constructor(102))) static void fix_data(void) { ${fixes.join('\n')} }` : '',
      start ?? '',
      ...bodies,
    ].join('\n');
  }

  /** Calls come first, since they show which words are entry masks. */
  private findEntries(instructions: readonly Instruction[]): void {
    for (const instruction of instructions.filter(({ opcode }) => opcode.flow === 'call')) {
      const position = this.faults.at(instruction.place, () => positionOf(destinationOf(instruction)));
      if (position) this.faults.at(instruction.place, () => this.addresses.routineAt(position, true));
    }
  }

  /** Makes `main` of what .END names. Gives any C that is needed for that. */
  private transferAddress(): string {
    const { addresses } = this;
    const address = resolve(this.module.start?.address ?? { offset: 0 });
    const position = positionOf(address);
    const routine = position && addresses.routineAt(position, true);
    if (routine?.linkage === 'call') {
      this.directives.push('.globl main', '.type main, @function', `.set main, ${routine.linkName}`);
      return '';
    }
    if (isOperation(address) || !(address.base instanceof MacroSymbol)) throw new Fault('NOTENTRY');
    return `int main(void) { return routine${addresses.external(address.base)}(VAX_END_OF_ARGUMENTS); }`;
  }

  private defineGlobal(symbol: MacroSymbol): void {
    const { addresses } = this;
    const value = resolve({ base: symbol, offset: 0 });
    if (isOperation(value) || value.base instanceof MacroSymbol) throw new Fault('SYMNOTABS', symbol.name);
    const routine = addresses.routineOf(value);
    const name = addresses.linkName(symbol.name);
    const isPsect = value.base && addresses.psectLabel(value.base) === name;
    if (routine?.symbol === symbol || isPsect) return;
    this.directives.push(`.globl ${name}`, `.set ${name}, ${addresses.inAssembler(value)}`);
    if (value.base) this.directives.push(`.type ${name}, ${routine ? '@function' : '@object'}`);
  }

  private bodies(subroutineRoom: number): string[] {
    const { addresses, faults } = this;
    const bodies: string[] = [];
    let total = 0;
    for (const routine of addresses.routines) {
      const writer = new RoutineWriter(routine, { addresses, faults, subroutineRoom });
      total += writer.instructions.length;
      if (total > MOST_INSTRUCTIONS) faults.add(new Fault('TOOBIG', 'it has too much code'), routine.place);
      if (faults.isHopeless) break;
      bodies.push(faults.at(routine.place, () => writer.write()) ?? '');
    }
    return bodies;
  }
}

/** Each has a frame of its own, for its handler and for tracebacks. */
function declarationOf(routine: Routine): string {
  const storage = routine.symbol?.isGlobal ? '' : 'static ';
  return `${storage}__attribute__((used, noipa)) ${signatureOf(routine)} __asm__("${routine.linkName}");`;
}
