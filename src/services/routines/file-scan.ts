/** $FILESCAN, and the default protection. */
import { SS } from '../../generated/messages/ss.ts';
import { bytesOf, type Call } from '../call.ts';
import { SCAN_ITEMS } from '../definitions/disks.ts';
import {
  ADDRESS,
  byAddress,
  LONGWORD_RESULT,
  optional,
  type Routines,
  routine,
  WORD,
  WORD_RESULT,
} from '../routine.ts';

const MAXIMUM_ITEMS = 64;
const NAME = String.raw`(?:\^.|[\w$*%?~\x80-\xff-])`;
const LEVELS = `(?:${NAME}|[.,])*`;

/** A group for each field, in the order of their codes. The specification ends at the first character that fits none. */
const FIELDS = new RegExp(
  String.raw`^((?:[\w$.-]+(?:"[^"]*")?::)+)?([\w$-]+:)?([[<]${LEVELS}\.[\]>](?=[[<]))?([[<]${LEVELS}[\]>])?` +
    String.raw`(${NAME}+)?(\.${NAME}*)?([;.](?:\*|-?\d*))?`,
  'ds',
);

const SOURCE = byAddress('s', (call, address) => ({
  text: call.string(address),
  at: call.descriptor(address).pointer,
}));
const ACCESS = 'RWED';

/** Each entry is a length, a code and an address. */
function entriesAt(call: Call, start: number, width: number): { at: number; code: number }[] {
  const entries: { at: number; code: number }[] = [];
  for (let at = start; at && call.number(at, 4) !== 0; at += 2 * width) {
    const code = call.number(at + 2, 2);
    if (code === 0) break;
    if (code > SCAN_ITEMS.VERSION || entries.length === MAXIMUM_ITEMS) throw SS.BADPARAM;
    entries.push({ at, code });
  }
  return entries;
}

export const FILE_SCAN_ROUTINES: Routines = {
  SYS$FILESCAN: routine(
    'srcstr, valuelst, fldflags',
    'Finds the fields of a file specification within a string.',
    [SOURCE, ADDRESS, optional(LONGWORD_RESULT)],
    async (call, source, list, flags) => {
      const width = call.isFortran ? 4 : call.addressSize;
      const places = FIELDS.exec(source.text)?.indices ?? [];
      for (const { at, code } of await call.reading(() => entriesAt(call, list, width))) {
        const [start, end] = places[code - 1] ?? [0, 0];
        call.store(at, bytesOf(end - start, 2));
        call.store(at + width, bytesOf(BigInt(end > start ? source.at + start : 0), width));
      }
      flags?.(places.slice(1).reduce((all, place, bit) => (place ? all | (1 << bit) : all), 0));
    },
  ),

  SYS$SETDFPROT: routine(
    'new_def_prot_addr, cur_def_prot_addr',
    'Gives and changes the protection of new files. A bit that is set denies access.',
    [optional(WORD), optional(WORD_RESULT)],
    ({ process: { files } }, wanted, current) => {
      const denied = (access: string): number =>
        [...ACCESS].reduce((all, letter, bit) => (access.includes(letter) ? all : all | (1 << bit)), 0);
      current?.(files.defaultProtection.reduce((all, access, place) => all | (denied(access) << (4 * place)), 0));
      if (wanted === undefined) return;
      files.chosenProtection = [0, 4, 8, 12].map((shift) =>
        [...ACCESS].filter((_, bit) => !((wanted >> (shift + bit)) & 1)).join(''),
      );
    },
  ),
};
