/** Translates one program unit, statement by statement. */
import { Fault, type Place } from '../parse/lexer.ts';
import type { Action, Declaration, Heading, Reference, Statement } from '../parse/syntax.ts';
import { type Parsed, ProgramUnit } from '../parse/units.ts';
import { callStatement, invoke } from './calls.ts';
import { dataText, declareVariable, oldParameterText } from './declarations.ts';
import { argumentText, condition, translate } from './expressions.ts';
import { inputOutput } from './io.ts';
import { countsArguments } from './procedures.ts';
import { type Line, Scope } from './scope.ts';
import { asInteger, asNumber, asString, asType, integerType } from './values.ts';

const DECLARATIONS = [
  'declare',
  'common',
  'attribute',
  'implicit',
  'parameter',
  'equivalence',
  'namelist',
  'pointer',
  'data',
  'structure',
  'layout',
];

function isDeclaration(node: Statement): node is Declaration {
  return DECLARATIONS.includes(node.kind);
}

function variableNamed(name: string): Reference {
  return { kind: 'reference', name, selectors: [] };
}

/** A statement as it was written, with its Hollerith constants back in their own form. */
function asWritten(text: string): string {
  return text.replace(/(#?)'((?:[^']|'')*)'/g, (whole, mark, inner: string) => {
    const bytes = inner.replaceAll("''", "'");
    return mark ? `${bytes.length}H${bytes}` : whole;
  });
}

export class UnitTranslator {
  readonly faults: Fault[] = [];
  private readonly heading: Line[] = [];
  /** COMMON, EQUIVALENCE, NAMELIST and DATA, which follow the declarations. */
  private readonly storage: Line[] = [];
  private readonly data: Line[] = [];
  private readonly body: Line[] = [];
  /** The labels that end the DO loops which are open. */
  private readonly loops: (number | null)[] = [];
  private hasExecutable = false;

  /** Takes in the unit's declarations. */
  constructor(readonly scope: Scope) {
    for (const { node, place } of scope.unit.statements) {
      if (node instanceof Fault) continue;
      this.guard(place, () => {
        if (node.kind === 'heading') scope.takeHeading(node);
        if (isDeclaration(node)) scope.take(node);
      });
    }
    for (const { node, label } of scope.unit.statements) {
      if (!(node instanceof Fault) && node.kind === 'format' && label) scope.formats.set(label, node);
    }
  }

  translate(): Line[] {
    const { scope } = this;
    const { unit, lessons } = scope;
    for (const each of unit.body) {
      if (!(each instanceof ProgramUnit)) this.guard(each.place, () => this.statement(each));
      else this.nested(each);
    }
    if (!unit.isModern) {
      this.declareRest();
      const hides = (name: string): boolean =>
        name === unit.name ||
        scope.declared.has(scope.variables.get(name) ?? '') ||
        !!scope.variables.get(name)?.constant;
      for (const name of scope.intrinsicsUsed) if (hides(name)) lessons.renamed.add(name);
    }
    for (const remark of scope.remarks) this.faults.push(remark);
    return [...this.heading, ...scope.declarations, ...this.storage, ...this.data, ...this.body];
  }

  private guard(place: Place, work: () => void): void {
    this.scope.place = place;
    try {
      work();
    } catch (thrown) {
      const fault = thrown instanceof RangeError ? new Fault('TOOCOMPLEX', 'statement too complex') : thrown;
      if (!(fault instanceof Fault)) throw fault;
      this.faults.push(new Fault(fault.ident, fault.text, fault.place ?? place));
    }
  }

  private nested(unit: ProgramUnit): void {
    const { scope } = this;
    const inner = new UnitTranslator(new Scope(scope.program, unit, scope.lessons, scope));
    for (const line of inner.translate()) this.body.push(line);
    for (const fault of inner.faults) this.faults.push(fault);
  }

  private add(lines: Line[], text: string, label?: number): void {
    lines.push({ place: this.scope.place, text, label });
  }

