/**
 * Makes a unit ready for gcc. Most units need no more than their include lines followed, and gcc reads them directly.
 * One that has DEC's own constructs is preprocessed, parsed and translated first. Some of those can hide in macros, and
 * come to light only when gcc refuses them.
 */

import { readFileSync } from 'node:fs';
import { SectionFlag } from '../../image/elf/format.ts';
import type { Elf } from '../../image/elf/reader.ts';
import type { ObjectChanges, SectionChange } from '../../image/elf/writer.ts';
import { type ModuleHeader, moduleNameOf } from '../../image/module.ts';
import type { Scratch } from '../../process/host/scratch.ts';
import { runTool } from '../../process/host/tools.ts';
import { upcase } from '../../system/bytes.ts';
import { type Diagnostic, isMild } from '../compile/diagnostics.ts';
import { pathOf, type Sources } from '../compile/source.ts';
import type { Unit } from '../compile/unit.ts';
import type { Job } from '../gnu/language.ts';
import { commonOptions } from '../gnu/options.ts';
import { parseDiagnostics } from '../gnu/report.ts';
import { findLongPair, qualifierAdvice, targetAdvice } from './advice.ts';
import { conflictsIn } from './conflicts.ts';
import { C_KINDS, regrade } from './diagnostics.ts';
import { IncludeTree } from './includes.ts';
import { checkOptions, dialectOptions, hasVaxKeywords, isVaxC, macroOptions } from './options.ts';
import { hiddenMacros, predefinedMacros } from './predefined.ts';
import type { Settings } from './translate/pragmas.ts';
import type { Translated } from './translate/translate.ts';

/** gcc's words for what translation may mend. */
const TRANSLATABLE =
  /but 'FILE' was expected|^(lvalue required|static declaration of|invalid storage class for function|address of register|invalid initializer|flexible array member)/;

/** VAX C let a program change its string constants. */
function writableLiterals({ sections }: Elf): Map<number, SectionChange> {
  const literals = sections.filter(({ name }) => /^\.rodata($|\.str)/.test(name));
  return new Map(
    literals.map(({ index }) => [index, { name: '.data.literals', flags: SectionFlag.ALLOC | SectionFlag.WRITE }]),
  );
}

export class Preparation {
  private readonly tree: IncludeTree;
  private readonly options: string[];
  private readonly input: string[];
  /** The names whose declarations in the host's headers conflict with the program's. */
  private readonly hidden = new Set<string>();
  private isThorough = false;

  constructor(
    private readonly language: 'C' | 'C++',
    private readonly unit: Unit,
    private readonly sources: Sources,
    private readonly scratch: Scratch,
  ) {
    const dialect = {
      isCxx: language === 'C++',
      isVaxC: isVaxC(unit),
      hasVaxKeywords: hasVaxKeywords(unit),
      hiddenMacros: hiddenMacros(unit),
    };
    this.tree = new IncludeTree(unit, sources, scratch, dialect);
    this.options = dialectOptions(unit, language === 'C');
    const files = this.tree.prepare();
    this.input = [
      ...predefinedMacros(unit, language, dialect.isVaxC),
      ...[...this.tree.macros].map(([macro, text]) => `-D${macro}=${text}`),
      ...macroOptions(unit),
      ...['-x', language === 'C' ? 'c' : 'c++', ...files],
    ];
  }

  async start(): Promise<Job> {
    const { unit, tree } = this;
    this.options.push(...(await checkOptions(unit)));
    const { member_alignment, extern_model } = this.settings;
    const isAsked = member_alignment !== '' || extern_model === 'globalvalue';
    const needsTranslation = isAsked || tree.files.some(({ text }) => text.needsTranslation);
    return needsTranslation && !unit.isPreprocessing ? this.translatedJob() : this.directJob();
  }

  private get settings(): Settings {
    const { unit } = this;
    return {
      names: 'uppercase',
      extern_model: unit.has('EXTERN_MODEL.GLOBALVALUE') ? 'globalvalue' : 'relaxed_refdef',
      extern_prefix: '',
      message: {},
      member_alignment: unit.flag('MEMBER_ALIGNMENT') === false ? '1' : '',
    };
  }

  private directJob(): Job {
    const { unit } = this;
    return {
      args: [...this.options, ...this.input],
      header: this.header(),
      included: this.tree.included,
      diagnostics: this.advice(),
      regrade: (diagnostic) => regrade(unit, diagnostic),
      remarks: (diagnostics) => this.remarksOn(diagnostics),
      remedy: (diagnostics) => this.remedy(diagnostics),
      changes: (object) => this.changes(object),
    };
  }

