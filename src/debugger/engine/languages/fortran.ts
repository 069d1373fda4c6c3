/** Fortran, as gfortran compiles it. */

import { upcase } from '../../../system/bytes.ts';
import { LOGICAL } from '../expressions/types.ts';
import type { Language } from './language.ts';

export const FORTRAN: Language = {
  name: 'FORTRAN',
  title: 'FORTRAN',
  recognizes: (producer) => producer.includes('Fortran'),
  radix: 10,
  quote: "'",
  expressions: {
    comment: /"[^"]*"|'[^']*'|(!)/g,
    hasEscapes: false,
    hasCharacterConstants: false,
    hasPower: true,
    hasPercentMembers: true,
    hasTypelessConstants: true,
    hasComplexConstants: true,
    realsAreDouble: false,
    truth: LOGICAL,
  },
  names: {
    shown: (name) => upcase(name.replace(/^.*::/, '')),
    mainProgram: 'MAIN__',
    // gfortran adds a `main` of its own, which calls the main program.
    addedRoutine: 'main',
    mergesPaths: true,
    label: /^ {0,4}(\d{1,5})\s/,
  },
  arrays: { brackets: ['(', ')'], isColumnMajor: true, isWhole: true },
  code: { startsAtMain: true, passesByReference: true, hasStrayLines: true },
};