  /** Dummies, and variables that no statement uses. */
  private declareRest(): void {
    const { scope } = this;
    for (const variable of scope.variables.values()) {
      const { name, attributes, place, values, spec, dimensions } = variable;
      this.guard(place, () => {
        const isDummy = attributes.has('DUMMY');
        const isRoutine = attributes.has('EXTERNAL') || attributes.has('INTRINSIC') || scope.routines.has(name);
        if (isDummy && isRoutine) this.add(scope.declarations, `EXTERNAL ${scope.nameOf(name)}`);
        if (attributes.has('RESULT') || (!isRoutine && (spec || dimensions || isDummy)))
          declareVariable(variable, scope);
        if (values) this.add(this.data, dataText([variableNamed(name)], values, scope));
      });
    }
  }

  private statement(statement: Parsed): void {
    const { node, text, label } = statement;
    const { unit, program } = this.scope;
    if (node instanceof Fault && (!unit.isModern || /^(?:READ|WRITE|OPEN|CLOSE|PRINT)\b/.test(text))) throw node;
    if (node instanceof Fault || node.kind === 'modern') this.keep(statement);
    else if (node.kind === 'heading') this.head(node, statement);
    else if (node.kind === 'end') this.end(statement);
    else if (node.kind === 'format') program.usesHostIo && this.keep(statement);
    else if (isDeclaration(node)) this.declaration(node, statement);
    else if (!this.statementFunction(node)) this.executable(node, label, text);
  }

  /** What the translation declares must come after a unit's USE and IMPLICIT statements. */
  private keep({ text, label }: Parsed): void {
    const isFirst = this.heading.length === 0 && this.body.length === 0 && this.scope.unit.name !== '';
    const opens = isFirst || /^(?:USE|IMPORT|IMPLICIT)/.test(text);
    if (opens) this.heading.push(...this.body.splice(0));
    this.add(opens ? this.heading : this.body, asWritten(text), label);
  }

  private head({ unit: kind, name, dummies, result, isRecursive }: Heading, statement: Parsed): void {
    const { scope } = this;
    const list = kind === 'PROGRAM' || kind === 'BLOCKDATA' ? '' : `(${dummies.map((each) => scope.nameOf(each))})`;
    const text = `${isRecursive ? 'RECURSIVE ' : ''}${kind} ${scope.nameOf(name)}${list}${result ? `RESULT(${scope.nameOf(result)})` : ''}`;
    if (kind === 'ENTRY' && !scope.unit.isModern) {
      this.start();
      this.add(this.body, text);
      this.countArguments();
    } else if (scope.unit.isModern)
      this.keep({
        ...statement,
        text: /FUNCTION[\w$]+$/.test(statement.text) ? `${statement.text}()` : statement.text,
      });
    else this.add(this.heading, text);
  }

  private end({ text, label }: Parsed): void {
    const open = this.loops.findLast((each) => each !== null);
    if (open) throw new Fault('UNDLABEL', `the DO loop that ends at label ${open} is not closed`);
    this.add(this.body, this.scope.unit.isModern ? text : 'END', label);
  }

  private declaration(node: Declaration, statement: Parsed): void {
    const { scope } = this;
    const nameOf = (name: string): string => translate(variableNamed(name), scope).text;
    if (scope.unit.isModern) {
      if (node.kind !== 'parameter' || !node.isOld) this.keep(statement);
      else for (const { name } of node.constants) this.add(this.body, oldParameterText(name, scope));
    } else if (node.kind === 'common') {
      for (const { name, entities } of node.blocks)
        this.add(this.storage, `COMMON/${this.blockName(name)}/${entities.map((each) => nameOf(each.name))}`);
    } else if (node.kind === 'equivalence') {
      for (const set of node.sets)
        this.add(this.storage, `EQUIVALENCE(${set.map((each) => translate(this.firstElement(each), scope).text)})`);
    } else if (node.kind === 'namelist') {
      for (const { name, names } of node.groups) this.add(this.storage, `NAMELIST/${name}/${names.map(nameOf)}`);
    } else if (node.kind === 'data') {
      for (const { targets, values } of node.sets) this.add(this.data, dataText(targets, values, scope));
    } else if (node.kind === 'attribute' && node.attribute === 'SAVE' && node.names.length === 0)
      this.add(this.heading, 'SAVE');
  }

