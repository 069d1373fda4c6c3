/** The declarations of a block, apart from routines. */
import { Fault } from '../fault.ts';
import type { Attribute, Declaration, Expression, Name, VariableDeclaration } from '../parse/syntax.ts';
import { cName } from './c-types.ts';
import { initialValue, valueFor } from './constructors.ts';
import { findAttribute, schemaOf, sizedTypeOf, typeOf, wordIn } from './denoters.ts';
import { evaluate, targetOf } from './expressions.ts';
import { declareRoutine } from './routines.ts';
import { statement } from './statements.ts';
import { EXTERNAL_MARK, type Translator } from './translator.ts';
import * as T from './types.ts';
import * as V from './values.ts';

/** Old programs count on variables that begin as zero, which for small ones costs next to nothing. */
const LARGEST_CLEARED = 600;

export function declareAll(t: Translator, declarations: readonly Declaration[]): void {
  for (const declaration of declarations) {
    const names = 'names' in declaration ? declaration.names : 'name' in declaration ? [declaration.name] : [];
    if (declaration.kind !== 'type' && declaration.kind !== 'constant') findPointerTargets(t);
    const isDone = t.guard(declaration.at, () => declare(t, declaration) ?? true);
    if (!isDone)
      for (const { name } of names) if (!t.scope.names.has(name)) t.scope.names.set(name, { kind: 'faulty' });
    const own = 'type' in declaration ? declaration.type.attributes : undefined;
    if (!t.frame.outer && (findAttribute(declaration.attributes, 'HIDDEN') || findAttribute(own, 'HIDDEN')))
      for (const { name } of names) t.module.hidden.add(name);
  }
  findPointerTargets(t);
  for (const meaning of t.scope.names.values()) {
    if (meaning.kind === 'routine' && meaning.isAwaited)
      t.faults.push(
        new Fault('FWDNOBODY', `${meaning.name} is declared FORWARD, and has no body`, declarations.at(-1)?.at),
      );
  }
}

function findPointerTargets(t: Translator): void {
  for (const find of t.pointers.splice(0)) find();
}

function declare(t: Translator, declaration: Declaration): undefined {
  const { frame } = t;
  switch (declaration.kind) {
    case 'labels':
      for (const name of t.module.isInherited ? [] : declaration.labels) {
        const code = t.unique('label');
        t.declare({ name, at: declaration.at }, { kind: 'label', frame, code });
        frame.labels.set(code, { name });
      }
      return;
    case 'constant': {
      const value = evaluate(t, declaration.value);
      if (value.constant === undefined && !/^\d+ll$/.test(value.code))
        throw new Fault('CTCEREQ', 'A compile-time constant expression is needed', declaration.value.at);
      return void t.declare(declaration.name, { kind: 'value', value });
    }
    case 'type': {
      const type = declaration.discriminants ? schemaOf(t, declaration) : typeOf(t, declaration.type);
      return void t.declare(declaration.name, { kind: 'type', type });
    }
    case 'variable': {
      const type = sizedTypeOf(t, declaration.type);
      for (const name of declaration.names) declareVariable(t, name, type, declaration);
      return;
    }
    case 'values':
      for (const { target, value } of declaration.values) giveValue(t, target, value);
      return;
    case 'to': {
      const code = statement(t, declaration.body);
      t.initializations.push(declaration.isBeginning ? code : `atexit(${finalization(t, code)});`);
      return;
    }
    case 'routine':
      return void declareRoutine(t, declaration);
  }
}

function finalization(t: Translator, code: string): string {
  const name = t.unique('dcl$end');
  t.functions.push(`static void ${name}(void) {${code} }`);
  return name;
}

function giveValue(t: Translator, name: Expression, value: Expression): void {
  const code = t.statement(name.at, () => {
    const target = targetOf(t, name);
    return `${V.assign(t, target, valueFor(t, value, target.type))};`;
  });
  (t.frame.outer ? t.frame.head : t.initialValues).push(code);
}

/** The name that an attribute such as GLOBAL gives to LINK. */
export function symbolIn(t: Translator, attribute: Attribute | undefined, name: string): string | undefined {
  const [given] = attribute?.args ?? [];
  return attribute && (given ? wordIn(t, given).toUpperCase() : name);
}

