/** The warnings about what runs, but is unlikely to do what was meant. Each would rather miss a mistake than cry wolf. */
import { type Diagnostic, placeOf } from '../diagnostic.ts';
import type { ProcedureModel } from '../model/procedure.ts';
import { findStringsAsNumbers } from './comparisons.ts';
import { findOpenFiles } from './files.ts';
import { findJumpsIntoBlocks, findUnreachable } from './flow.ts';
import type { Rule, Subject } from './rule.ts';
import { findStaleStatus } from './status.ts';
import { SymbolFacts } from './symbol-facts.ts';
import { findMissingApostrophes, findUnsetSymbols } from './symbols.ts';

/** By code. Each has a row in docs/check.md. */
export const RULES: Record<string, Rule> = {
  UNSET: { summary: 'A symbol is used but never set', find: findUnsetSymbols },
  NUMCOMPARE: { summary: 'Strings are compared as numbers', find: findStringsAsNumbers },
  APOSTROPHE: { summary: 'A symbol lacks an apostrophe, and is not substituted', find: findMissingApostrophes },
  UNREACHABLE: { summary: 'No path leads to a command', find: findUnreachable },
  LEFTOPEN: { summary: 'A file is opened and never closed', find: findOpenFiles },
  STALESTATUS: { summary: '$STATUS is read after another command has changed it', find: findStaleStatus },
  INTOBLOCK: { summary: 'A GOTO leads into an IF block from outside it', find: findJumpsIntoBlocks },
};

export function findWarnings(model: ProcedureModel): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  const symbols = new SymbolFacts(model);
  for (const [code, { find }] of Object.entries(RULES)) {
    const warn: Subject['warn'] = (command, span, message) => {
      const place = placeOf(model.mapOf(command).rangeOf(span));
      diagnostics.push({ ...place, severity: 'warning', kind: 'suspect', code, message });
    };
    find({ model, symbols, warn });
  }
  return diagnostics;
}