  /** On VMS a common block may have the name of a routine. Here they would be one symbol. */
  private blockName(name: string): string {
    const { scope } = this;
    if (!scope.program.procedures.has(name)) return name;
    scope.remark('COMNAME', `${name} is also a routine, so this common block is shared only within this source`);
    return `${name}$COMMON`;
  }

  /** In EQUIVALENCE, one subscript may count through all the dimensions of an array. */
  private firstElement(reference: Reference): Reference {
    const [first, ...rest] = reference.selectors;
    const dimensions = this.scope.find(reference.name)?.dimensions ?? [];
    if (first?.kind !== 'list' || first.args.length !== 1 || dimensions.length < 2) return reference;
    const lowest = dimensions.slice(1).map(({ lower }) => lower ?? ({ kind: 'integer', text: '1' } as const));
    return { ...reference, selectors: [{ kind: 'list', args: [...first.args, ...lowest] }, ...rest] };
  }

  private statementFunction(node: Action): boolean {
    const { scope } = this;
    if (this.hasExecutable || node.kind !== 'assignment') return false;
    const { name, selectors } = node.target;
    const [list] = selectors;
    if (list?.kind !== 'list' || selectors.length > 1 || scope.find(name)?.dimensions) return false;
    const dummies = list.args.flatMap((each) =>
      each.kind === 'reference' && each.selectors.length === 0 ? each.name : [],
    );
    if (dummies.length < list.args.length || (scope.unit.isModern && (scope.usesModules || scope.hasUnread(name))))
      return false;
    // A dummy is a scalar, even if an array has its name.
    const arrays = dummies.flatMap((each) => scope.find(each) ?? []).filter(({ dimensions }) => dimensions);
    for (const array of scope.unit.isModern ? [] : arrays) {
      scope.variables.set(array.name, {
        name: `${array.name}$${name}`,
        place: array.place,
        attributes: new Set(),
        ...(array.spec && { spec: array.spec, size: array.size ?? null }),
      });
    }
    try {
      const [result, ...values] = [name, ...dummies].map((each) => translate(variableNamed(each), scope));
      const value = asType(translate(node.value, scope), scope.typeOf(scope.variable(name)), scope);
      scope.variable(name).members = dummies;
      this.add(this.body, `${result?.text}(${values.map(({ text }) => text)})=${value.text}`);
    } finally {
      for (const array of arrays) scope.variables.set(array.name, array);
    }
    return true;
  }

  private start(): void {
    if (this.hasExecutable) return;
    this.hasExecutable = true;
    if (countsArguments(this.scope)) this.add(this.scope.declarations, 'INTEGER*4 ARGUMENTS$');
    this.countArguments();
    this.clearResult();
  }

  /** On VMS a function's result starts at zero, and old programs have a routine fill in only its low word. */
  private clearResult(): void {
    const { heading, isModern } = this.scope.unit;
    if (isModern || heading?.unit !== 'FUNCTION') return;
    const result = translate(variableNamed(heading.result ?? heading.name), this.scope);
    if (result.type.base === 'integer') this.add(this.body, `${result.text}=0`);
  }

  private countArguments(): void {
    if (countsArguments(this.scope))
      this.add(this.body, `ARGUMENTS$=${invoke('FOR$ARGUMENT_COUNT', [], this.scope, integerType()).text}`);
  }

