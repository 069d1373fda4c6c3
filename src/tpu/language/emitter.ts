/** Turns the statements of one procedure into instructions. */

import { TPU } from '../../generated/messages/tpu.ts';
import type { Condition } from '../../system/condition.ts';
import { Keyword } from '../keywords.ts';
import { MAXIMUM_STRING, typeOf, type Value } from '../values.ts';
import { BINARY_OPERATORS, compareSelectors, FLOATING_LINK, isBetween, UNARY_OPERATORS } from './operators.ts';
import { type Code, Op, storeConstant, type Table } from './program.ts';
import type { Scope } from './scope.ts';
import type { Clause, Expression, Name, Reference, Statement } from './syntax.ts';

const CATCH_ALLS: Record<string, 'inRange' | 'outRange' | 'otherwise'> = {
  INRANGE: 'inRange',
  OUTRANGE: 'outRange',
  OTHERWISE: 'otherwise',
};

/** The requests of GET_INFO that answer in a variable, and which argument that is. */
const FILLED_ARGUMENTS = new Map(Object.entries({ callback_parameters: 2, children: 3, widget_info: 3 }));

function filledByRequest(request: Expression | null | undefined): number | undefined {
  const text = request && 'value' in request ? request.value : undefined;
  return typeof text === 'string' ? FILLED_ARGUMENTS.get(text.toLowerCase()) : undefined;
}

export class Emitter {
  private readonly constants = new Map<Value, number>();
  /** The place of each name in its list. No global has the name of a built-in. */
  private readonly places = new Map<string, number>();
  /** For each open LOOP, the jumps that leave it. */
  private readonly exits: number[][] = [];
  private at = 0;

  constructor(
    private readonly scope: Scope,
    private readonly code: Code,
  ) {}

  body(statements: Statement[]): void {
    this.statements(statements.filter(({ kind }) => kind !== 'handler'));
    this.emit(Op.RETURN);
    for (const handler of statements.filter((statement) => statement.kind === 'handler')) {
      if (this.code.handler !== null) this.scope.unit.note(TPU.SYNTAXERROR, handler.at);
      if (handler.clauses.length > 0) {
        this.code.handler = this.clauses(handler.clauses, true);
      } else {
        this.code.handler = this.here;
        this.statements(handler.body);
        this.emit(Op.RESUME);
      }
    }
  }

  private get here(): number {
    return this.code.instructions.length;
  }

  /** Returns the address of the last operand, for `land`. */
  private emit(...words: number[]): number {
    return this.code.instructions.push(...words) - 1;
  }

  private placeIn(names: string[], name: string): number {
    const place = this.places.get(name) ?? names.push(name) - 1;
    this.places.set(name, place);
    return place;
  }

  private land(jump: number): void {
    this.code.instructions[jump] = this.here;
  }

  private fault(condition: Condition): void {
    this.scope.unit.note(condition, this.at);
  }

  private statements(statements: Statement[]): void {
    for (const statement of statements) {
      this.at = statement.at;
      this.emit(Op.STATEMENT, this.scope.unit.lineAt(statement.at));
      this.statement(statement);
    }
  }

  private statement(statement: Statement): void {
    switch (statement.kind) {
      case 'assign':
        this.assign(statement.target, statement.value);
        break;
      case 'evaluate':
        if (statement.value.kind === 'name') this.name(statement.value, false);
        else this.fault(TPU.NOASSIGNMENT);
        this.emit(Op.POP);
        break;
      case 'if': {
        this.expression(statement.condition);
        const skip = this.emit(Op.JUMP_UNLESS, 0);
        this.statements(statement.whenTrue);
        const over = statement.whenFalse.length > 0 ? this.emit(Op.JUMP, 0) : skip;
        this.land(skip);
        this.statements(statement.whenFalse);
        this.land(over);
        break;
      }
      case 'loop': {
        // An empty loop goes round through its own STATEMENT, so that Ctrl/C can stop it.
        const top = statement.body.length > 0 ? this.here : this.here - 2;
        this.exits.push([]);
        this.statements(statement.body);
        this.emit(Op.JUMP, top);
        for (const exit of this.exits.pop() ?? []) this.land(exit);
        break;
      }
      case 'exitif':
        if (this.exits.length === 0) this.fault(TPU.BADEXITIF);
        if (statement.condition) this.expression(statement.condition);
        this.exits.at(-1)?.push(this.emit(statement.condition ? Op.JUMP_IF : Op.JUMP, 0));
        break;
      case 'case':
        this.case(statement.subject, statement.limits, statement.clauses);
        break;
      case 'return':
        if (statement.value) this.expression(statement.value);
        this.emit(statement.value ? Op.RETURN_VALUE : Op.RETURN);
        break;
      case 'abort':
        this.emit(Op.ABORT);
        break;
      default:
        this.fault(TPU.SYNTAXERROR);
    }
  }

