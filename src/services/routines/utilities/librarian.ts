/** The librarian's routines. A module's RFA is two longwords, of which the first is its number. */
import { fileCondition } from '../../../files/host-errors.ts';
import { LBR } from '../../../generated/messages/lbr.ts';
import { RMS } from '../../../generated/messages/rms.ts';
import { trim, upcase } from '../../../system/bytes.ts';
import { type Status, succeeded } from '../../../system/condition.ts';
import { now } from '../../../system/time.ts';
import { matchesWildcard } from '../../../system/wildcard.ts';
import { type Address, bytesOf, type Call } from '../../call.ts';
import { LHI, LIBRARY_FUNCTIONS, LIBRARY_TYPES, MODULE_HEADER } from '../../definitions/utilities.ts';
import type { ImageContext } from '../../image.ts';
import {
  ADDRESS,
  byAddress,
  internal,
  LONGWORD,
  LONGWORD_RESULT,
  optional,
  PROCEDURE,
  QUADWORD_RESULT,
  RESULT,
  type Routines,
  routine,
  STRING,
  ticksOf,
  WORD_RESULT,
} from '../../routine.ts';
import { Handles, parseName } from '../files.ts';
import { OpenLibrary } from './open-library.ts';

const LONGEST_KEY = 128;
/** As much as lbr.c has room for. */
const LONGEST_RECORD = 32_767;
const CREATOR = 'Librarian dcl';
const TEXT_STRING = bytesOf(0x010e, 2);

class Control {
  opened: OpenLibrary | undefined;
  indexNumber = 1;
  /** What is left of the module that is being read. */
  reading: Iterator<string> | undefined;
  /** The number of the module that is being written. */
  writing: number | undefined;
  traversals = 0;

  constructor(
    readonly purpose: number,
    readonly type: number,
  ) {}

  get library(): OpenLibrary {
    if (!this.opened) throw LBR.LIBNOTOPN;
    return this.opened;
  }

  get index() {
    return this.indexAt(this.indexNumber);
  }

  indexAt(number: number) {
    const index = this.library.indexes[number - 1];
    if (!index) throw LBR.ILLIDXNUM;
    return index;
  }

  /** The library, for a routine that is about to change it. */
  change(): OpenLibrary {
    const { library } = this;
    if (this.purpose === LIBRARY_FUNCTIONS.READ) throw LBR.ILLOP;
    if (this.traversals > 0) throw LBR.UPDURTRAV;
    library.isChanged = true;
    return library;
  }

  startReading(number: number): void {
    this.reading = this.library.recordsOf(this.library.moduleAt(number)).values();
  }
}

function controls(image: ImageContext): Handles<Control> {
  const all = new Handles<Control>();
  image.onRunDown(() => {
    for (const { opened } of all.values()) opened?.close();
  });
  return all;
}

const lastFailure = (_: ImageContext) => ({ secondary: 0 });

export const CONTROL = byAddress('r', (call, address) => {
  const control = call.image.state(controls).get(call.number(address, 4));
  if (!control) throw LBR.ILLCTL;
  return control;
});

const KEY = byAddress('s', (call, address) => {
  const key = trim(call.string(address));
  if (key === '' || key.length > LONGEST_KEY) throw LBR.INVKEY;
  return key;
});

/** Gives each key to a routine of the program's, in order, until that fails. */
async function traverse(
  call: Call,
  control: Control,
  keys: { name: string; module: number }[],
  action: Address,
): Promise<Status> {
  control.traversals++;
  try {
    for (const { name, module } of keys.sort((a, b) => (upcase(a.name) < upcase(b.name) ? -1 : 1))) {
      const [status] = await call.callBack(action, ...call.passString(name, { reference: bytesOf(module, 8) }));
      if (!succeeded(status)) return status;
    }
    return 1;
  } finally {
    control.traversals--;
  }
}

function header(call: Call, { type, indexes, created, revised }: OpenLibrary): Buffer {
  const bytes = Buffer.alloc(LHI.on(call.target).size);
  const fields = {
    type: bytesOf(type, 4),
    nindex: bytesOf(indexes.length, 4),
    majorid: bytesOf(3, 4),
    lbrver: String.fromCharCode(CREATOR.length) + CREATOR,
    credat: bytesOf(ticksOf(created), 8),
    updtim: bytesOf(ticksOf(revised), 8),
    idxcnt: bytesOf(
      indexes.reduce((sum, { size }) => sum + size, 0),
      4,
    ),
    modcnt: bytesOf(indexes[0]?.size ?? 0, 4),
    libstatus: bytesOf(1, 4),
  };
  for (const [name, value] of Object.entries(fields)) bytes.write(value, LHI.field(call.target, name).offset, 'latin1');
  return bytes;
}

