/** Sections and the address space. The image maps its own pages; the shell tells it which file holds them. */
import { closeSync, ftruncateSync, openSync, statSync } from 'node:fs';
import { SS } from '../../generated/messages/ss.ts';
import type { Condition } from '../../system/condition.ts';
import { native } from '../../system/host.ts';
import { type Address, bytesOf, type Call } from '../call.ts';
import { Completion } from '../completion.ts';
import { SECTION_FLAGS as FLAGS, SECTION_MATCHES } from '../definitions/sharing.ts';
import type { ImageContext } from '../image.ts';
import { channelsOf } from '../io/channels.ts';
import {
  ADDRESS,
  BYTE_RESULT,
  CSource,
  inC,
  internal,
  optional,
  PROCEDURE,
  QUADWORD,
  type Routines,
  routine,
  STRING,
  USER_VALUE,
  VALUE,
} from '../routine.ts';
import {
  createGlobalSection,
  deleteGlobalSection,
  type GlobalSection,
  groupFor,
  holdSection,
  listGlobalSections,
  pathOf,
  releaseSection,
} from '../sharing/global-sections.ts';
import { holderOf } from '../sharing/holders.ts';
import { Handles } from './files.ts';

const PAGELET = 512;
const LONGEST_NAME = 43;
const MOST_TRANSLATIONS = 10;
const MINOR_VERSIONS = 2 ** 24;
const KNOWN_FLAGS = Object.values(FLAGS).reduce((all, flag) => all | flag) & ~FLAGS.PFNMAP;

type Pages = Pick<GlobalSection, 'offset' | 'size' | 'isWritable' | 'isCopied'> & { file?: string };

function mappings(image: ImageContext): Handles<GlobalSection> {
  const held = new Handles<GlobalSection>();
  image.onRunDown(() => {
    for (const section of held.values()) releaseSection(section, holderOf(image));
  });
  return held;
}

/** GBL$name is tried as a logical name, unless the name begins with an underscore. */
function sectionName({ process }: Call, given: string): string {
  let name = given;
  for (let count = 0; count < MOST_TRANSLATIONS && !name.startsWith('_'); count++) {
    const translation = process.logicals.translate(`GBL$${name}`)?.logical.equivalences[0]?.text;
    if (translation === undefined) break;
    name = translation;
  }
  name = name.replace(/^_/, '');
  if (name === '' || name.length > LONGEST_NAME) throw SS.IVLOGNAM;
  return name;
}

function findSection(call: Call, flags: number, given: string, ident = 0n): GlobalSection | undefined {
  const [name, group] = [sectionName(call, given), groupFor((flags & FLAGS.SYSGBL) !== 0)];
  const [match, wanted] = [Number(ident & 3n), versionOf(ident)];
  const major = (version: number): number => Math.floor(version / MINOR_VERSIONS);
  const fits = (version: number): boolean =>
    match === SECTION_MATCHES.MATALL ||
    version === wanted ||
    (match === SECTION_MATCHES.MATLEQ && major(version) === major(wanted) && wanted < version);
  return listGlobalSections().find((each) => each.name === name && each.group === group && fits(each.version));
}

function versionOf(ident = 0n): number {
  return Number(BigInt.asUintN(32, ident >> 32n));
}

/** A host file has no blocks beyond its data, so an empty one grows to the size that is asked for. */
function pagesOfFile(call: Call, flags: number, channel: number, count: number, block: number): Pages {
  const file = channelsOf(call.image).get(channel).driver.hostFile;
  if (!file) throw SS.NOTFILEDEV;
  const { path, isWritable } = file;
  const writes = (flags & (FLAGS.WRT | FLAGS.CRF)) === FLAGS.WRT;
  if (writes && !isWritable) throw SS.NOWRT;
  const offset = Math.max(block - 1, 0) * PAGELET;
  if (writes && count > 0 && statSync(native(path)).size === 0) {
    const descriptor = openSync(native(path), 'r+');
    try {
      ftruncateSync(descriptor, offset + count * PAGELET);
    } finally {
      closeSync(descriptor);
    }
  }
  const left = Math.ceil(statSync(native(path)).size / PAGELET) * PAGELET - offset;
  if (left <= 0) throw SS.ENDOFFILE;
  return {
    file: path,
    offset,
    size: count ? Math.min(left, count * PAGELET) : left,
    isWritable: writes,
    isCopied: (flags & FLAGS.CRF) !== 0,
  };
}

/** Fills in a `struct pages` of syslib/services/sections.c. */
function answer(call: Call, result: Address, path: string, pages: Pages, handle = 0): void {
  const numbers = [pages.offset, pages.size, handle, Number(pages.isWritable), Number(pages.isCopied)];
  call.store(result, `${numbers.map((each) => bytesOf(each, 8)).join('')}${path}\0`);
}

function answerGlobal(call: Call, result: Address, section: GlobalSection): void {
  answer(call, result, pathOf(section), section, call.image.state(mappings).add(section));
}

function mapExisting(call: Call, result: Address, flags: number, name: string, ident: bigint | undefined): boolean {
  if (flags & ~KNOWN_FLAGS) throw SS.IVSECFLG;
  const section = findSection(call, flags, name, ident);
  if (!section || !holdSection(section, holderOf(call.image))) return false;
  answerGlobal(call, result, section);
  return true;
}