  private assign(target: Reference, value: Expression): void {
    const index = target.kind === 'name' && target.args?.length === 1 ? target.args[0] : undefined;
    if (target.kind === 'element' || index) {
      this.expression(target.kind === 'element' ? target.array : { ...target, args: null });
      this.expression(target.kind === 'element' ? target.index : (index as Expression));
      this.expression(value);
      this.emit(Op.SET_ELEMENT);
      return;
    }
    this.expression(value);
    const meaning = target.kind === 'name' && !target.args ? this.scope.meaning(target.name) : undefined;
    if (meaning?.kind === 'local') this.emit(Op.SET_LOCAL, meaning.slot);
    else if (meaning?.kind !== 'global') this.fault(TPU.BADASSIGN);
    else if (meaning.name === this.code.name) this.emit(Op.SET_RESULT);
    else this.emit(Op.SET_GLOBAL, this.variable(meaning.name));
  }

  private variable(name: string): number {
    if (this.scope.unit.kindOf(name) === 'procedure') this.fault(TPU.BADASSIGN);
    else this.scope.unit.declare(name, 'variable', this.at);
    return this.placeIn(this.code.globals, name);
  }

  private case(subject: Expression, limits: [Expression, Expression] | null, clauses: Clause[]): void {
    this.expression(subject);
    const operand = this.emit(Op.CASE, 0);
    const over = this.emit(Op.JUMP, 0);
    const bounds = limits?.map((limit) => this.scope.constant(limit, this.at));
    this.code.instructions[operand] = this.code.tables.push(this.clauses(clauses, false, bounds)) - 1;
    this.land(over);
  }

  private clauses(clauses: Clause[], isHandler: boolean, bounds?: Value[]): Table {
    const table: Table = { selectors: [], limits: null, inRange: -1, outRange: -1, otherwise: -1 };
    const values: Value[] = [];
    const ends: number[] = [];
    const limits = bounds && this.limits(bounds);
    for (const { selectors, body, at } of clauses) {
      const start = this.here;
      this.at = at;
      for (const selector of selectors) {
        const catchAll = selector.kind === 'name' ? CATCH_ALLS[selector.name] : undefined;
        if (catchAll) {
          table[catchAll] = start;
          continue;
        }
        const value = this.scope.constant(selector, at);
        if (isHandler && !(value instanceof Keyword && value.condition)) this.fault(TPU.NOTERRORKEYWORD);
        else if (values.includes(value)) this.fault(TPU.MULTISELECT);
        // The numbers of keywords are not DECTPU's, so limits that were right for it are not held against a program.
        else if (limits && !(value instanceof Keyword) && !isBetween(value, limits[0], limits[1]))
          this.fault(TPU.BADCASELIMIT);
        values.push(value);
        table.selectors.push([storeConstant(value), start]);
      }
      this.statements(body);
      if (isHandler) this.emit(table.otherwise === start ? Op.GIVE_UP : Op.RESUME);
      else ends.push(this.emit(Op.JUMP, 0));
    }
    for (const end of ends) this.land(end);
    const sorted = limits ?? values.sort(compareSelectors);
    if (sorted.length > 0) table.limits = [storeConstant(sorted[0] ?? null), storeConstant(sorted.at(-1) ?? null)];
    return table;
  }

  private limits([low = null, high = null]: Value[]): [Value, Value] {
    if (typeOf(low) !== typeOf(high)) this.fault(TPU.BADCASERANGE);
    if (compareSelectors(low, high) <= 0) return [low, high];
    this.fault(TPU.REVERSECASE);
    return [high, low];
  }