  private async translatedJob(): Promise<Job> {
    const { unit, scratch, language, settings, hidden, isThorough } = this;
    const direct = this.directJob();
    const path = scratch.path('i');
    const [{ succeeded, errors }, { translate }] = await Promise.all([
      runTool(unit.process, language === 'C' ? 'gcc' : 'g++', [
        '-E',
        '-o',
        path,
        ...commonOptions(unit),
        ...direct.args,
      ]),
      import('./translate/translate.ts'),
    ]);
    const early = [...this.advice(), ...parseDiagnostics(errors, C_KINDS)];
    if (!succeeded) return { ...direct, ...(!early.every(isMild) && { diagnostics: early }), remedy: () => undefined };
    const translated = translate(readFileSync(path, 'latin1'), { language, settings, hidden, isThorough });
    const { keptNames, pragmas, options, text } = translated;
    return {
      ...direct,
      args: [
        ...this.options,
        ...options,
        ...this.input.filter((option) => option.startsWith('-ffile-prefix-map=')),
        ...['-x', language === 'C' ? 'cpp-output' : 'c++-cpp-output', scratch.writeAt(path, text)],
      ],
      header: { ...direct.header, ...(keptNames.length > 0 && { keptNames }) },
      diagnostics: [...early, ...translated.diagnostics],
      regrade: (diagnostic) => regrade(unit, diagnostic, pragmas.actionFor(diagnostic)),
      changes: (object) => this.changes(object, translated),
    };
  }

  private remedy(diagnostics: readonly Diagnostic[]): Promise<Job> | undefined {
    const mayHelp =
      this.language === 'C' && !this.isThorough && diagnostics.some(({ text }) => TRANSLATABLE.test(text));
    this.isThorough ||= mayHelp;
    return this.hideConflicts(diagnostics) || mayHelp ? this.translatedJob() : undefined;
  }

  /** False if there are no new ones. */
  private hideConflicts(diagnostics: readonly Diagnostic[]): boolean {
    const { hidden } = this;
    const before = hidden.size;
    const own = new Set(this.tree.files.map(({ source }) => pathOf(source)));
    for (const name of conflictsIn(diagnostics, (path) => own.has(path))) hidden.add(name);
    return hidden.size > before;
  }

  private header(): ModuleHeader {
    const { unit, language, tree } = this;
    const [first] = this.sources;
    const own = tree.files.filter(({ source }) => this.sources.includes(source)).map(({ text }) => text);
    const { name = moduleNameOf(first.entry ? pathOf(first) : 'MAIN'), ident = 'V1.0' } = own[0]?.module ?? {};
    const macros = [...unit.values('DEFINE'), ...tree.files.flatMap(({ text }) => text.macros)];
    return {
      name: upcase(name),
      source: moduleNameOf(pathOf(first)),
      ident,
      language,
      keepsCase: unit.has('NAMES.AS_IS') || language === 'C++',
      hasPosixExit: unit.has('MAIN.POSIX_EXIT') || macros.some((text) => /^_POSIX_EXIT\b/.test(text)),
      hasVoidMain: own.some(({ hasVoidMain }) => hasVoidMain),
    };
  }

  private advice(): Diagnostic[] {
    const advice = qualifierAdvice(this.unit);
    for (const { source, text } of this.unit.target.name === 'HOST' ? this.tree.files : []) {
      const pair = text.text.includes('[2]') ? findLongPair(text.tokens) : undefined;
      if (!pair) continue;
      const lines = text.text.slice(0, pair.start).split('\n');
      const place = { path: pathOf(source), line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
      return [...advice, targetAdvice(`The array "${pair.text}" of two longs is passed as a quadword`, place)];
    }
    return advice;
  }

  private remarksOn(diagnostics: readonly Diagnostic[]): Diagnostic[] {
    if (this.unit.target.name !== 'HOST' || diagnostics.some(({ ident }) => ident === 'NEEDTARGET')) return [];
    const cast = diagnostics.find(({ text }) => text.startsWith('cast from pointer to integer of different size'));
    return cast ? [targetAdvice('An address is kept in an int', cast)] : [];
  }

  private changes(object: Elf, translated?: Translated): ObjectChanges {
    const { unit } = this;
    const names = new Map<number, string>();
    for (const { index, name } of translated?.prefixed.size ? object.globals() : []) {
      const prefixed = translated?.prefixed.get(name);
      if (prefixed) names.set(index, prefixed);
    }
    const areLiteralsWritable = unit.flag('ASSUME.WRITABLE_STRING_LITERALS') ?? isVaxC(unit);
    return { names, ...(areLiteralsWritable && { sections: writableLiterals(object) }) };
  }
}