function create(
  call: Call,
  result: Address,
  flags: number,
  name: string | undefined,
  ident: bigint | undefined,
  channel: number,
  count: number,
  block: number,
): Condition {
  const isGlobal = (flags & FLAGS.GBL) !== 0;
  const isPageFile = (flags & FLAGS.PAGFIL) !== 0;
  if (flags & ~KNOWN_FLAGS || (!isGlobal && flags & (FLAGS.PAGFIL | FLAGS.PERM | FLAGS.SYSGBL))) throw SS.IVSECFLG;
  if (isGlobal && mapExisting(call, result, flags, name ?? '', ident)) return SS.NORMAL;
  if (isPageFile && (count | 0) <= 0) throw SS.ILLPAGCNT;
  const pages = isPageFile
    ? { offset: 0, size: count * PAGELET, isWritable: true, isCopied: false }
    : pagesOfFile(call, flags, channel, count, block);
  if (!isGlobal) {
    answer(call, result, pages.file ?? '', pages);
    return SS.NORMAL;
  }
  const request = {
    ...pages,
    name: sectionName(call, name ?? ''),
    group: groupFor((flags & FLAGS.SYSGBL) !== 0),
    version: versionOf(ident),
    isPermanent: (flags & FLAGS.PERM) !== 0,
  };
  const { section, isNew } = createGlobalSection(request, holderOf(call.image));
  answerGlobal(call, result, section);
  return isNew ? SS.CREATED : SS.NORMAL;
}

export const SECTION_ROUTINES: Routines = {
  SYS$DGBLSC: routine(
    '[flags], gsdnam, ident',
    'Deletes a global section. Those who have it mapped keep its pages.',
    [VALUE, STRING, optional(QUADWORD)],
    (call, flags, name, ident) => {
      const section = findSection(call, flags, name, ident);
      if (!section) throw SS.NOSUCHSEC;
      deleteGlobalSection(section);
    },
  ),

  SYS$$CREATE_SECTION: internal([ADDRESS, VALUE, optional(STRING), optional(QUADWORD), VALUE, VALUE, VALUE], create),

  SYS$$FIND_SECTION: internal([ADDRESS, VALUE, STRING, optional(QUADWORD)], (...request) =>
    mapExisting(...request) ? SS.NORMAL : SS.NOSUCHSEC,
  ),

  SYS$$LEAVE_SECTION: internal([VALUE], ({ image }, handle) => {
    const section = image.state(mappings).get(handle);
    image.state(mappings).delete(handle);
    if (section) releaseSection(section, holderOf(image));
  }),

  SYS$$SECTION_WRITTEN: internal([VALUE, ADDRESS, PROCEDURE, USER_VALUE], (call, efn, iosb, astadr, astprm) =>
    new Completion(call, { efn, iosb, astadr, astprm }).complete(),
  ),
};

const RANGE = 'inadr, [retadr], [acmode]';
const ofRange = (description: string) => inC(RANGE, description, [ADDRESS, ADDRESS, VALUE]);
const update = inC(
  `${RANGE}, [updflg], [efn], [iosb], [astadr], [astprm]`,
  "Writes a section's changed pages to its file.",
  [ADDRESS, ADDRESS, VALUE, VALUE, VALUE, ADDRESS, PROCEDURE, USER_VALUE],
);
const MAPPING = [ADDRESS, ADDRESS, VALUE, VALUE, optional(STRING), optional(QUADWORD), VALUE];

export const SECTIONS = new CSource('sections.c', {
  needs: ['call.c'],
  routines: {
    SYS$CRMPSC: inC(
      '[inadr], [retadr], [acmode], [flags], gsdnam, ident, [relpag], [chan], [pagcnt], [vbn], [prot], [pfc]',
      'Creates a section, of a file or of zeros, and maps it.',
      [...MAPPING, VALUE, VALUE, VALUE, VALUE, VALUE],
    ),
    SYS$MGBLSC: inC(`${RANGE}, [flags], gsdnam, ident, [relpag]`, 'Maps a global section that exists.', MAPPING),
    SYS$UPDSEC: update,
    SYS$UPDSECW: update,
    SYS$EXPREG: inC('pagcnt, [retadr], [acmode], [region]', 'Adds pagelets of zeros to the address space.', [
      VALUE,
      ADDRESS,
      VALUE,
      VALUE,
    ]),
    SYS$CRETVA: ofRange('Puts pages of zeros at the addresses given.'),
    SYS$DELTVA: ofRange('Takes pages out of the address space.'),
    SYS$SETPRT: inC(`${RANGE}, prot, prvprt`, 'Changes the protection of pages.', [
      ADDRESS,
      ADDRESS,
      VALUE,
      VALUE,
      optional(BYTE_RESULT),
    ]),
    SYS$LKWSET: ofRange('Locks pages in memory.'),
    SYS$LCKPAG: ofRange('Locks pages in memory.'),
    SYS$ULWSET: ofRange('Unlocks pages.'),
    SYS$ULKPAG: ofRange('Unlocks pages.'),
  },
});
