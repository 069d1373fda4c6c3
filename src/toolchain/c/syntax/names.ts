/** C cannot be parsed without knowing which names are types: `(a) &1` is a cast or else a mask. */
import { closingOf, type Token } from './lexer.ts';
import { shapeOf } from './shapes.ts';
import type { Declaration } from './tree.ts';

export class Names {
  /** The routines that the system's headers name. */
  readonly system = new Set<string>();
  private readonly types = new Set<string>();
  private readonly constants = new Set<string>();
  /** What the routine being read declares: true for a type. */
  private locals: Map<string, boolean> | undefined;

  /** `tokens` are the program's own, which the grammar reads. The headers are only searched for typedefs. */
  constructor(
    private readonly tokens: readonly Token[],
    headers: readonly Token[],
  ) {
    for (let at = 0; at < headers.length; at++) {
      const { kind, text } = headers[at] as Token;
      if (kind === 'word' && headers[at + 1]?.text === '(') this.system.add(text);
      if (text === 'typedef') this.readTypedef(headers, at + 1);
    }
  }

  isType(at: number): boolean {
    const name = this.nameAt(at);
    return this.locals?.get(name) ?? this.types.has(name);
  }

  /** Whether it is a value of an enumeration, and nowhere a variable. */
  isConstant(name: string): boolean {
    return this.constants.has(name);
  }

  addConstant(at: number): void {
    this.constants.add(this.nameAt(at));
  }

  declare(declaration: Declaration): Declaration {
    const { start, end } = declaration.specifiers;
    const isType = this.tokens.slice(start, end).some(({ text }) => text === 'typedef');
    for (const { name } of declaration.declarators) {
      if (name === null) continue;
      const text = this.nameAt(name);
      this.constants.delete(text);
      if (this.locals) this.locals.set(text, isType);
      else if (isType) this.types.add(text);
    }
    return declaration;
  }

  enterRoutine(parameters: readonly Declaration[]): void {
    this.locals = new Map();
    for (const parameter of parameters) this.declare(parameter);
  }

  leaveRoutine(): void {
    this.locals = undefined;
  }

  private nameAt(at: number): string {
    return (this.tokens[at] as Token).text;
  }

  private readTypedef(headers: readonly Token[], start: number): void {
    for (let at = start; at < headers.length && headers[at]?.text !== ';'; at++) {
      const shape = shapeOf(headers[at] as Token);
      const isTag = 'UE'.includes(shapeOf(headers[at - 1] as Token));
      if (shape === 'n' && !isTag) this.types.add((headers[at] as Token).text);
      else if ('{[('.includes(shape) && headers[at + 1]?.text !== '*') at = closingOf(headers, at);
    }
  }
}
