/** .IF, .IFDEF, .IFNDEF, .ELSIF, .ELSE and .ENDIF. */
import { MMS } from '../../generated/messages/mms.ts';
import { upcase } from '../../system/bytes.ts';
import type { Macros } from './macros.ts';
import { parseAs } from './parse.ts';
import type { Expression, Relation } from './syntax.ts';

const RELATIONS: Record<Relation, (left: string, right: string) => boolean> = {
  EQ: (left, right) => left === right,
  NE: (left, right) => left !== right,
  GE: (left, right) => left >= right,
  GT: (left, right) => left > right,
  LE: (left, right) => left <= right,
  LT: (left, right) => left < right,
};

export const CONDITIONAL = /^\s*\.(IF|IFN?DEF|ELSE?IF|ELSE|ENDIF)(?![\w$.])/i;

interface Block {
  readonly line: number;
  /** `waiting` until one of its branches is taken, and `done` after that branch. */
  state: 'waiting' | 'taken' | 'done';
  hasElse: boolean;
}

export class Conditionals {
  /** Those that are open, the innermost last. */
  readonly blocks: Block[] = [];

  constructor(private readonly macros: Macros) {}

  get isSkipping(): boolean {
    return (this.blocks.at(-1)?.state ?? 'taken') !== 'taken';
  }

  obey(directive: string, text: string, line: number): void {
    if (directive.startsWith('IF'))
      this.blocks.push({ line, state: this.isSkipping ? 'done' : 'waiting', hasElse: false });
    const block = this.blocks.at(-1);
    if (!block || (block.hasElse && directive !== 'ENDIF')) throw MMS.NOIF.with(directive);
    block.hasElse = directive === 'ELSE';
    if (directive === 'ENDIF') this.blocks.pop();
    else if (block.state !== 'waiting') block.state = 'done';
    else if (this.test(directive, text)) block.state = 'taken';
  }

  private test(directive: string, text: string): boolean {
    if (directive === 'ELSE') return true;
    if (!directive.endsWith('DEF')) return this.holds(parseAs('Expression', text));
    return this.holds({ kind: 'defined', name: this.macros.expand(text).trim() }) === (directive === 'IFDEF');
  }

  private holds(expression: Expression): boolean {
    const textOf = (operand: string): string => upcase(this.macros.expand(operand).trim());
    switch (expression.kind) {
      case 'or':
        return expression.operands.some((operand) => this.holds(operand));
      case 'and':
        return expression.operands.every((operand) => this.holds(operand));
      case 'not':
        return !this.holds(expression.operand);
      case 'comparison':
        return RELATIONS[expression.relation](textOf(expression.left), textOf(expression.right));
      case 'defined':
        return (this.macros.find(expression.name)?.value ?? '') !== '';
      case 'text':
        return textOf(expression.operand) !== '';
    }
  }
}
