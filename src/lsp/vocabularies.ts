/** What the server knows of the languages besides DCL, by file type. Their diagnostics come from check/languages.ts. */
import { SymbolKind } from 'vscode-languageserver';
import { BUILT_IN_TYPES } from '../cld/definition.ts';
import { PRIMARIES } from '../rms/fdl/attributes.ts';
import { FUNCTIONS } from '../toolchain/mms/functions.ts';
import { BUILTINS } from '../tpu/builtins/index.ts';

export interface Vocabulary {
  /** Matches a line that defines something, up to the end of its name. It needs no parse, so half-typed text has an outline. */
  readonly definition: RegExp;
  readonly kind: SymbolKind;
  /** The last line of a definition. Left out, each reaches to the next. */
  readonly end?: RegExp;
  /** Whether a definition's name stands for it elsewhere in the file. */
  readonly hasReferences: boolean;
  readonly words: readonly string[];
}

const split = (words: string): string[] => words.split(/\s+/);

const DESCRIPTIONS: Vocabulary = {
  definition: /^([^\s!#.=][^\s=,]*)(?=\s*[+?|~]?=|[^!#=]*\s::?(?:\s|$))/,
  kind: SymbolKind.Function,
  hasReferences: true,
  words: [
    ...split(`IF IFDEF IFNDEF ELSIF ELSE ENDIF INCLUDE FIRST LAST DEFAULT SILENT IGNORE PHONY SUFFIXES SUFFIXES_AFTER
      SUFFIXES_BEFORE SUFFIXES_DELETE MMS$TARGET MMS$TARGET_NAME MMS$SOURCE MMS$SOURCE_LIST MMS$CHANGED_LIST
      MMS$ARCH_NAME MMSQUALIFIERS MMSDESCRIPTION_FILE CFLAGS FFLAGS LINKFLAGS LIBRFLAGS`),
    ...Object.keys(FUNCTIONS),
  ],
};

export const VOCABULARIES: Record<string, Vocabulary> = {
  CLD: {
    definition: /^\s*DEFINE\s+(?:VERB|SYNTAX|TYPE)\s+([\w$]+)/i,
    kind: SymbolKind.Class,
    hasReferences: true,
    words: [
      ...split(`DEFINE VERB SYNTAX TYPE MODULE IDENT IMAGE ROUTINE SYNONYM PARAMETER QUALIFIER KEYWORD DISALLOW ANY2
        NOPARAMETERS NOQUALIFIERS NODISALLOWS LABEL PROMPT VALUE DEFAULT BATCH NEGATABLE NONNEGATABLE PLACEMENT GLOBAL
        LOCAL POSITIONAL REQUIRED LIST CONCATENATE NOCONCATENATE`),
      ...BUILT_IN_TYPES,
    ],
  },
  FDL: {
    definition: new RegExp(`^((?:${Object.keys(PRIMARIES).join('|')})\\b(?:\\s+\\d+)?)`, 'i'),
    kind: SymbolKind.Struct,
    hasReferences: false,
    words: Object.entries(PRIMARIES).flatMap(([primary, secondaries]) => [primary, ...Object.keys(secondaries)]),
  },
  MMK: DESCRIPTIONS,
  MMS: DESCRIPTIONS,
  MSG: {
    definition: /^\s*([\w$]+)(?=\s*[/<"])/,
    kind: SymbolKind.Constant,
    end: /^/,
    hasReferences: true,
    words: split(`FACILITY SEVERITY BASE LITERAL IDENT TITLE PAGE END PREFIX SYSTEM SHARED FAO_COUNT IDENTIFICATION
      USER_VALUE SUCCESS INFORMATIONAL WARNING ERROR SEVERE FATAL`),
  },
  OPT: {
    definition: /^\s*CLUSTER\s*=\s*([\w$]+)/i,
    kind: SymbolKind.Module,
    end: /[^-\s]\s*$/,
    hasReferences: true,
    words: split(`CASE_SENSITIVE CLUSTER COLLECT GSMATCH IDENTIFICATION NAME PSECT_ATTRIBUTE STACK SYMBOL SYMBOL_VECTOR
      UNIVERSAL INCLUDE LIBRARY SELECTIVE_SEARCH SHAREABLE PROCEDURE DATA`),
  },
  TPU: {
    definition: /^\s*PROCEDURE\s+([\w$]+)/i,
    kind: SymbolKind.Function,
    end: /^[^!]*\bENDPROCEDURE\b/i,
    hasReferences: true,
    words: [
      ...split(`PROCEDURE ENDPROCEDURE LOCAL VARIABLE CONSTANT IF THEN ELSE ENDIF LOOP EXITIF ENDLOOP CASE ENDCASE
        ON_ERROR ENDON_ERROR RETURN ABORT MODULE ENDMODULE`),
      ...BUILTINS.keys(),
    ],
  },
};
