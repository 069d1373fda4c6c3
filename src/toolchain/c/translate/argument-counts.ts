/**
 * va_count. VMS passes a count with every call and the host does not, so a call that may need one leaves it in a
 * variable, with a hash of the routine's name. A routine that finds no count of its own there stops, and does not guess.
 *
 *     total(1, 2)       ({ dcl$arguments = 0x5f3a9102; total(1, 2); })
 *
 * Calls are counted if the routine is in this unit and uses va_count, or is elsewhere and has no fixed prototype.
 */
import { upcase } from '../../../system/bytes.ts';
import { type Declarator, type Node, type Routine, walk } from '../syntax/tree.ts';
import type { Program } from './program.ts';

const MOST_ARGUMENTS = 255;
const VARIABLE = '__attribute__((common)) unsigned dcl$arguments;';

/** Case is no part of a global name. */
export function hashOf(name: string): number {
  let hash = 0;
  for (const letter of upcase(name)) hash = (hash * 31 + letter.charCodeAt(0)) % 0x7ffff1;
  return hash + 1;
}

function isFixed({ parameters }: Declarator): boolean {
  return !!parameters && !parameters.isVariable && parameters.list.some(({ specifiers }) => specifiers.hasType);
}

function calleeOf(program: Program, node: Node): string | undefined {
  return node.kind === 'call' && node.parts[0]?.kind === 'name' ? program.token(node.start).text : undefined;
}

function takeCount(program: Program, { declarators: [declarator], body }: Routine): void {
  const name = program.nameOf(declarator);
  const message = `%CC-F-NOARGCOUNT, the caller of ${name} gave no argument count - declare it there with (...)\\n`;
  const stop = `({ extern long dcl$write(int, const char *, unsigned long) __asm__("write");
    dcl$write(2, "${message}", ${message.length - 1}); __builtin_trap(); 0; })`.replace(/\n */, ' ');
  const named = declarator.parameters?.list.filter(({ declarators }) => declarators[0]?.name !== null).length;
  const count = `dcl$arguments >> 8 == ${hashOf(name)} ? dcl$arguments & 255 : ${isFixed(declarator) ? named : stop}`;
  program.edits.addAfter(program.token(body.start), ` const int dcl$count = ${count}; dcl$arguments = 0;`);
}

function giveCount(program: Program, call: Node, name: string): void {
  const mark = hashOf(name) * 256 + Math.min(call.parts.length - 1, MOST_ARGUMENTS);
  let hasInnerCalls = false;
  walk(call.parts, ({ kind }) => {
    hasInnerCalls ||= kind === 'call';
  });
  // The arguments are worked out after the count is set, and a call among them may set another.
  if (hasInnerCalls) countAfterArguments(program, call, mark);
  else program.surround(call, `({ dcl$arguments = ${mark}; `, '; })');
}

function countAfterArguments(program: Program, call: Node, mark: number): void {
  const [callee, ...list] = call.parts as [Node, ...Node[]];
  // A constant stays in the call, where a 0 may be a null pointer.
  const names = list.map((each) => (each.kind === 'constant' ? program.textOf(each) : `dcl$argument${each.start}`));
  const name = program.textOf(callee);
  program.replace({ start: callee.start, end: callee.end + 1 }, '');
  program.edits.addBefore(program.token(call.start), '({ ');
  for (const [index, argument] of list.entries()) {
    // The comma operator makes a plain value of a bit field, which __auto_type would refuse.
    if (argument.kind === 'constant') program.replace(argument, '');
    else program.surround(argument, `__auto_type ${names[index]} = ((void)0, `, ');');
    program.edits.replace(program.token(argument.end), '');
  }
  const ending = ` dcl$arguments = ${mark}; ${name}(${names.join(', ')}); })`;
  program.edits.replace(program.token(call.end - 1), ending);
}

export class ArgumentCounts {
  private readonly counting = new Set<string>();
  /** Routines of this unit or with a fixed prototype, and variables. */
  private readonly others = new Set<string>();
  private isDeclared = false;

  constructor(
    private readonly program: Program,
    tree: readonly Node[],
  ) {
    walk(tree, (node, top) => {
      if (top.kind === 'routine' && calleeOf(program, node) === 'va_count') {
        this.counting.add(program.nameOf(top.declarators[0]));
      }
      if (node.kind !== 'declaration' && node.kind !== 'routine') return;
      for (const each of node.declarators) {
        if (node.kind === 'routine' || !each.parameters || isFixed(each)) this.others.add(program.nameOf(each));
      }
    });
    // A program may have a va_count of its own.
    if (this.others.has('va_count')) this.counting.clear();
  }

  translate(node: Node, top: Node): void {
    const { program, counting } = this;
    if (top.kind !== 'routine') return;
    const isCounting = counting.has(program.nameOf(top.declarators[0]));
    const name = calleeOf(program, node);
    if (node === top && isCounting) takeCount(program, top);
    else if (name === 'va_count' && isCounting) {
      program.replace({ start: node.start, end: node.start + 1 }, '');
      program.surround(node, '(', ' = dcl$count)');
    } else if (name && this.isCounted(name)) giveCount(program, node, name);
    else return;
    if (!this.isDeclared) program.edits.addBefore(program.token(top.start), `${VARIABLE} `);
    this.isDeclared = true;
  }

  private isCounted(name: string): boolean {
    if (this.counting.has(name)) return true;
    return !this.others.has(name) && !this.program.names.system.has(name) && !/^(__|dcl\$)/.test(name);
  }
}
