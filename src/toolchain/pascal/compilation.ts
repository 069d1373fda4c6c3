/** One unit's way from its sources to C, which both PASCAL and `dcl --check` take. */
import { DISK, hostDirectory } from '../../files/names/spec.ts';
import { PASCAL } from '../../generated/messages/pascal.ts';
import type { Process } from '../../process/process.ts';
import type { TextLibrary } from '../../rms/library.ts';
import { ERROR, WARNING } from '../../system/condition.ts';
import { MAXIMUM_TEXT } from '../../utility/whole-files.ts';
import type { Diagnostic } from '../compile/diagnostics.ts';
import { findIncluded, findModule, pathOf, readIncluded, type Source } from '../compile/source.ts';
import { Environments, encodeEnvironment } from './environment/environments.ts';
import { statusDeclarations } from './environment/system.ts';
import { Fault } from './fault.ts';
import { Tokens } from './parse/lexer.ts';
import { parseUnit } from './parse/parser.ts';
import type { CompilationUnit } from './parse/syntax.ts';
import { findAttribute, wordIn } from './translate/denoters.ts';
import { type Settings, Translator } from './translate/translator.ts';
import { UnitTranslator } from './translate/unit.ts';

const MAXIMUM_NESTING = 20;
const MAXIMUM_INCLUDES = 10_000;

export interface Request {
  readonly process: Process;
  readonly settings: Settings;
  /** Where included files are looked for, after the default directory. */
  readonly folders: readonly string[];
  /** Gives the libraries to search for `%INCLUDE 'name(module)'`, where the name may be empty. */
  libraries(name: string): readonly TextLibrary[];
  /** What /ENVIRONMENT or /NOENVIRONMENT says. */
  readonly wantsEnvironment?: boolean;
}

export class Compilation {
  readonly included: Source[] = [];
  readonly translator: Translator;
  name = '';
  ident = '01';
  code = '';
  /** The contents of the environment file, and the name that the ENVIRONMENT attribute gives it. */
  environment: { readonly text: string; readonly spec: string | undefined } | undefined;
  private readonly tokens = new Tokens((spec, includer, depth) => this.include(spec, includer, depth));
  private includedSize = 0;

  constructor(
    private readonly request: Request,
    sources: readonly Source[],
  ) {
    this.translator = new Translator(this.tokens, request.settings);
    this.translator.guard(0, () => {
      for (const source of sources) this.tokens.read(source);
      try {
        this.translate(parseUnit(this.tokens));
      } catch (thrown) {
        throw thrown instanceof RangeError ? new Fault('NESTOODEE', 'The source is nested too deeply') : thrown;
      }
    });
  }

  diagnostics(limit = Number.POSITIVE_INFINITY): Diagnostic[] {
    const { tokens } = this;
    const distinct = new Map(this.translator.faults.map((fault) => [`${fault.at} ${fault.text}`, fault]));
    return [...distinct.values()].slice(0, limit).map(({ ident, text, isWarning, at = 0 }) => {
      const { source, line = 0, offset = 0 } = tokens.all[tokens.indexAt(at)] ?? {};
      const before = source?.text.slice(source.text.lastIndexOf('\n', offset) + 1, offset) ?? '';
      const column = [...before].reduce((width, each) => (each === '\t' ? (width | 7) + 1 : width + 1), 0) + 1;
      return {
        severity: isWarning ? WARNING : ERROR,
        ident,
        text,
        path: source ? pathOf(source) : '',
        line,
        column,
        notes: [],
      };
    });
  }

  private translate(unit: CompilationUnit): void {
    const { translator, request } = this;
    const translation = new UnitTranslator(translator, new Environments(request.process));
    const argumentOf = (name: string): string | undefined => {
      const [first] = findAttribute(unit.attributes, name)?.args ?? [];
      return first && wordIn(translator, first);
    };
    const isShared = request.wantsEnvironment ?? !!findAttribute(unit.attributes, 'ENVIRONMENT');
    const spec = argumentOf('ENVIRONMENT');
    this.name = unit.name.name;
    this.ident = argumentOf('IDENT') ?? this.ident;
    this.code = translation.translate(unit, isShared);
    if (isShared && translator.faults.every(({ isWarning }) => isWarning))
      this.environment = {
        text: encodeEnvironment(this.tokens, unit, translation.inherited, translator.settings),
        spec,
      };
  }

  private include(spec: string, includer: Source, depth: number): Source | undefined {
    const source = this.find(spec, includer);
    if (!source) return undefined;
    this.included.push(source);
    this.includedSize += source.text.length;
    if (depth > MAXIMUM_NESTING) throw PASCAL.INCNESDEP.with(source.name, MAXIMUM_NESTING);
    if (this.includedSize > MAXIMUM_TEXT || this.included.length > MAXIMUM_INCLUDES)
      throw PASCAL.TOOMUCH.with(source.name);
    return source;
  }

  private find(spec: string, includer: Source): Source | undefined {
    const { process, folders, libraries } = this.request;
    const [, library = '', module] = /^(.*)\(\s*([\w$]+)\s*\)$/.exec(spec) ?? [];
    if (module) return findModule(libraries(library), module);
    const places = [...folders, ...[includer.entry?.folder.path ?? []].flat()].map((folder) => ({
      device: DISK,
      directory: hostDirectory(folder),
      type: 'PAS',
    }));
    for (const place of ['.PAS', ...places]) {
      const entry = findIncluded(process, spec, { default: place });
      if (entry) return readIncluded(entry);
    }
    const text = statusDeclarations(spec);
    return text === undefined
      ? undefined
      : { name: spec, text: `${this.tokens.text.endsWith('CONST ') ? '' : 'CONST'}\n${text}`, isClean: false };
  }
}
