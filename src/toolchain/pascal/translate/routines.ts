/** Procedures and functions. A nested one is a nested function of GNU C. */
import { Fault } from '../fault.ts';
import type { Block, Declaration, Heading, RoutineDeclaration, Section } from '../parse/syntax.ts';
import { cName } from './c-types.ts';
import { END_OF_ARGUMENTS, hasHiddenResult, returnType } from './calls.ts';
import { declareAll, sharedSymbol, symbolIn } from './declarations.ts';
import { findAttribute, sizedTypeOf, typeOf, wordIn } from './denoters.ts';
import { type Routine, Scope } from './scope.ts';
import { sequence } from './statements.ts';
import { Frame, type Translator } from './translator.ts';
import * as T from './types.ts';
import * as V from './values.ts';

const MOST_LISTED = 255;
const RESULT = 'result$';

function signatureOf(t: Translator, { sections, result, isFunction, name }: Heading): T.RoutineType {
  if (isFunction !== !!result) throw new Fault('FUNCTYPE', 'A function, and no procedure, has a result type', name.at);
  const formals = (sections ?? []).flatMap((section) => formalsOf(t, section));
  return { kind: 'routine', size: 4, alignment: 4, formals, result: result ? sizedTypeOf(t, result) : undefined };
}

function formalsOf(t: Translator, section: Section): T.Formal[] {
  const attributes = [...section.attributes, ...(section.type?.attributes ?? [])].map(({ name }) => name);
  let type = section.type ? typeOf(t, section.type, true) : signatureOf(t, section.heading as Heading);
  if (type.kind === 'schema' && type.isString) type = { ...T.varyingType('capacity'), bound: '' };
  if (attributes.includes('UNSAFE')) type = { ...type, isUnsafe: true };
  const mechanism = section.mechanism ?? (attributes.includes('IMMEDIATE') ? '%IMMED' : undefined);
  const fallback = section.fallback ? { argument: section.fallback, scope: t.scope } : undefined;
  return section.names.map(({ name }) => ({
    name,
    type,
    isVariable: !!section.isVariable,
    mechanism,
    fallback,
    attributes,
  }));
}

/** Applies the CHECK attribute of a unit or a routine. */
export function applyChecks(t: Translator, { attributes }: Pick<Declaration, 'attributes'>): void {
  const words = findAttribute(attributes, 'CHECK')?.args.map((each) => wordIn(t, each));
  if (words) t.settings = { ...t.settings, checks: changeChecks(t.settings.checks, words) };
}

export function changeChecks(before: ReadonlySet<string>, words: readonly string[]): Set<string> {
  const all = ['BOUNDS', 'CASE_SELECTORS', 'OVERFLOW', 'POINTERS', 'SUBRANGE'];
  let checks = words.length === 0 ? all : [...before];
  for (const word of words) {
    if (word === 'ALL' || word === 'NONE') checks = word === 'ALL' ? all : [];
    else if (word.startsWith('NO')) checks = checks.filter((check) => !check.startsWith(word.slice(2)));
    else checks = [...checks, ...all.filter((check) => check.startsWith(word))];
  }
  return new Set(checks);
}

export function declareRoutine(t: Translator, declaration: RoutineDeclaration & Declaration): void {
  const { name, attributes, block, directive } = declaration;
  const earlier = t.scope.names.get(name.name);
  const announced =
    earlier?.kind === 'routine' && (earlier.isAwaited || (t.module.isInherited && directive === 'FORWARD'))
      ? earlier
      : undefined;
  if (announced && t.module.isInherited) return;
  const global = symbolIn(t, findAttribute(attributes, 'GLOBAL', 'WEAK_GLOBAL'), name.name);
  const exported = global ?? sharedSymbol(t, name.name);
  if (t.module.isInherited || (directive && directive !== 'FORWARD')) {
    const type = signatureOf(t, declaration);
    const given = symbolIn(t, findAttribute(attributes, 'EXTERNAL', 'WEAK_EXTERNAL'), name.name);
    const symbol = directive === 'FORWARD' ? exported : given;
    const storage = findAttribute(attributes, 'WEAK_EXTERNAL') ? 'extern __attribute__((weak))' : 'extern';
    const code = t.external(returnType(t, type), symbol ?? name.name, '()', storage);
    t.declare(name, { kind: 'routine', name: name.name, type, code, isExternal: true });
    return;
  }
  const isNested = !!t.frame.outer;
  const routine: Routine = announced ?? {
    kind: 'routine',
    name: name.name,
    type: signatureOf(t, declaration),
    code: cName(name.name),
    isNested,
    isGlobal: !!global,
  };
  const place = isNested ? t.frame.head : t.functions;
  const weak = findAttribute(attributes, 'WEAK_GLOBAL') ? '__attribute__((weak)) ' : '';
  routine.isAwaited = !block;
  if (!announced) {
    t.declare(name, routine);
    if (exported && !isNested) t.globals.set(routine.code, exported);
    place.push(`${t.line(name.at)}${weak}${isNested ? 'auto' : exported ? '' : 'static'} ${headerOf(t, routine)};`);
  }
  if (findAttribute(attributes, 'INITIALIZE') && !isNested) t.initializations.push(`${routine.code}();`);
  if (!block) return;
  const { scope, frame, settings } = t;
  applyChecks(t, declaration);
  t.frame = new Frame(frame, routine);
  place.push(`${t.line(name.at)}${functionOf(t, routine, block)}`);
  Object.assign(t, { scope, frame, settings });
}

