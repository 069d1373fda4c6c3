/**
 * VAX C's expressions that gcc refuses:
 *
 *     f(&42)              f(&(__typeof__(42)){42})
 *     int a[2] = 0        int a[2] = {0}
 *     ((short *) p)++     (*(short **) &p)++
 */
import type { Declaration, Node } from '../syntax/tree.ts';
import type { Program } from './program.ts';

/** The diagnostic that carries this text is given DEC's name. */
const UNLIKE_CAST = 'a cast can be changed only if its type has the size and kind of its operand';
const REAL_TYPE_CLASS = 8;

function withoutParentheses(node: Node): Node {
  return node.kind === 'group' ? withoutParentheses(node.parts[0] as Node) : node;
}

function isConstant(program: Program, node: Node, values: ReadonlySet<string>): boolean {
  const { text } = program.token(node.start);
  if (node.kind === 'name') return values.has(text) || program.names.isConstant(text);
  if (node.kind === 'prefix' && !'+-~!'.includes(text)) return false;
  const mayBe = ['constant', 'group', 'cast', 'prefix', 'chain'].includes(node.kind);
  return mayBe && node.parts.every((part) => isConstant(program, part, values));
}

/** Makes a cast mean its operand's storage, seen as the other type. */
function castAsPlace(program: Program, node: Node): void {
  const cast = withoutParentheses(node);
  const [operand] = cast.parts;
  if (cast.kind !== 'cast' || !operand) return;
  const type = `__typeof__${program.textOf({ start: cast.start, end: operand.start })}`;
  const isReal = (value: string): string => `(__builtin_classify_type(${value}) == ${REAL_TYPE_CLASS})`;
  const isAlike = `sizeof *dcl$place == sizeof(${type}) && ${isReal('*dcl$place')} == ${isReal(`*(${type} *)0`)}`;
  program.replace({ start: cast.start, end: operand.start }, `(*(${type} *)({ __auto_type dcl$place = &(`);
  program.edits.addAfter(
    program.token(cast.end - 1),
    `); _Static_assert(${isAlike}, "${UNLIKE_CAST}"); dcl$place; }))`,
  );
  castAsPlace(program, operand);
}

/** One constant may be the whole initializer of an array or structure. Braces do no harm where it is of neither. */
function addBraces(program: Program, { specifiers, declarators }: Declaration, values: ReadonlySet<string>): void {
  const mayBeStructure = /[nU]/.test(program.shape.slice(specifiers.start, specifiers.end));
  for (const { value, isPlain, end } of declarators) {
    const isAggregate = program.shape[end - 1] === ']' || (isPlain && mayBeStructure);
    if (value && isAggregate && isConstant(program, value, values)) program.surround(value, '{', '}');
  }
}

/** `values` are the unit's globalvalues. */
export function translateExpression(program: Program, node: Node, values: ReadonlySet<string>): void {
  if (node.kind === 'declaration') addBraces(program, node, values);
  const [operand] = node.parts;
  if (!operand) return;
  const operator = node.kind === 'prefix' ? program.shape[node.start] : undefined;
  if (operator === '&' && isConstant(program, operand, values)) {
    program.surround(operand, `(__typeof__(${program.textOf(operand)})){`, '}');
  } else if (operator === '&' || operator === 'i' || node.kind === 'step') castAsPlace(program, operand);
  if (node.kind !== 'chain') return;
  for (const part of node.parts.slice(0, -1)) if (program.shape[part.end] === '=') castAsPlace(program, part);
}
