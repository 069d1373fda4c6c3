/** C and C++. */

import { LONGWORD } from '../expressions/types.ts';
import type { Language } from './language.ts';

export const C: Language = {
  name: 'C',
  title: 'C',
  recognizes: (producer) => /\bC\d*\b/.test(producer),
  radix: 10,
  quote: '"',
  expressions: {
    // An exclamation mark is also an operator: it starts a comment only at a command's start, or before a blank.
    comment: /"[^"]*"|'[^']*'|(\/\*|!(?![^ \t])|!(?<=(?:^|;)[ \t]*!))/g,
    hasEscapes: true,
    hasCharacterConstants: true,
    hasPower: false,
    hasPercentMembers: false,
    hasTypelessConstants: false,
    hasComplexConstants: false,
    realsAreDouble: true,
    truth: LONGWORD,
  },
  names: { shown: (name) => name, mergesPaths: false },
  arrays: { brackets: ['[', ']'], isColumnMajor: false, isWhole: false },
  code: { startsAtMain: false, passesByReference: false, hasStrayLines: false },
};

export const C_PLUS_PLUS: Language = {
  ...C,
  name: 'C_PLUS_PLUS',
  title: 'C++',
  recognizes: (producer) => producer.includes('C++'),
  names: { ...C.names, self: 'this' },
};

/** What is in force until there is a program. */
export const UNKNOWN: Language = { ...C, name: 'UNKNOWN', title: 'UNKNOWN', recognizes: () => false };
