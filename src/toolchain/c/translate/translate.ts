/** Turns a preprocessed unit of DEC C or VAX C into C that gcc takes, with every line where it was. */

import { upcase } from '../../../system/bytes.ts';
import { ERROR } from '../../../system/condition.ts';
import type { Diagnostic } from '../../compile/diagnostics.ts';
import { OLD_DEFINITIONS } from '../conflicts.ts';
import { type Declaration, type Node, type Routine, walk } from '../syntax/tree.ts';
import { ArgumentCounts } from './argument-counts.ts';
import {
  dropRegister,
  translateLateStatics,
  translateMarkers,
  translateStreamResult,
  translateVariant,
} from './declarations.ts';
import { translateExpression } from './expressions.ts';
import { GlobalValues } from './global-values.ts';
import { Pragmas, type Settings } from './pragmas.ts';
import { Program } from './program.ts';
import { translateVarargs } from './varargs.ts';

/** src/services/syslib/services/lib/initialize.c calls the routines whose addresses are in this section. */
const IN_INITIALIZERS = ' __attribute__((section("lib_initialize"), used, aligned(sizeof(void *))))';

export interface Translated {
  readonly text: string;
  readonly options: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
  readonly pragmas: Pragmas;
  /** The global names that keep their case, as the object is to have them. */
  readonly keptNames: readonly string[];
  /** Those that `#pragma extern_prefix` changes. */
  readonly prefixed: ReadonlyMap<string, string>;
}

export interface Request {
  readonly language: 'C' | 'C++';
  /** What the command line says. */
  readonly settings: Settings;
  /** What conflicts.ts has found. */
  readonly hidden: ReadonlySet<string>;
  /** Whether every routine is to be parsed. */
  readonly isThorough: boolean;
}

export function translate(text: string, request: Request): Translated {
  const { settings, hidden } = request;
  return new Translator(new Program(text, hidden), settings, new Set(hidden)).run(request);
}

class Translator {
  private readonly pragmas: Pragmas;
  private readonly values: GlobalValues;
  private readonly keptNames = new Set<string>();
  private readonly prefixed = new Map<string, string>();

  constructor(
    private readonly program: Program,
    settings: Settings,
    private readonly hidden: Set<string>,
  ) {
    this.pragmas = new Pragmas(program, settings);
    this.values = new GlobalValues(program);
  }

  run({ language, isThorough }: Request): Translated {
    const { program, pragmas, prefixed } = this;
    for (const token of program.tokens) {
      if (/^variant_(struct|union)$/.test(token.text))
        program.edits.replace(token, token.text.slice('variant_'.length));
    }
    try {
      if (language === 'C') this.translateC(program.parse(isThorough));
      else this.translateCxx();
    } catch (thrown) {
      if (!(thrown instanceof RangeError)) throw thrown;
      program.report(program.token(0).start, ERROR, 'TOONESTED', 'The source is nested too deeply to be translated');
    }
    program.hide(this.hidden);
    const text = `${program.edits}\n${program.ending.join(' ')}\n`;
    const { diagnostics } = program;
    return { text, options: [...program.options], diagnostics, pragmas, keptNames: [...this.keptNames], prefixed };
  }

  private translateCxx(): void {
    const { program, values } = this;
    for (const [at, token] of program.tokens.entries()) {
      const mayBeValue = token.text === 'globalvalue' || (token.text === 'extern' && this.isUnderValueModel(at));
      const declaration = mayBeValue ? program.declarationAt(at) : undefined;
      if (declaration && this.isGlobalValue(declaration, true)) values.declare(declaration);
    }
    values.replaceUses();
  }

  private translateC(tree: readonly Node[]): void {
    const { program, values } = this;
    const { tokens, shape } = program;
    const selected = new Set(tokens.filter((_, at) => shape[at - 1] === '.').map(({ text }) => text));
    const replaced = new Set<Node>();
    walk(tree, (node, top) => {
      if (node.kind === 'structure') translateMarkers(program, node);
      if (node.kind === 'member') translateVariant(program, node, selected);
      if (node.kind !== 'declaration' && node.kind !== 'routine') return;
      if (node === top || program.keyword(node.specifiers, 'extern')) this.noteExternals(node);
      translateStreamResult(program, node);
      if (node.kind === 'routine') {
        for (const parameter of node.declarators[0].parameters?.list ?? []) dropRegister(program, parameter);
      } else if (this.isGlobalValue(node, node === top)) {
        values.declare(node);
        replaced.add(node);
      } else dropRegister(program, node);
    });
    values.replaceUses();
    translateLateStatics(program, tree);
    const counts = new ArgumentCounts(program, tree);
    const { names } = values;
    walk(
      tree.filter((node) => !replaced.has(node)),
      (node, top) => {
        counts.translate(node, top);
        if (node.kind === 'routine') this.translateRoutine(node);
        else translateExpression(program, node, names);
      },
    );
  }

  /** VAX C's `main_program` makes a routine of any name the one that the image starts in. */
  private translateRoutine(routine: Routine): void {
    const { program } = this;
    const [declarator] = routine.declarators;
    const name = program.nameOf(declarator);
    translateVarargs(program, routine);
    const isOld = declarator.parameters?.list.every(({ specifiers }) => !specifiers.hasType);
    if (isOld && this.hidden.has(OLD_DEFINITIONS) && program.names.system.has(name)) this.hidden.add(name);
    if (program.shape[declarator.end] !== 'M') return;
    program.edits.replace(program.token(declarator.end), '');
    if (name !== 'main') program.ending.push(`extern __typeof__(${name}) main __attribute__((alias("${name}")));`);
  }

  private isUnderValueModel(at: number): boolean {
    return this.pragmas.at(this.program.token(at).start).extern_model === 'globalvalue';
  }

  private isGlobalValue({ specifiers, declarators, start }: Declaration, isAtFileLevel: boolean): boolean {
    const has = (word: string): boolean => this.program.keyword(specifiers, word) !== undefined;
    if (has('globalvalue')) return true;
    const isExternal = has('extern') || (isAtFileLevel && !has('static') && !has('typedef'));
    const isData = declarators.length > 0 && declarators.every(({ parameters }) => !parameters);
    return isExternal && isData && this.isUnderValueModel(start);
  }

  private noteExternals({ specifiers, declarators, start }: Declaration | Routine): void {
    const { program } = this;
    if (program.keyword(specifiers, 'static') || program.keyword(specifiers, 'typedef')) return;
    const { names, extern_prefix, extern_model, psect } = this.pragmas.at(program.token(start).start);
    // VAX C names the section in braces after `globaldef`.
    const words = program.tokens.slice(start, declarators[0]?.start ?? start).map(({ text }) => text);
    const isInitializer = [psect, ...words].some((text) => upcase(text ?? '') === '"LIB$INITIALIZE"');
    for (const declarator of declarators) {
      const name = program.nameOf(declarator);
      // The C library's routines have no prefix here.
      const prefix = /^decc\$$/i.test(extern_prefix) || name === 'main' ? '' : extern_prefix;
      if (prefix) this.prefixed.set(name, prefix + name);
      if (names === 'as_is') this.keptNames.add(prefix + name);
      if (isInitializer && program.tokens[declarator.end]?.text === '=') {
        program.edits.addAfter(program.token(declarator.end - 1), IN_INITIALIZERS);
      } else if (extern_model === 'strict_refdef' && !declarator.parameters) {
        program.edits.addAfter(program.token(declarator.end - 1), ' __attribute__((nocommon))');
      }
    }
  }
}
