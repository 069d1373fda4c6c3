/** The directives, apart from the conditional ones. */
import { upcase } from '../../../system/bytes.ts';
import { Fault, type Ident } from '../faults.ts';
import { parse } from '../parse/parse.ts';
import type { Assembler } from './assembler.ts';
import { test } from './conditions.ts';
import { addressingMode } from './instructions.ts';
import { bind, defineMacro, substitute, textOf } from './macros.ts';
import type { Entry } from './module.ts';
import { maskOf, type Scope } from './scope.ts';
import { STORAGE } from './storage.ts';
import { constantOf, type MacroSymbol } from './terms.ts';

export type Directive = (rest: string, assembler: Assembler) => void;

const LONGEST_NAME = 31;
const R2_TO_R11 = 0xffc;
/** AP and FP. */
const RESERVED_IN_MASK = 0x3000;
const OPTIONS =
  /^(ABSOLUTE|AMA|DEBUG|DBG|GLOBAL|GBL|LOCAL_BLOCK|LSB|SUPPRESSION|SUP|TRACEBACK|TBK|TRUNCATION|FPT|VECTOR|FLAGGING|OVERFLOW|QUADWORD|PEEPHOLE|SCHEDULE)$/;

function namesIn(text: string): string[] {
  return parse('Arguments', text).flatMap((argument) => upcase(argument.text) || []);
}

/** A symbol's name, and what follows its comma. */
function leadingName(text: string): [string, string] {
  const [argument, rest] = parse('LeadingArgument', text);
  if (!/^[\w$.]+$/.test(argument.text)) throw new Fault('DIRSYNX');
  return [upcase(argument.text), rest];
}

function firstText(rest: string): string {
  const [text] = parse('Text', rest);
  if (typeof text !== 'string') throw new Fault('DIRSYNX');
  return text;
}

function marking(mark: Partial<MacroSymbol>): Directive {
  return (rest, { scope }) => {
    for (const name of namesIn(rest)) Object.assign(scope.symbol(name), mark);
  };
}

export function setOptions(names: readonly string[], isOn: boolean, scope: Scope): void {
  for (const name of names) {
    if (!OPTIONS.test(name)) throw new Fault('NOTENABOPT', name);
    if (name === 'GLOBAL' || name === 'GBL') scope.assumesExternal = isOn;
    if (name !== 'LOCAL_BLOCK' && name !== 'LSB') continue;
    scope.holdsBlock = false;
    if (isOn) scope.startBlock();
    scope.holdsBlock = isOn;
  }
}

function addEntry(scope: Scope, entry: Omit<Entry, 'place'>): void {
  scope.psect.entries.set(scope.psect.location, { ...entry, place: scope.place });
  if (entry.linkage === 'call') scope.store(2, entry.preserved);
}

const entry: Directive = (rest, { scope }) => {
  const [name, mask] = leadingName(rest);
  const preserved = /^\s*(;|$)/.test(mask) ? { offset: 0 } : scope.term(mask);
  for (const earlier of scope.psect.labels.get(scope.psect.location) ?? []) earlier.endsData = !earlier.isGlobal;
  scope.defineLabel({ name, isGlobal: true });
  addEntry(scope, { linkage: 'call', preserved });
  if ((constantOf(preserved) ?? 0) & RESERVED_IN_MASK) throw new Fault('ILLMASKBITS');
};

/** Alpha's entry points say what they change, and keep the rest. */
function declaredEntry(linkage: Entry['linkage'], kept: number, keywords: string): Directive {
  const macro = { formals: keywords.split(' ').map((name) => ({ name })), expand: () => [] };
  return (rest, { scope }) => {
    const given = bind(macro, parse('Arguments', rest), scope, () => '');
    const mask = (keyword: string): number => maskOf(namesIn(given.get(keyword) ?? ''));
    const label = given.get('LABEL');
    if (label) scope.defineLabel({ name: upcase(label), isGlobal: true });
    addEntry(scope, { linkage, preserved: { offset: (kept & ~mask('OUTPUT') & ~mask('SCRATCH')) | mask('PRESERVE') } });
  };
}

