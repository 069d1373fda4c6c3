/** Pascal, which gcc has compiled as C with the lines of the Pascal source. */

import { upcase } from '../../../system/bytes.ts';
import { LOGICAL } from '../expressions/types.ts';
import type { Language } from './language.ts';

export const PASCAL: Language = {
  name: 'PASCAL',
  title: 'PASCAL',
  recognizes: (_producer, file) => /\.pas$/i.test(file),
  radix: 10,
  quote: "'",
  expressions: {
    comment: /"[^"]*"|'[^']*'|(!)/g,
    hasEscapes: false,
    hasCharacterConstants: false,
    hasPower: true,
    hasPascalOperators: true,
    hasPercentMembers: false,
    hasTypelessConstants: false,
    hasComplexConstants: false,
    realsAreDouble: false,
    truth: LOGICAL,
  },
  names: { shown: upcase, mainProgram: 'main', mergesPaths: true },
  arrays: { brackets: ['[', ']'], isColumnMajor: false, isWhole: true },
  code: { startsAtMain: true, passesByReference: true, hasStrayLines: false },
};
