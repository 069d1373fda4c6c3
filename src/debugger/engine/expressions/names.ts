/**
 * Finding what a name means. Without a path it is sought in each scope of the search list, which is the active calls
 * from the innermost out unless SET SCOPE says otherwise, and then in all the modules.
 */

import { DEBUG } from '../../../generated/messages/debug.ts';
import { upcase } from '../../../system/bytes.ts';
import type { Program } from '../program/program.ts';
import { type Line, type Module, named, type ProgramSymbol, pathOf, type Scope } from '../program/symbols.ts';
import type { SourcePosition } from '../sources.ts';
import type { View } from '../view.ts';
import type { Operand } from './operand.ts';
import type { PathStep } from './syntax.ts';
import { encode, isScalar } from './types.ts';

/** A scope, and the first frame in which to look for its variables. */
export interface Context {
  readonly scope: Scope;
  readonly level: number;
}

export function pathText(path: readonly PathStep[]): string {
  const stepText = ({ name, invocation, level, line }: PathStep): string =>
    line ? `%LINE ${line}` : `${name ?? level ?? ''}${invocation ? ` ${invocation}` : ''}`;
  return path.map(stepText).join('\\');
}

/** The program's own frames. Their numbers in path names leave out those of the host's libraries. */
export async function activeContexts(program: Program): Promise<Context[]> {
  return (await program.frames()).flatMap((frame, level) => {
    const scope = program.scopeOf(frame);
    return scope ? [{ scope, level }] : [];
  });
}

/** The scopes that a path may mean. */
export async function contextsOf(program: Program, path: readonly PathStep[]): Promise<Context[]> {
  const { modules } = program.symbols;
  const active = await activeContexts(program);
  let contexts: Context[] | undefined;
  for (const { name, invocation = 0, level, line } of path) {
    if (level !== undefined) {
      contexts = active.slice(level, level + 1);
    } else if (name === undefined && line === undefined) {
      contexts = modules.map((scope) => ({ scope, level: 0 }));
    } else {
      const within = (contexts?.map(({ scope }) => scope) ?? modules).flatMap((scope) => scope.family);
      contexts = named(within, name ?? `%LINE ${line}`, (scope) => scope.name).flatMap((scope) => {
        const call = active.filter((each) => each.scope.routine === scope.routine)[invocation];
        return call || invocation === 0 ? [{ scope, level: call?.level ?? 0 }] : [];
      });
    }
  }
  return contexts ?? [];
}

export async function searchList({ program, scopes, currentScope }: View): Promise<Context[]> {
  if (!program) return [];
  if (scopes) return (await Promise.all(scopes.map((path) => contextsOf(program, path)))).flat();
  const { main } = program.symbols;
  return [...(await activeContexts(program)).slice(currentScope), ...(main ? [{ scope: main, level: 0 }] : [])];
}

export async function currentModule(view: View): Promise<Module> {
  const module = (await searchList(view))[0]?.scope.module ?? view.needProgram().symbols.modules[0];
  if (!module) throw DEBUG.NOLOCALS;
  return module;
}

export function findModule({ symbols }: Program, name: string): Module {
  const [module] = named(symbols.modules, name, (each) => each.name);
  if (!module) throw DEBUG.NOSUCHMODU.with(upcase(name));
  return module;
}

export interface Finding {
  readonly symbol: ProgramSymbol;
  readonly level: number;
}

/** `isType` asks for the name of a type, which may be a variable's too. */
export async function findSymbol(
  view: View,
  path: readonly PathStep[],
  name: string,
  isType = false,
): Promise<Finding | undefined> {
  const { program } = view;
  if (!program) return undefined;
  const among = (scopes: readonly Scope[]): ProgramSymbol[] => {
    const symbols = scopes.flatMap((scope) => scope.symbols).filter(({ kind }) => (kind === 'type') === isType);
    return named(symbols, name, ({ shown }) => shown);
  };
  const contexts = path.length > 0 ? await contextsOf(program, path) : await searchList(view);
  for (const { scope, level } of contexts) {
    const outward = path.length === 0 || path[0]?.level !== undefined;
    for (let each: Scope | undefined = scope; each; each = outward ? each.parent : undefined) {
      const [symbol] = among([each]);
      if (symbol) return { symbol, level };
    }
  }
  const outermost = path.length > 0 ? contexts.map(({ scope }) => scope) : program.symbols.modules;
  const global = among(outermost);
  const [symbol, other] = global.length > 0 ? global : among(outermost.flatMap((scope) => scope.family));
  // The members of a Fortran common block are declared in each routine that uses it.
  if (other && !isType && !(other.address && other.address === symbol?.address)) throw DEBUG.NOUNIQUE.with(name);
  return symbol && { symbol, level: path.length > 0 ? (contexts[0]?.level ?? 0) : 0 };
}

