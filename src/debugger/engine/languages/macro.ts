/** MACRO-32, which reaches gcc as C: the registers are variables of each routine. */

import { upcase } from '../../../system/bytes.ts';
import { C } from './c.ts';
import type { Language } from './language.ts';

export const MACRO: Language = {
  ...C,
  name: 'MACRO',
  title: 'MACRO',
  recognizes: (_producer, file) => /\.mar(;\d+)?$/i.test(file),
  radix: 16,
  expressions: { ...C.expressions, comment: /"[^"]*"|'[^']*'|(!)/g, hasEscapes: false, hasCharacterConstants: false },
  names: { shown: upcase, mergesPaths: true, mainProgram: 'main', generated: /[a-z]|^VAX_|^R(1[3-9]|[23]\d)$/ },
  code: { ...C.code, startsAtMain: true, hasStrayLines: true },
};
