/** Translates one routine: all the instructions that can be reached from its entry, a line of C for each. */
import { hashOf } from '../../c/translate/argument-counts.ts';
import { lineMarker } from '../../compile/source.ts';
import type { Instruction } from '../assemble/module.ts';
import { constantOf, resolve, type Term } from '../assemble/terms.ts';
import { Fault, type Faults, type Place } from '../faults.ts';
import type { Operand } from '../parse/syntax.ts';
import { registerAfter } from '../registers.ts';
import { type Addresses, PLAIN_NAME, type Routine } from './addresses.ts';
import { callOf, externalIn, libraryJsb } from './calls.ts';
import { branchesOf, caseTable, destinationOf, endOf, nextOf, positionOf, sequelOf, targetOf } from './flow.ts';
import { type Access, accessOf } from './operands.ts';

/** The stack that is kept free for pushes, in bytes. */
const ROOM = 2048;
/** How many arguments CALLG (AP) passes on, if the routine's own caller gave no count. */
const FORWARDED_ARGUMENTS = 16;

export interface Context {
  readonly addresses: Addresses;
  readonly faults: Faults;
  /** The stack that this module's subroutines may need. */
  readonly subroutineRoom: number;
}

export function signatureOf({ name, linkage }: Routine): string {
  return linkage === 'call'
    ? `quadword VAX_LINKAGE ${name}(longword check, struct vax *caller)`
    : `longword ${name}(struct vax *caller)`;
}

function constantIn(operand: Operand<Term> | undefined): number | undefined {
  return operand?.value && !operand.isIndirect ? constantOf(resolve(operand.value)) : undefined;
}

function writtenOperands({ operands, opcode }: Instruction): Operand<Term>[] {
  return operands.filter((_, place) => /[wm]/.test(opcode.specifiers[place]?.access ?? ''));
}

export function setsStack(instruction: Instruction): boolean {
  return writtenOperands(instruction).some(({ mode, register }) => mode === 'register' && register === 'SP');
}

/** A routine's condition handler is the first longword of its frame. */
function setsHandler(instruction: Instruction): boolean {
  return writtenOperands(instruction).some((operand) => {
    const isAtStart = operand.mode === 'deferred' || (operand.mode === 'displacement' && constantIn(operand) === 0);
    return operand.register === 'FP' && isAtStart && !operand.isIndirect && !operand.index;
  });
}

export class RoutineWriter {
  readonly instructions: Instruction[];
  private readonly addresses: Addresses;
  private readonly loopStarts = new Set<Instruction>();
  /** Whether it hands its registers to code that it does not contain. */
  private leadsElsewhere = false;
  private forwardsArguments = false;

  constructor(
    private readonly routine: Routine,
    private readonly context: Context,
  ) {
    this.addresses = context.addresses;
    const reached = new Set(routine.first ? [routine.first] : []);
    for (const instruction of reached) {
      context.faults.at(instruction.place, () => {
        for (const target of branchesOf(instruction)) {
          reached.add(target);
          if (target.psect !== instruction.psect || target.offset <= instruction.offset) this.loopStarts.add(target);
        }
        const next = nextOf(instruction);
        if (next) reached.add(next);
      });
    }
    this.instructions = [...reached].sort((a, b) => a.psect.name.localeCompare(b.psect.name) || a.offset - b.offset);
  }

  write(): string {
    const { routine, instructions, context } = this;
    const marked = ({ line, source }: Place, text: string): string => `${lineMarker(line, source)}${text}\n`;
    const lines = instructions.map((instruction, place) => {
      const text = context.faults.at(instruction.place, () => this.statement(instruction, instructions[place + 1]));
      return marked(instruction.place, `${this.labelsOf(instruction).join(': ')}: ${text}`);
    });
    const start = routine.first === instructions[0] && routine.first ? '' : this.goTo(routine.first);
    // A subroutine may have no line of its own, and the debugger is to stop after its registers are loaded.
    const line = Math.max(routine.place.line - (routine.place === routine.first?.place ? 1 : 0), 1);
    const heading = marked({ ...routine.place, line }, `${signatureOf(routine)} { ${this.prologue()} ${start}`);
    return `${heading}${lines.join('')}${marked(instructions.at(-1)?.place ?? routine.place, '}')}`;
  }

  private get isCall(): boolean {
    return this.routine.linkage === 'call';
  }

  private prologue(): string {
    const { routine, leadsElsewhere } = this;
    if (!this.isCall) return 'vax_begin_subroutine();';
    const uses = this.instructions.flatMap(({ operands }) =>
      operands.filter(({ register }) => register && registerAfter(register) === 'AP'),
    );
    const offsets = uses.map(({ value }) => constantOf(value && resolve(value)) ?? 0);
    const least = this.forwardsArguments ? FORWARDED_ARGUMENTS : leadsElsewhere ? 0 : -1;
    const highest = offsets.reduce((most, offset) => Math.max(most, offset >> 2), least);
    const room = ROOM + (leadsElsewhere ? this.context.subroutineRoom : 0);
    return `vax_begin_call(${routine.name}, ${room}, ${hashOf(routine.symbol?.name ?? '')}, ${Math.min(highest, 255)});`;
  }

  /** The user's own are for the debugger. */
  private labelsOf(instruction: Instruction): string[] {
    const symbols = instruction.psect.labels.get(instruction.offset) ?? [];
    const own = symbols.filter((symbol) => PLAIN_NAME.test(symbol.name) && symbol !== this.routine.symbol);
    return [...own.map(({ name }) => name), this.addresses.label(instruction)];
  }

