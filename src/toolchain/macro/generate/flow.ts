/** Where control can go from each instruction. */
import type { Instruction, Psect, Store } from '../assemble/module.ts';
import { constantOf, isOperation, MacroSymbol, resolve, type Term } from '../assemble/terms.ts';
import { Fault } from '../faults.ts';

export interface Position {
  readonly psect: Psect;
  readonly offset: number;
}

const storesByOffset = new WeakMap<Psect, Map<number, Store>>();

export function storeAt({ psect, offset }: Position): Store | undefined {
  if (!storesByOffset.has(psect)) storesByOffset.set(psect, new Map(psect.stores.map((each) => [each.offset, each])));
  return storesByOffset.get(psect)?.get(offset);
}

/** Undefined unless the term is an address in this module. */
export function positionOf(term: Term | undefined): Position | undefined {
  const known = term && resolve(term);
  if (!known || isOperation(known) || !known.base || known.base instanceof MacroSymbol) return undefined;
  return { psect: known.base, offset: known.offset };
}

export function pastGaps({ psect, offset }: Position): Position {
  const end = psect.gaps.get(offset);
  return end === undefined ? { psect, offset } : pastGaps({ psect, offset: end });
}

export function instructionAt(position: Position): Instruction | undefined {
  return position.psect.instructions.get(pastGaps(position).offset);
}

export function endOf({ psect, offset, size }: Instruction): Position {
  return { psect, offset: offset + size };
}

/** The address that its last operand names outright, if it does. */
export function destinationOf({ operands }: Instruction): Term | undefined {
  const { mode, isIndirect, index, value } = operands.at(-1) ?? {};
  const isPlain = !index && (mode === 'relative' ? !isIndirect : mode === 'literal' && isIndirect);
  return isPlain && value ? resolve(value) : undefined;
}

function required(position: Position): Instruction {
  const instruction = instructionAt(position);
  if (!instruction) throw new Fault('BADBRANCH');
  return instruction;
}

/** Where a branch or a jump goes; undefined if that is not in this module, or not known until it runs. */
export function targetOf(instruction: Instruction): Instruction | undefined {
  const position = positionOf(destinationOf(instruction));
  return position && required(position);
}

/** The words after a CASE instruction are displacements from the first of them. */
export function caseTable(instruction: Instruction): { targets: Instruction[]; end: Position } {
  const { psect, offset } = endOf(instruction);
  const limit = instruction.operands[2];
  const last = limit?.mode === 'literal' && limit.value ? constantOf(resolve(limit.value)) : undefined;
  const targets: Instruction[] = [];
  for (;;) {
    const end = { psect, offset: offset + 2 * targets.length };
    const store = storeAt(end);
    if (targets.length > (last ?? Number.POSITIVE_INFINITY) || store?.size !== 2 || psect.entries.has(end.offset))
      return { targets, end };
    const displacement = Buffer.isBuffer(store.value) ? undefined : constantOf(resolve(store.value));
    if (displacement === undefined) throw new Fault('BADBRANCH');
    targets.push(required({ psect, offset: offset + displacement }));
  }
}

/** Where control goes when no branch is taken. A subroutine may step over arguments that follow its call. */
export function sequelOf(instruction: Instruction): Position | undefined {
  const { flow } = instruction.opcode;
  if (flow === 'jump' || flow === 'ret' || flow === 'rsb') return undefined;
  let position = pastGaps(flow === 'case' ? caseTable(instruction).end : endOf(instruction));
  while (flow === 'subroutine' && !position.psect.entries.has(position.offset)) {
    const size = storeAt(position)?.size;
    if (!size) break;
    position = pastGaps({ ...position, offset: position.offset + size });
  }
  return position;
}

export function branchesOf(instruction: Instruction): Instruction[] {
  const { flow, condition } = instruction.opcode;
  if (flow === 'case') return caseTable(instruction).targets;
  const target = flow === 'jump' || condition ? targetOf(instruction) : undefined;
  return target ? [target] : [];
}

export function nextOf(instruction: Instruction): Instruction | undefined {
  const sequel = sequelOf(instruction);
  const next = sequel && instructionAt(sequel);
  const { flow, condition } = instruction.opcode;
  // After a call or a branch there may well be no way to get here.
  if (sequel && !next && !flow && !condition && storeAt(sequel) && !sequel.psect.entries.has(sequel.offset))
    throw new Fault('DATINCODE');
  return next;
}