/** Finds where a symbol is now. */
export async function operandOf(program: Program, { symbol, level: innermost }: Finding): Promise<Operand> {
  const { scope, kind } = symbol;
  const name = pathOf(symbol);
  const needsFrame = kind === 'data' && symbol.address === undefined && scope.kind !== 'module';
  const isItsCall = (each: Context): boolean => each.level >= innermost && each.scope.routine === scope.routine;
  const level = needsFrame ? (await activeContexts(program)).find(isItsCall)?.level : undefined;
  if (needsFrame && level === undefined) throw DEBUG.SYMNOTACT.with(name);
  const { type, address, value } = await program.gdb.locate(symbol.number, level ?? (kind === 'data' ? 0 : -1));
  const operand = { type, name, level, language: scope.module.language };
  if (kind === 'label' && symbol.address)
    return { ...operand, type: { kind: 'instruction', size: 1 }, address: symbol.address };
  if (address) return { ...operand, address };
  if (!value || !isScalar(type)) throw DEBUG.UNALLOCATED.with(name);
  const bytes = encode(type, type.kind === 'float' ? Number(value) : BigInt(value));
  return { ...operand, bytes, variable: kind === 'data' ? symbol.name : undefined };
}

export async function findLine(view: View, path: readonly PathStep[], number: number): Promise<Line> {
  const program = view.needProgram();
  const [context] = path.length > 0 ? await contextsOf(program, path) : [];
  if (path.length > 0 && !context) throw DEBUG.NOSYMBOL.with(`${pathText(path)}\\%LINE ${number}`);
  const module = context?.scope.module ?? (await currentModule(view));
  const lines = module.lines.filter(({ file, address }) => file === module.file && program.symbols.routineAt(address));
  const line = lines.find((each) => each.number === number);
  if (line) return line;
  const numbers = lines.map((each) => each.number).sort((a, b) => a - b);
  const before = numbers.findLast((each) => each < number);
  const after = numbers.find((each) => each > number);
  throw DEBUG.NOLINE.with(number, before ? `, previous line is ${before}` : '', after ? `, next line is ${after}` : '');
}

/** gfortran does not record statement labels, so a label is sought in the source of the routine. */
export async function findLabel(view: View, path: readonly PathStep[], label: number): Promise<Line> {
  const program = view.needProgram();
  const [context] = path.length > 0 ? await contextsOf(program, path) : await searchList(view);
  const { start = 0, end = Infinity, module } = context?.scope.routine ?? { module: context?.scope.module };
  const lines = module?.lines
    .filter(({ address }) => address >= start && address < end)
    .sort((a, b) => a.number - b.number);
  const [first] = lines ?? [];
  const pattern = module?.language.names.label;
  const source = first && pattern ? view.sources.open(first).lines : [];
  const isLabelled = (text: string, index: number): boolean =>
    index + 1 >= (first?.number ?? 0) && Number(pattern?.exec(text)?.[1]) === label;
  const index = source.findIndex(isLabelled);
  const line = index < 0 ? undefined : lines?.find(({ number }) => number > index);
  if (!line) throw DEBUG.NOSYMBOL.with(`%LABEL ${label}`);
  return line;
}

/** The line that the current scope has reached; before the program has begun, its first. */
export async function currentLine(view: View): Promise<SourcePosition | undefined> {
  const program = view.needProgram();
  const [{ scope, level } = { scope: undefined, level: 0 }] = await searchList(view);
  const frame = (await program.frames())[level];
  const isActive = frame && scope?.routine && program.scopeOf(frame)?.routine === scope.routine;
  const start = scope?.routine?.body ?? scope?.module.lines[0]?.address ?? 0;
  // A caller's PC is just past its call.
  const line = program.lineAt(isActive ? frame.pc - Math.sign(level) : start);
  view.sources.lastCurrent = isActive ? line : undefined;
  return program.state === 'stopped' ? line : undefined;
}