  private goTo(instruction: Instruction | undefined): string {
    return instruction ? `goto ${this.addresses.label(instruction)};` : 'vax_stray();';
  }

  private statement(instruction: Instruction, following: Instruction | undefined): string {
    const { opcode, operands } = instruction;
    const { flow, specifiers } = opcode;
    for (const operand of writtenOperands(instruction)) checkUnchanged(operand);
    const isDirect = (place: number): boolean =>
      place === operands.length - 1 &&
      (!!opcode.condition || (!!flow && flow !== 'case' && !!destinationOf(instruction)));
    const accesses = specifiers.flatMap((specifier, place): Access[] =>
      isDirect(place) ? [] : [accessOf(operands[place] as Operand<Term>, place + 1, specifier, this.addresses)],
    );
    const growsStack = (is: boolean): string => (is && this.isCall ? 'vax_grow_stack();' : '');
    const next = nextOf(instruction);
    return [
      growsStack(this.loopStarts.has(instruction)),
      '{',
      ...accesses.map(({ before }) => before),
      opcode.work,
      ...accesses.map(({ after }) => after),
      growsStack(setsStack(instruction)),
      setsHandler(instruction) && 'vax_establish();',
      this.control(instruction),
      '}',
      sequelOf(instruction) && (!next || next !== following) && this.goTo(next),
    ]
      .filter(Boolean)
      .join(' ');
  }

  private control(instruction: Instruction): string {
    const { flow, condition } = instruction.opcode;
    switch (flow) {
      case undefined:
        return condition ? `if (${condition}) { ${this.jump(instruction)} }` : '';
      case 'jump':
        return this.jump(instruction);
      case 'case': {
        const cases = caseTable(instruction).targets.map((target, value) => `case ${value}: ${this.goTo(target)}`);
        return `if (o1 <= o3) switch (o1) { ${cases.join(' ')} }`;
      }
      case 'call':
        return this.call(instruction);
      case 'subroutine':
        return libraryJsb(externalIn(destinationOf(instruction)), this.addresses) ?? this.subroutine(instruction);
      case 'ret':
        return this.leave('0');
      case 'rsb':
        return this.leave('vax_pop()', this.routine.preserved);
    }
  }

  /** Goes on at an address outside the routine, where 0 stands for RET. */
  private leave(address: string, preserved = 0): string {
    if (!this.isCall) return `vax_leave(${address}, ${preserved});`;
    const ret = `vax_return(${this.routine.preserved});`;
    if (address === '0') return ret;
    this.leadsElsewhere = true;
    return `vax_run(${address}); if (next) vax_stray(); ${ret}`;
  }

  private destination(instruction: Instruction): string {
    const term = destinationOf(instruction);
    const position = positionOf(term);
    if (!position) return term ? this.addresses.inC(term) : `o${instruction.operands.length}`;
    const isCalled = instruction.opcode.flow === 'call';
    const routine = this.addresses.routineAt(position, isCalled);
    if (routine?.linkage !== (isCalled ? 'call' : 'jsb')) throw new Fault(isCalled ? 'NOTENTRY' : 'BADBRANCH');
    return routine.name;
  }

  private jump(instruction: Instruction): string {
    const target = targetOf(instruction);
    if (target) return this.goTo(target);
    // A transfer vector jumps past the entry mask of a routine.
    const forwarded = externalIn(destinationOf(instruction), 2);
    if (!forwarded) return this.leave(this.destination(instruction));
    this.forwardsArguments = true;
    return `${callOf(forwarded, 'AP', undefined, this.addresses)} ${this.leave('0')}`;
  }

  private call(instruction: Instruction): string {
    const routine = externalIn(destinationOf(instruction)) ?? this.destination(instruction);
    const [given] = instruction.operands;
    if (instruction.opcode.name === 'CALLG') {
      this.forwardsArguments ||= given?.mode === 'deferred' && given.register === 'AP';
      return callOf(routine, 'o1', undefined, this.addresses);
    }
    const count = given?.mode === 'literal' ? constantIn(given) : undefined;
    const call = callOf(routine, 'SP', count === undefined ? undefined : count & 255, this.addresses);
    return `vax_push(o1); ${call} SP += 4 + 4 * (byte)o1;`;
  }

  private subroutine(instruction: Instruction): string {
    this.leadsElsewhere = true;
    const { psect, offset } = endOf(instruction);
    const back = this.addresses.inC({ base: psect, offset });
    const skipped = (sequelOf(instruction)?.offset ?? offset) - offset;
    // A subroutine that has taken its return address off the stack goes back to this one's caller.
    const elsewhere = this.isCall ? `if (next) vax_stray(); ${this.leave('0')}` : this.leave('next');
    return `vax_push(${back}); vax_run(${this.destination(instruction)}); if (next - ${back} > ${skipped}) { ${elsewhere} }`;
  }
}

/** The longest instruction has six operands of ten bytes. */
const LONGEST_INSTRUCTION = 61;

function checkUnchanged({ mode, isIndirect, index, value }: Operand<Term>): void {
  const position = mode === 'relative' && !isIndirect && !index ? positionOf(value) : undefined;
  for (let back = 0; position && back < LONGEST_INSTRUCTION; back++) {
    if ((position.psect.instructions.get(position.offset - back)?.size ?? 0) > back) throw new Fault('CODEMOD');
  }
}