/** Of what is declared at the outermost level of a module that has an environment file. */
export function sharedSymbol(t: Translator, name: string): string | undefined {
  return t.module.isShared && !t.frame.outer ? `${t.module.name}.${name}` : undefined;
}

function declareVariable(
  t: Translator,
  name: Name,
  type: T.Type,
  declaration: VariableDeclaration & Declaration,
): undefined {
  const attributes = [...(declaration.type.attributes ?? []), ...declaration.attributes];
  const has = (...names: string[]): Attribute | undefined => findAttribute(attributes, ...names);
  const global = symbolIn(t, has('GLOBAL', 'WEAK_GLOBAL'), name.name);
  const exported = global ?? sharedSymbol(t, name.name);
  const imported =
    symbolIn(t, has('EXTERNAL', 'WEAK_EXTERNAL'), name.name) ?? (t.module.isInherited ? exported : undefined);
  const common = symbolIn(t, has('COMMON'), name.name);
  const place = has('AT')?.args[0];
  const cType = `${type.isVolatile ? 'volatile ' : ''}${t.cType(type)}`;
  const isStatic = !t.frame.outer || !!has('STATIC') || !!global || !!common;
  const settle = (value: V.Value): undefined => {
    const isExternal = !!imported;
    t.declare(name, { kind: 'value', value: { ...value, name: name.name }, isExternal, isGlobal: !!global });
  };
  const variable = (code: string): V.Value => ({ type, code, isVariable: true });

  if (has('VALUE') && imported) return settle({ type, code: `((${cType})(int)&${t.external('char', imported)})` });
  if (has('VALUE') && global) return settle(globalValue(t, global, type));
  if (place) return settle(V.variableAt(t, type, V.asInteger(t, evaluate(t, place)).code));
  if (imported && !common) {
    const storage = has('WEAK_EXTERNAL') ? 'extern __attribute__((weak))' : 'extern';
    return settle(variable(t.external(cType, imported, '', storage)));
  }

  let value = variable(t.frame.outer && isStatic ? t.unique(cName(name.name)) : cName(name.name));
  const { code } = value;
  if (common) value = variable(t.external(cType, common, '', '__attribute__((common))'));
  else if (typeof type.size === 'string') value = allocate(t, code, type);
  else if (isStatic) {
    t.data.push(
      `${t.line(name.at)}${exported ? (has('WEAK_GLOBAL') ? '__attribute__((weak))' : '') : 'static'} ${cType} ${code};`,
    );
    if (exported) t.globals.set(code, exported);
  } else {
    const closing = type.kind === 'file' ? ' __attribute__((cleanup(pas$release)))' : '';
    const isCleared = type.size <= LARGEST_CLEARED || T.holdsFile(type);
    t.frame.head.push(
      `${t.line(name.at)}${cType} ${code}${closing}${isCleared ? (T.isScalar(type) || closing ? ' = 0' : ' = {}') : ''};`,
    );
  }
  settle(value);
  if (!type.hasInitial || t.module.isInherited) return;
  const setting = t.statement(name.at, () => `${V.assign(t, value, initialValue(t, type))};`);
  (isStatic && typeof type.size === 'number' ? t.initialValues : t.frame.head).push(setting);
}

/** For a variable whose size is known only when its block is entered. */
function allocate(t: Translator, code: string, type: T.Type): V.Value {
  if (t.frame.outer)
    t.frame.head.push(`char *${code} = __builtin_memset(__builtin_alloca(${type.size}), 0, ${type.size});`);
  else {
    t.data.push(`static char *${code};`);
    t.frame.head.push(`${code} = pas$new(${type.size}, 0);`);
  }
  return V.variableAt(t, type, code);
}

function globalValue(t: Translator, symbol: string, type: T.Type): V.Value {
  if (!type.initial) throw new Fault('VALUEINIT', 'A GLOBAL variable with the VALUE attribute needs an initial value');
  const value = type.initial();
  const name = EXTERNAL_MARK + symbol.replace(/[^\w$.]/g, '_');
  t.data.push(`__asm__(".globl ${name}; .set ${name}, ${V.constantOf(value) | 0}");`);
  return value;
}