  private constant(value: Value): void {
    if (typeof value === 'string' && value.length > MAXIMUM_STRING) this.fault(TPU.CONSTRTOOLARGE);
    const index = this.constants.get(value) ?? this.code.constants.push(storeConstant(value)) - 1;
    this.constants.set(value, index);
    this.emit(Op.CONSTANT, index);
  }

  private expression(expression: Expression): void {
    switch (expression.kind) {
      case 'literal':
        this.constant(expression.value);
        break;
      case 'name':
        this.name(expression, true);
        break;
      case 'element':
        this.expression(expression.array);
        this.expression(expression.index);
        this.emit(Op.ELEMENT);
        break;
      case 'unary':
        this.expression(expression.operand);
        this.emit(Op.UNARY, UNARY_OPERATORS.indexOf(expression.operator));
        break;
      case 'binary':
        this.expression(expression.left);
        this.rightOperand(expression.operator, expression.right);
    }
  }

  private rightOperand(operator: string, right: Expression): void {
    const meaning = right.kind === 'name' && !right.args ? this.scope.meaning(right.name) : undefined;
    if (operator === '@') {
      if (meaning?.kind === 'global') this.variable(meaning.name);
      else if (meaning?.kind !== 'local' && right.kind !== 'element') this.fault(TPU.BADASSIGN);
      this.cell(right);
      this.emit(Op.CAPTURE);
      return;
    }
    this.expression(right);
    const floats = operator === '&' && (meaning?.kind === 'local' || meaning?.kind === 'global');
    this.emit(Op.BINARY, floats ? FLOATING_LINK : BINARY_OPERATORS.indexOf(operator));
  }

  private name({ name, args }: Name, wanted: boolean): void {
    const meaning = this.scope.meaning(name);
    const list = args ?? [];
    if (meaning.kind === 'builtin') {
      const filled = meaning.name === 'GET_INFO' ? filledByRequest(list[1]) : undefined;
      for (const [index, argument] of list.entries()) {
        this.argument(argument, meaning.builtin.parameters[index]?.byReference ?? index === filled);
      }
      this.emit(Op.BUILTIN, this.placeIn(this.code.builtins, meaning.name), list.length, Number(wanted));
    } else if (meaning.kind === 'global' && args) {
      for (const argument of args) this.argument(argument, true);
      this.emit(Op.CALL, this.placeIn(this.code.globals, meaning.name), args.length);
    } else if (meaning.kind === 'global') {
      this.emit(Op.GLOBAL, this.placeIn(this.code.globals, meaning.name));
    } else if (!wanted) {
      this.fault(args ? TPU.BADPROCNAME : TPU.NOASSIGNMENT);
    } else if (meaning.kind === 'constant') {
      if (args) this.fault(TPU.BADPROCNAME);
      this.constant(meaning.value);
    } else {
      this.emit(Op.LOCAL, meaning.slot);
      if (list.length === 1 && list[0]) {
        this.expression(list[0]);
        this.emit(Op.ELEMENT);
      } else if (args) {
        this.fault(TPU.BADPROCNAME);
      }
    }
  }

  private argument(argument: Expression | null, byReference: boolean): void {
    const meaning = argument?.kind === 'name' ? this.scope.meaning(argument.name) : undefined;
    if (meaning?.kind === 'global') this.scope.unit.arguments.push({ name: meaning.name, at: this.at });
    if (!argument) this.emit(Op.OMITTED);
    else if (byReference) this.cell(argument);
    else this.expression(argument);
  }

  private cell(expression: Expression): void {
    const meaning = expression.kind === 'name' && !expression.args ? this.scope.meaning(expression.name) : undefined;
    if (meaning?.kind === 'local') {
      this.emit(Op.LOCAL_CELL, meaning.slot);
    } else if (meaning?.kind === 'global') {
      this.emit(Op.GLOBAL_CELL, this.placeIn(this.code.globals, meaning.name), Op.BOX);
    } else if (expression.kind === 'element') {
      this.expression(expression.array);
      this.expression(expression.index);
      this.emit(Op.ELEMENT_CELL, Op.BOX);
    } else {
      this.expression(expression);
      this.emit(Op.BOX);
    }
  }
}