export const LIBRARIAN_ROUTINES: Routines = {
  LBR$INI_CONTROL: routine(
    'library_index, func, type, [namblk]',
    'Starts the use of a library.',
    [LONGWORD_RESULT, LONGWORD, optional(LONGWORD), ADDRESS],
    (call, index, purpose, type = LIBRARY_TYPES.UNK) => {
      if (purpose > LIBRARY_FUNCTIONS.UPDATE) throw LBR.ILLFUNC;
      if (type > LIBRARY_TYPES.ESHSTB) throw LBR.ILLTYP;
      index(call.image.state(controls).add(new Control(purpose, type)));
    },
  ),

  LBR$OPEN: routine(
    'library_index, fns, create_options, dns, [rlfna], rns, rnslen',
    'Opens a library, or creates one.',
    [CONTROL, optional(STRING), optional(LONGWORD), optional(STRING), ADDRESS, optional(RESULT), optional(WORD_RESULT)],
    (call, control, spec, newType, defaults, _related, result, length) => {
      const { purpose, type } = control;
      const { files } = call.process;
      if (control.opened) throw LBR.LIBOPN;
      if (spec === undefined) throw LBR.NOFILNAM;
      if (purpose === LIBRARY_FUNCTIONS.CREATE && newType === undefined) throw LBR.ILLCREOPT;
      try {
        const name = parseName(call, trim(spec), defaults);
        control.opened =
          purpose === LIBRARY_FUNCTIONS.CREATE
            ? OpenLibrary.create(files, name, newType || type)
            : OpenLibrary.open(files, name, purpose === LIBRARY_FUNCTIONS.UPDATE);
      } catch (thrown) {
        const failure = fileCondition(thrown);
        call.image.state(lastFailure).secondary = failure.cause?.status ?? 0;
        throw failure;
      }
      result?.set(control.opened.resultant, length);
      const wanted = type === LIBRARY_TYPES.EOBJ ? LIBRARY_TYPES.OBJ : type;
      return wanted === LIBRARY_TYPES.UNK || wanted === control.opened.type ? undefined : LBR.TYPMISMCH;
    },
  ),

  LBR$CLOSE: routine('library_index', 'Closes a library, and writes what has changed.', [LONGWORD], (call, number) => {
    const all = call.image.state(controls);
    const control = all.get(number);
    if (!control) throw LBR.ILLCTL;
    all.delete(number);
    control.library.close();
  }),

  LBR$RET_RMSSTV: routine(
    '',
    "Gives the secondary status of RMS's last failure in LBR$OPEN.",
    [],
    (call) => call.image.state(lastFailure).secondary,
  ),

  LBR$GET_HEADER: routine(
    'library_index, retary',
    "Gives a library's header.",
    [CONTROL, ADDRESS],
    (call, { library }, array) => call.store(array, header(call, library).toString('latin1')),
  ),

  LBR$SET_INDEX: routine(
    'library_index, index_number',
    'Chooses the index in which keys are sought.',
    [CONTROL, LONGWORD],
    (_, control, number) => {
      control.indexAt(number);
      control.indexNumber = number;
    },
  ),

  LBR$SET_LOCATE: routine(
    'library_index',
    'Checks the library. LBR$GET_RECORD locates a record whenever it has no buffer.',
    [CONTROL],
    (_, control) => void control.library,
  ),
  LBR$SET_MOVE: routine(
    'library_index',
    'Checks the library. LBR$GET_RECORD moves a record whenever it has a buffer.',
    [CONTROL],
    (_, control) => void control.library,
  ),

  LBR$LOOKUP_KEY: routine(
    'library_index, key_name, txtrfa',
    'Finds a module by its key, ready to be read.',
    [CONTROL, KEY, optional(QUADWORD_RESULT)],
    (_, control, key, rfa) => {
      const found = control.index.get(upcase(key));
      if (!found) throw LBR.KEYNOTFND;
      control.startReading(found.module);
      rfa?.(found.module);
    },
  ),

  LBR$FIND: routine(
    'library_index, txtrfa',
    'Finds a module by its address, ready to be read.',
    [CONTROL, LONGWORD],
    (_, control, number) => control.startReading(number),
  ),

  /** lbr.c adds a buffer of its own, for a caller that gives none. */
  LBR$GET_RECORD: internal(
    [CONTROL, optional(RESULT), ADDRESS, ADDRESS],
    (call, control, buffer, descriptor, spare) => {
      if (!control.reading) throw control.opened ? LBR.LKPNOTDON : LBR.LIBNOTOPN;
      const record: string | undefined = control.reading.next().value;
      if (record === undefined) throw RMS.EOF;
      const place = buffer?.descriptor.pointer || spare;
      const kept = record.slice(0, place === spare ? LONGEST_RECORD : buffer?.descriptor.length);
      const width = call.isFortran ? 4 : call.addressSize;
      call.store(place, kept);
      if (descriptor)
        call.store(descriptor, (bytesOf(kept.length, 2) + TEXT_STRING).padEnd(width, '\0') + bytesOf(place, width));
      return kept === record ? undefined : LBR.RECTRUNC;
    },
  ),

  LBR$GET_INDEX: routine(
    'library_index, index_number, routine_name, match_desc',
    'Calls a routine with each key of an index.',
    [CONTROL, LONGWORD, PROCEDURE, optional(STRING)],
    (call, control, number, action, pattern = '*') => {
      const index = control.indexAt(number);
      if (index.size === 0) throw LBR.NULIDX;
      const keys = [...index].filter(([key]) => matchesWildcard(key, upcase(trim(pattern))));
      return traverse(
        call,
        control,
        keys.map(([, key]) => key),
        action,
      );
    },
  ),

  LBR$SEARCH: routine(
    'library_index, index_number, rfa_to_find, routine_name',
    'Calls a routine with each key that leads to a module.',
    [CONTROL, LONGWORD, LONGWORD, PROCEDURE],
    (call, control, number, wanted, action) => {
      const keys = [...control.indexAt(number).values()].filter(({ module }) => module === wanted);
      return keys.length > 0 ? traverse(call, control, keys, action) : LBR.KEYNOTFND;
    },
  ),

  LBR$SET_MODULE: routine(
    'library_index, rfa, bufdesc, buflen, updatedesc',
    "Gives a module's header.",
    [CONTROL, LONGWORD, optional(RESULT), optional(LONGWORD_RESULT), optional(STRING)],
    (call, { library }, number, buffer, length, update) => {
      const { inserted } = library.moduleAt(number);
      // Our libraries have no room for a program's own data in a header.
      if (update) throw LBR.ILLOP;
      const start = bytesOf(MODULE_HEADER.MHDID << 8, 4) + bytesOf(library.keysOf(number).length, 4);
      const bytes = start + bytesOf(ticksOf(inserted), 8);
      if (buffer) call.store(buffer.descriptor.pointer, bytes.slice(0, buffer.descriptor.length));
      length?.(bytes.length);
      return buffer && buffer.descriptor.length < bytes.length ? LBR.HDRTRUNC : undefined;
    },
  ),

  LBR$PUT_RECORD: routine(
    'library_index, bufdes, txtrfa',
    'Adds a record to a new module.',
    [CONTROL, STRING, QUADWORD_RESULT],
    (_, control, record, rfa) => {
      const library = control.change();
      if (record.length > LONGEST_RECORD || record.includes('\n')) throw LBR.RECLNG;
      control.writing ??= library.modules.push({ inserted: now(), contents: [] });
      library.recordsOf(library.moduleAt(control.writing)).push(record);
      rfa(control.writing);
    },
  ),

  LBR$PUT_END: routine('library_index', 'Ends the new module.', [CONTROL], (_, control) => {
    control.change();
    control.writing = undefined;
  }),

  LBR$INSERT_KEY: routine(
    'library_index, key_name, txtrfa',
    'Gives a module a key.',
    [CONTROL, KEY, LONGWORD],
    (_, control, name, module) => {
      control.change().moduleAt(module);
      if (control.index.has(upcase(name))) throw LBR.DUPKEY;
      control.index.set(upcase(name), { name, module });
    },
  ),

  LBR$REPLACE_KEY: routine(
    'library_index, key_name, oldrfa, newrfa',
    'Makes a key lead to another module, or adds it.',
    [CONTROL, KEY, LONGWORD, LONGWORD],
    (_, control, name, old, module) => {
      control.change().moduleAt(module);
      if ((control.index.get(upcase(name))?.module ?? old) !== old) throw LBR.INVRFA;
      control.index.set(upcase(name), { name, module });
    },
  ),

  LBR$DELETE_KEY: routine(
    'library_index, key_name',
    'Takes a key out of the index.',
    [CONTROL, KEY],
    (_, control, name) => {
      control.change();
      if (!control.index.delete(upcase(name))) throw LBR.KEYNOTFND;
    },
  ),

  LBR$DELETE_DATA: routine(
    'library_index, txtrfa',
    'Deletes a module that has no key.',
    [CONTROL, LONGWORD],
    (_, control, number) => {
      const library = control.change();
      library.moduleAt(number);
      if (library.keysOf(number).length > 0) throw LBR.STILLKEYS;
      library.modules[number - 1] = undefined;
    },
  ),
};
