/** VAX C's declarations that gcc refuses: variants, empty arrays, a late `static`, and registers with addresses. */
import { type Declaration, type Node, type Routine, type Structure, walk } from '../syntax/tree.ts';
import type { Program } from './program.ts';

/** A variant is what C now calls an anonymous member. One that the program also reaches by name is both at once. */
export function translateVariant(program: Program, member: Declaration, selected: ReadonlySet<string>): void {
  const [structure] = member.specifiers.parts;
  const [declarator, other] = member.declarators;
  if (structure?.kind !== 'structure' || !declarator?.isPlain || other) return;
  const keyword = program.token(structure.start);
  if (!keyword.text.startsWith('variant_')) return;
  const kind = keyword.text.slice('variant_'.length);
  const tag = structure.tag === null ? `dcl$variant${structure.start}` : program.token(structure.tag).text;
  if (structure.tag !== null || selected.has(program.nameOf(declarator))) program.options.add('-fms-extensions');
  if (!selected.has(program.nameOf(declarator))) {
    program.replace(declarator, '');
    return;
  }
  if (structure.tag === null) program.edits.addAfter(keyword, ` ${tag}`);
  program.surround({ start: member.start, end: declarator.end }, 'union { ', `; ${kind} ${tag}; }`);
}

/** A member such as `char text[]` marks a place, and may stand anywhere. gcc takes it only as the last of several. */
export function translateMarkers(program: Program, { start, parts }: Structure): void {
  const members = parts.flatMap((member) => (member.kind === 'member' ? member.declarators : []));
  const mayBeFlexible = members.length > 1 && program.token(start).text.endsWith('struct');
  for (const { name } of mayBeFlexible ? members.slice(0, -1) : members) {
    if (name !== null && program.shape.startsWith('[]', name + 1)) program.edits.addAfter(program.token(name + 1), '0');
  }
}

export function dropRegister(program: Program, { specifiers }: Declaration): void {
  const keyword = program.keyword(specifiers, 'register');
  if (keyword) program.edits.replace(keyword, specifiers.hasType ? '' : 'int');
}

/**
 * A name that is called or declared before it is declared static is static all the same. gcc is left to think it global,
 * and the assembler is told otherwise.
 */
export function translateLateStatics(program: Program, tree: readonly Node[]): void {
  const statics: (Declaration | Routine)[] = [];
  const wasFirstStatic = new Map<string, boolean>();
  const meet = (name: string, isStatic: boolean): void => {
    if (!wasFirstStatic.has(name)) wasFirstStatic.set(name, isStatic);
  };
  walk(tree, (node, top) => {
    if (node.kind === 'call' && node.parts[0]?.kind === 'name') meet(program.token(node.start).text, false);
    if (node.kind !== 'declaration' && node.kind !== 'routine') return;
    const keyword = program.keyword(node.specifiers, 'static');
    if (keyword && node === top) statics.push(node);
    const routines = node.declarators.filter(({ parameters }) => parameters);
    // A routine may be declared static within a block.
    const isInnerStatic = keyword && node !== top && routines.length > 0 && routines.length === node.declarators.length;
    if (isInnerStatic) program.edits.replace(keyword, 'extern');
    const linked = node === top || program.keyword(node.specifiers, 'extern') ? node.declarators : routines;
    for (const declarator of linked) meet(program.nameOf(declarator), keyword !== undefined && node === top);
  });
  const namesIn = ({ declarators }: Declaration | Routine): string[] => declarators.map((each) => program.nameOf(each));
  const late = new Set(statics.flatMap(namesIn).filter((name) => !wasFirstStatic.get(name)));
  // The loop also reaches the names that it adds, which share a declaration with a late one.
  for (const name of late) {
    for (const node of statics.filter((each) => namesIn(each).includes(name))) {
      for (const other of namesIn(node)) late.add(other);
      const keyword = program.keyword(node.specifiers, 'static');
      if (keyword) program.edits.replace(keyword, node.specifiers.hasType ? '' : 'int');
      for (const { parameters, end } of node.declarators) {
        if (!parameters) program.edits.addAfter(program.token(end - 1), ' __attribute__((nocommon))');
      }
    }
    program.ending.push(`__asm__(".local \\"${name}\\"");`);
    program.options.add('-fno-toplevel-reorder');
  }
}

/** DEC's FILE is itself a pointer type, so a routine that is declared to return FILE can return a stream. */
export function translateStreamResult(program: Program, { specifiers, declarators }: Declaration | Routine): void {
  if (!program.keyword(specifiers, 'FILE') || !program.text.includes('_IO_FILE')) return;
  for (const { name, start, parameters } of declarators) {
    if (parameters && name === start) program.edits.addBefore(program.token(start), '*');
  }
}