/** A plain VAR parameter has its own name, so that the debugger finds it. Any other is copied or taken apart. */
function parameterName({ name, isVariable, type }: T.Formal): string {
  return isVariable && typeof type.size === 'number' && type.kind !== 'schema' ? cName(name) : `${cName(name)}$given`;
}

function headerOf(t: Translator, { type, code }: Routine): string {
  const parameters = type.formals.map((formal) => {
    const isPlain = parameterName(formal) === cName(formal.name) && formal.mechanism !== '%IMMED';
    return `${isPlain ? t.cType(formal.type) : 'void'} *${parameterName(formal)}`;
  });
  if (hasHiddenResult(type)) parameters.unshift(`void *${RESULT}to`);
  if (type.formals.at(-1)?.attributes.includes('LIST')) parameters.push('...');
  return `${returnType(t, type)} ${code}(${parameters.join(', ') || 'void'})`;
}

function functionOf(t: Translator, routine: Routine, block: Block): string {
  const { frame } = t;
  const { result, formals } = routine.type;
  t.scope = new Scope(t.scope);
  for (const formal of formals) receive(t, formal, block.at);
  frame.leave = 'return;';
  if (result) {
    frame.result = { type: result, code: RESULT, isVariable: true };
    frame.head.push(
      `${t.cType(result)} ${RESULT}${T.isScalar(result) ? ' = 0' : Number(result.size) < 600 ? ' = {}' : ''};`,
    );
    if (T.isScalar(result)) frame.leave = `return ${RESULT};`;
    else if (hasHiddenResult(routine.type))
      frame.leave = `{ __builtin_memcpy(${RESULT}to, &${RESULT}, ${result.size}); return; }`;
    else frame.leave = `{ unsigned r = 0; __builtin_memcpy(&r, &${RESULT}, ${result.size}); return r; }`;
  }
  const body = bodyOf(t, block);
  const labels = frame.labels.size > 0 ? `__label__ ${[...frame.labels.keys()].join(', ')};` : '';
  const attributes = frame.hasHandler ? '__attribute__((noinline, noclone)) ' : '';
  return `${attributes}${headerOf(t, routine)} { ${labels} ${frame.head.join(' ')}${body} }`;
}

/** Translates a block's declarations into the present frame, and gives the C of its statements. */
export function bodyOf(t: Translator, { declarations, body }: Block): string {
  const { frame } = t;
  declareAll(t, declarations);
  const code = body ? `${sequence(t, body.statements)}${t.line(body.closing)}${frame.leave}` : '';
  for (const { name, usedAt, isPlaced } of frame.labels.values()) {
    if (usedAt !== undefined && !isPlaced)
      t.faults.push(new Fault('LABNOTDEF', `No statement has the label ${name}`, usedAt));
  }
  return code;
}

