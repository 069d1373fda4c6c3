/** The keys that a program gives SOR$BEGIN_SORT: a count, and then four words for each. */
import { SORT } from '../../../generated/messages/sort.ts';
import { FLOATING, makeField } from '../../../verbs/sort/fields.ts';
import { MAXIMUM_KEYS } from '../../../verbs/sort/plan.ts';
import type { Key } from '../../../verbs/sort/specification.ts';
import { byAddress } from '../../routine.ts';

/** By a descriptor's data type, what SORT/KEY would say. */
const TYPES: Record<number, string> = {
  0: 'CHARACTER',
  2: 'BINARY UNSIGNED',
  3: 'BINARY UNSIGNED',
  4: 'BINARY UNSIGNED',
  5: 'BINARY UNSIGNED',
  6: 'BINARY',
  7: 'BINARY',
  8: 'BINARY',
  9: 'BINARY',
  10: 'F_FLOATING',
  11: 'D_FLOATING',
  14: 'CHARACTER',
  15: 'DECIMAL UNSIGNED',
  16: 'DECIMAL LEADING_SIGN SEPARATE_SIGN',
  17: 'DECIMAL LEADING_SIGN',
  18: 'DECIMAL SEPARATE_SIGN',
  19: 'DECIMAL',
  20: 'ZONED',
  21: 'PACKED_DECIMAL',
  25: 'BINARY UNSIGNED',
  26: 'BINARY',
  27: 'G_FLOATING',
  28: 'H_FLOATING',
  52: 'S_FLOATING',
  53: 'T_FLOATING',
};

export const KEY_BUFFER = byAddress('b', (call, address): readonly Key[] => {
  const count = call.number(address, 2);
  if (count > MAXIMUM_KEYS) throw SORT.NUM_KEY;
  return Array.from({ length: count }, (_, place) => {
    const word = (index: number): number => call.number(address + 2 + 8 * place + 2 * index, 2);
    const type = TYPES[word(0)];
    if (!type || word(1) > 1) throw SORT.BAD_KEY;
    const field = makeField(word(2) + 1, type in FLOATING ? undefined : word(3), type.split(' '));
    if (field === 'bad size') throw SORT.KEY_LEN.with(place + 1, word(3));
    if (field === 'invalid') throw SORT.BAD_KEY;
    return { choices: [{ value: field }], isDescending: word(1) === 1 };
  });
});