  /** A loop that ends at a label becomes one that ends with END DO, since its last statement may become several. */
  private executable(node: Action, label: number | undefined, written: string): void {
    const { loops, body } = this;
    this.start();
    if (node.kind === 'enddo' && loops.at(-1) !== undefined) loops.pop();
    if (node.kind === 'do') loops.push(node.label);
    if (/^(?:[\w$]+:)?DO\d*,?CONCURRENT\(/.test(written)) loops.push(null);
    try {
      for (const [index, text] of this.action(node, written).entries())
        this.add(body, text, index === 0 ? label : undefined);
    } finally {
      for (; label && node.kind !== 'do' && loops.at(-1) === label; loops.pop()) this.add(body, 'ENDDO');
    }
  }

  private action(node: Action, written: string): string[] {
    const { scope } = this;
    switch (node.kind) {
      case 'assignment':
        return [this.assignment(node)];
      case 'call': {
        const { name, selectors } = node.routine;
        const [list = { kind: 'list', args: [] }] = selectors;
        if (list.kind === 'list' && selectors.length < 2) return [callStatement(name, list.args, scope)];
        if (!scope.unit.isModern) throw new Fault('SYNTAX', 'a subroutine has one list of arguments');
        return [asWritten(written.slice(written.indexOf(`CALL${name}`)))];
      }
      case 'if':
        return this.logicalIf(node, written);
      case 'do': {
        const bounds = node.loop?.bounds.map((bound) => asNumber(translate(bound, scope), scope).text);
        const counted = node.loop ? `${translate(node.loop.variable, scope).text}=${bounds}` : '';
        return [`${node.construct}DO ${node.condition ? `WHILE(${condition(node.condition, scope)})` : counted}`];
      }
      case 'around': {
        if (node.wants === 'truth') return [node.before + condition(node.value, scope) + node.after];
        const value = translate(node.value, scope);
        const convert = node.wants === 'integer' ? asInteger : node.wants === 'number' ? asNumber : undefined;
        const isLogical = node.wants === 'any' && value.type.base === 'logical';
        return [
          node.before +
            (isLogical ? condition(node.value, scope) : (convert?.(value, scope) ?? value).text) +
            node.after,
        ];
      }
      case 'case':
        return [`CASE(${node.values.map((each) => argumentText(each, scope))})${node.after}`];
      case 'assign': {
        const { text } = translate(variableNamed(node.name), scope);
        return [
          scope.formats.has(node.label) && !scope.program.usesHostIo
            ? `${text}=${node.label}`
            : `ASSIGN ${node.label} TO ${text}`,
        ];
      }
      case 'jump':
        return [`GOTO ${translate(variableNamed(node.name), scope).text}${node.labels}`];
      case 'stop': {
        const code = node.code && translate(node.code, scope);
        return [`${node.verb} ${code ? (code.bytes === undefined ? code : asString(code, scope)).text : ''}`];
      }
      case 'io':
        return scope.program.usesHostIo ? [asWritten(written)] : inputOutput(node, scope);
      case 'enddo':
      case 'plain':
        return [node.text || 'CONTINUE'];
    }
  }

  private assignment({ target, value }: Extract<Action, { kind: 'assignment' }>): string {
    const { scope } = this;
    const [left, right] = [translate(target, scope), translate(value, scope)];
    if (!left.variable && !scope.unit.isModern) {
      throw new Fault('BADTARGET', `${target.name} is not a variable or an array, and cannot be given a value`);
    }
    if (right.type.base !== 'truth') scope.needsBits(left);
    return `${left.text}=${asType(right, left.type, scope).text}`;
  }

  private logicalIf(node: Extract<Action, { kind: 'if' }>, written: string): string[] {
    const { scope } = this;
    const { action } = node;
    if (action.kind === 'modern' || (action.kind === 'io' && scope.program.usesHostIo)) return [asWritten(written)];
    const test = `IF(${condition(node.condition, scope)})`;
    const texts = this.action(action as Action, written);
    return texts.length === 1 && !texts[0]?.startsWith('IF(') ? [test + texts[0]] : [`${test}THEN`, ...texts, 'ENDIF'];
  }
}