function generated(ident: Ident): Directive {
  return (rest, { scope }) => {
    const [, expression = '', comment = ''] = /^([^;]*);?(.*)$/s.exec(rest) ?? [];
    const value = /^\s*["/]/.test(expression) || !expression.trim() ? expression : scope.number(scope.term(expression));
    scope.warn(new Fault(ident, `${value || ''} ${comment.trim().replace(/;$/, '')}`.trim()));
  };
}

function* repeated(body: readonly string[], count: number): Generator<string> {
  for (let done = 0; done < count; done++) yield* body;
}

function indefinite(split: (rest: string, scope: Scope) => string[]): Directive {
  return (rest, assembler) => {
    const body = assembler.collectBody();
    const [name, list] = leadingName(rest);
    const values = split(list, assembler.scope);
    function* lines(): Generator<string> {
      for (const value of values) for (const line of body) yield substitute(line, new Map([[name, value]]));
    }
    assembler.expand(lines());
  };
}

function listItems(rest: string, scope: Scope): string[] {
  const outer = parse('Arguments', rest);
  const items = outer.length === 1 && !outer[0]?.isValue ? parse('Arguments', outer[0]?.text ?? '') : outer;
  return items.map((item) => (item.keyword ? `${item.keyword}=` : '') + textOf(item, scope));
}

function measuring(measure: (rest: string, assembler: Assembler) => number): Directive {
  return (text, assembler) => {
    const [name, rest] = leadingName(text);
    assembler.scope.assign(name, { offset: measure(rest, assembler) });
  };
}

const TABLE: Record<string, Directive> = {
  ...STORAGE,
  TITLE: (rest, { scope }) => {
    scope.module.title = upcase(/[\w$.]+/.exec(rest)?.[0] ?? '.MAIN.').slice(0, LONGEST_NAME);
  },
  IDENT: (rest, { scope }) => {
    scope.module.ident = firstText(rest).slice(0, LONGEST_NAME);
  },
  END: (rest, assembler) => {
    const { scope } = assembler;
    assembler.stop();
    const [address] = parse('Data', rest);
    if (address) scope.module.start = { address: scope.evaluate(address.value), place: scope.place };
  },

  'GLOBAL GLOBL': marking({ isGlobal: true }),
  'EXTERNAL EXTRN': marking({ isExternal: true }),
  WEAK: marking({ isGlobal: true, isWeak: true }),
  'ENABLE ENABL': (rest, { scope }) => setOptions(namesIn(rest), true, scope),
  'DISABLE DSABL': (rest, { scope }) => setOptions(namesIn(rest), false, scope),

  ENTRY: entry,
  CALL_ENTRY: declaredEntry('call', R2_TO_R11, 'MAX_ARGS HOME_ARGS QUAD_ARGS INPUT OUTPUT SCRATCH PRESERVE LABEL'),
  JSB_ENTRY: declaredEntry('jsb', R2_TO_R11, 'INPUT OUTPUT SCRATCH PRESERVE'),
  JSB32_ENTRY: declaredEntry('jsb', 0, 'INPUT OUTPUT SCRATCH PRESERVE'),
  TRANSFER: (rest, { scope }) => void scope.module.universals.push(leadingName(rest)[0]),
  MASK: (_rest, { scope }) => addEntry(scope, { linkage: 'call', preserved: { offset: R2_TO_R11 } }),

  MACRO: (rest, assembler) => void assembler.macros.set(...defineMacro(rest, assembler.collectBody())),
  'ENDM ENDR': () => {
    throw new Fault('NOTINMACRO');
  },
  MEXIT: (_rest, assembler) => assembler.leaveExpansion(),
  MDELETE: (rest, { macros }) => {
    for (const name of namesIn(rest)) macros.delete(name);
  },
  MCALL: (rest, assembler) => {
    for (const name of namesIn(rest)) if (!assembler.findMacro(name)) throw new Fault('UNRECSTMT', name);
  },
  LIBRARY: (rest, { libraries }) => libraries.add(firstText(rest)),
  'REPEAT REPT': (rest, assembler) => {
    const body = assembler.collectBody();
    assembler.expand(repeated(body, assembler.scope.absolute(assembler.scope.term(rest))));
  },
  IRP: indefinite(listItems),
  IRPC: indefinite((rest) => [...parse('LeadingArgument', rest)[0].text]),
  IIF: (rest, assembler) => {
    const [holds, statement] = test(rest, assembler.scope);
    if (holds) assembler.takeStatement(statement);
  },
  NARG: measuring((_rest, assembler) => assembler.argumentCount),
  NCHR: measuring((rest) => parse('LeadingArgument', rest)[0].text.length),
  NTYPE: measuring((rest, { scope }) => {
    const [operand] = parse('Operands', rest);
    return operand ? addressingMode(operand, scope) : 0;
  }),

  ERROR: generated('GENERR'),
  WARN: generated('GENWRN'),
  PRINT: generated('GENPRINT'),

  // These shape VMS's listing, or advise its compiler.
  'SUBTITLE SBTTL PAGE LIST NLIST SHOW NOSHOW CROSS NOCROSS DEBUG DEFAULT LINK': () => {},
  'BRANCH_LIKELY BRANCH_UNLIKELY PRESERVE NOPRESERVE SET_REGISTERS SYMBOL_ALIGNMENT GLOBAL_LABEL': () => {},
};

export const DIRECTIVES = new Map<string, Directive>(
  Object.entries(TABLE).flatMap(([names, directive]) =>
    names.split(' ').map((name) => [`.${name}`, directive] as const),
  ),
);
