/** Lexical functions about DCL's own state. */

import { formatProtection } from '../../files/protection.ts';
import { always, type Items } from '../../process/information/items.ts';
import type { Process } from '../../process/process.ts';
import { keysOf } from '../../process/prompt/keys.ts';
import { ERROR, WARNING } from '../../system/condition.ts';
import { lazy } from '../../system/lazy.ts';
import type { SymbolScope } from '../../system/symbols.ts';
import { truth } from '../../system/values.ts';
import { item, type Lexicals, lexical } from './lexical.ts';

export const ENVIRONMENT_LEXICALS: Lexicals = {
  F$ENVIRONMENT: lexical(['string'], (process, name) => item(environmentItems(), name)(process)),
  F$MODE: lexical([], ({ shownMode }) => shownMode),
  // With one argument, image verification follows procedure verification.
  F$VERIFY: lexical(['integer?', 'integer?'], ({ verify }, procedure, image = procedure) => {
    const before = verify.procedure;
    if (procedure !== undefined) verify.procedure = (procedure & 1) === 1;
    if (image !== undefined) verify.image = (image & 1) === 1;
    return before ? 1 : 0;
  }),
};

/** Each answer that is a setting has the form that its SET command takes, so that a procedure can put it back. */
const environmentItems = lazy(
  (): Items<Process> => ({
    ...always({ DISIMAGE: 'FALSE', MAX_DEPTH: 32, PROMPT_CONTROL: 'TRUE' }),
    CAPTIVE: ({ isCaptive }) => truth(isCaptive),
    RESTRICTED: ({ isCaptive }) => truth(isCaptive),
    CONTROL: (process) => controlKeys(process, true),
    NOCONTROL: (process) => controlKeys(process, false),
    DEFAULT: ({ files }) => files.defaultText,
    DEPTH: ({ symbols, baseDepth }) => symbols.depth - baseDepth,
    INTERACTIVE: ({ shownMode }) => truth(shownMode === 'INTERACTIVE'),
    KEY_STATE: (process) => keysOf(process).state,
    MESSAGE: ({ messageParts }) =>
      Object.entries(messageParts)
        .map(([part, isOn]) => `/${negatable(part.toUpperCase(), isOn)}`)
        .join(''),
    ON_CONTROL_Y: ({ cli }) => truth(cli.level.onControlY !== undefined),
    ON_SEVERITY: onSeverity,
    OUTPUT_RATE: ({ mode }) => (mode === 'BATCH' ? '00:01:00.00' : ''),
    PROCEDURE: ({ cli }) => cli.level.procedureName,
    PROMPT: ({ prompt }) => prompt,
    PROTECTION: ({ files }) => formatProtection(files.defaultProtection),
    SYMBOL_SCOPE: ({ symbols }) => scope(symbols.scope('general')),
    VERB_SCOPE: ({ symbols }) => scope(symbols.scope('verb')),
    VERIFY_IMAGE: ({ verify }) => truth(verify.image),
    VERIFY_PREFIX: ({ verify }) => verify.prefix,
    VERIFY_PROCEDURE: ({ verify }) => truth(verify.procedure),
  }),
);

function negatable(word: string, isOn: boolean): string {
  return isOn ? word : `NO${word}`;
}

function controlKeys({ interrupts }: Process, state: boolean): string {
  return [interrupts.controlT === state && 'T', interrupts.controlY === state && 'Y'].filter(Boolean).join(',');
}

function onSeverity({ cli: { level }, symbols }: Process): string {
  if (!level.checksStatus || symbols.depth === 0) return 'NONE';
  return { [WARNING]: 'WARNING', [ERROR]: 'ERROR' }[level.onSeverity] ?? 'SEVERE';
}

function scope({ local, global }: SymbolScope): string {
  return `${negatable('LOCAL', local)},${negatable('GLOBAL', global)}`;
}