/** Declares a parameter within its routine. */
function receive(t: Translator, formal: T.Formal, at: number): void {
  const { name, isVariable, attributes, mechanism } = formal;
  const { head } = t.frame;
  const parameter = parameterName(formal);
  const code = cName(name);
  const settle = (value: V.Value): void =>
    t.declare({ name, at }, { kind: 'value', value: { ...value, name }, parameter });
  const mayBeAbsent = attributes.includes('TRUNCATE') || !!formal.fallback?.argument.mechanism || t.frame.isTruncated;
  t.frame.isTruncated ||= attributes.includes('TRUNCATE');
  if (attributes.includes('LIST')) {
    head.push(listOf(code, parameter));
    t.declare({ name, at }, { kind: 'value', value: { type: formal.type, code }, isList: true });
  } else if (formal.type.kind === 'routine') {
    const entry = mechanism === '%IMMED' ? parameter : `*(void **)${parameter}`;
    const called = `((${returnType(t, formal.type)} (*)())${entry})`;
    t.declare({ name, at }, { kind: 'routine', name, type: formal.type, code: called, isExternal: true, parameter });
  } else if (mechanism === '%IMMED') settle(V.variableAt(t, formal.type, `&${parameter}`));
  else if (T.isConformant(formal.type) || formal.type.kind === 'schema') {
    const words = `((int *)(${parameter} ?: pas$absent))`;
    const isString = attributes.includes('CLASS_S') || mechanism === '%STDESCR';
    const type = conform(t, formal.type, words, isString, at);
    const address = `(char *)${words}[${formal.type.kind === 'schema' ? 0 : 1}]`;
    const size = type.kind === 'varying' ? `((pas$varying *)${address})->LENGTH + 2` : type.size;
    const copy = `${parameter} ? __builtin_memcpy(__builtin_alloca(${type.size}), ${address}, ${size}) : 0`;
    head.push(`${t.cType(type)} *${code} = ${isVariable || attributes.includes('READONLY') ? address : copy};`);
    settle(V.variableAt(t, type, code));
  } else if (isVariable || typeof formal.type.size === 'string') settle(V.variableAt(t, formal.type, parameter));
  else {
    const { type } = formal;
    const cType = t.cType(type);
    const size =
      type.kind === 'varying'
        ? `({ unsigned n = ((pas$varying *)${parameter})->LENGTH + 2; n < ${type.size} ? n : ${type.size}; })`
        : type.size;
    const copy = T.isScalar(type)
      ? `${code} = *(${cType} *)${parameter}`
      : `__builtin_memcpy(&${code}, ${parameter}, ${size})`;
    head.push(`${cType} ${code}; ${mayBeAbsent ? `if (${parameter})` : ''} ${copy};`);
    settle({ type, code, isVariable: true });
  }
}

/** Gathers the arguments of a [LIST] parameter, up to the mark after the last. */
function listOf(code: string, parameter: string): string {
  const count = `${code}$count`;
  const hasMore = `next != (void *)(int)${END_OF_ARGUMENTS} && ${count} < ${MOST_LISTED}`;
  return [
    `void *${code}[${MOST_LISTED}]; int ${count} = 0; __builtin_va_list rest; __builtin_va_start(rest, ${parameter});`,
    `for (void *next = ${parameter}; ${hasMore}; next = __builtin_va_arg(rest, void *)) ${code}[${count}++] = next;`,
  ].join(' ');
}

/** The type of a conformant parameter, with the bounds in its descriptor, whose words ./calls.ts fills. */
function conform(t: Translator, type: T.Type, words: string, isString: boolean, at: number): T.Type {
  const bound = (name: string, code: string, boundType: T.Type = T.INTEGER): string => {
    const isNew = !!name && !t.scope.names.has(name);
    const local = isNew ? cName(name) : t.unique('bound');
    t.frame.head.push(`const int ${local} = ${code};`);
    if (isNew) t.declare({ name, at }, { kind: 'value', value: { type: boundType, code: local } });
    return local;
  };
  if (type.kind === 'schema')
    return type.discriminate(
      type.formals.map((_, place) => ({ type: T.INTEGER, code: bound('', `${words}[${place + 1}]`) })),
    );
  if (type.kind === 'varying') {
    const capacity = bound(type.bound ?? '', `${words}[0] & 0xffff`);
    return { ...T.varyingType(capacity), discriminants: new Map([['CAPACITY', V.amountValue(capacity)]]) };
  }
  const levels: T.ArrayType[] = [];
  let element: T.Type = type;
  for (; element.kind === 'array' && element.bounds; element = element.element) levels.push(element);
  return levels.reduceRight((inner: T.Type, { bounds = ['', ''], index, isPacked }, level) => {
    const first = 5 + levels.length + 2 * level;
    const whole = index.family === 'integer' ? T.INTEGER : { ...index, low: 0, high: T.MAXINT };
    const low = bound(bounds[0], isString ? '1' : `${words}[${first}]`, whole);
    const high = bound(bounds[1], isString ? `${words}[0] & 0xffff` : `${words}[${first + 1}]`, whole);
    return T.arrayType({ ...index, low, high }, inner, isPacked);
  }, element);
}
