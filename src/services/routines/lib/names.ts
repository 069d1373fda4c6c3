/** Directories, shortened file specifications, and shareable images by name. */
import { chmodSync, statSync } from 'node:fs';
import { findFolder, makeFolder } from '../../../files/names/folder.ts';
import { setFolderVersionLimit } from '../../../files/versions/history.ts';
import { LIB } from '../../../generated/messages/lib.ts';
import { SS } from '../../../generated/messages/ss.ts';
import { Elf } from '../../../image/elf/reader.ts';
import { inspectImage } from '../../../image/header.ts';
import { findShareables } from '../../../image/shareables.ts';
import { currentOwner, uicOf } from '../../../process/identity.ts';
import { trim, upcase } from '../../../system/bytes.ts';
import { native } from '../../../system/host.ts';
import { readBytes } from '../../../utility/whole-files.ts';
import {
  ADDRESS,
  CSource,
  inC,
  internal,
  LONGWORD,
  optional,
  PROCEDURE,
  RESULT,
  type Routines,
  routine,
  STRING,
  VALUE,
  WORD,
  WORD_RESULT,
} from '../../routine.ts';
import { parseName } from '../files.ts';

const ANSWER_SIZE = 8 * 4096;
const FIELDS = /^(.*::)?([^[<]*:)?([[<].*[\]>])?([^.;]*)(\.[^.;]*)?([.;].*)?$/;

/** The version goes first, and then the node, the device, the directory and the type. */
function trimmed(spec: string, width: number): string {
  const fields = FIELDS.exec(spec)?.slice(1) ?? [spec];
  for (const place of [5, 0, 1, 2, 4]) if (fields.length > 1 && fields.join('').length > width) fields[place] = '';
  return fields.join('').slice(0, width);
}

/** A protection word has four bits for each of system, owner, group and world, and a set bit denies. */
function protect(path: string, enabled: number, denied: number): void {
  let { mode } = statSync(native(path));
  for (const category of [1, 2, 3]) {
    for (const access of [0, 1, 2]) {
      const [bit, hostBit] = [1 << (4 * category + access), 0o400 >> (3 * (category - 1) + access)];
      if (enabled & bit) mode = denied & bit ? mode & ~hostBit : mode | hostBit;
    }
  }
  chmodSync(native(path), mode & 0o7777);
}

export const NAME_ROUTINES: Routines = {
  LIB$TRIM_FILESPEC: routine(
    'old_filespec, new_filespec, word_integer_width, resultant_length',
    'Shortens a file specification to a width, by leaving out fields.',
    [STRING, RESULT, optional(WORD), optional(WORD_RESULT)],
    (_, spec, result, width, length) => result.set(trimmed(trim(spec), width || result.room), length),
  ),

  LIB$CREATE_DIR: routine(
    'device_directory_spec, owner_uic, protection_enable, protection_value, maximum_versions, [relative_volume_number]',
    'Creates a directory, with any that are missing above it.',
    [STRING, optional(LONGWORD), optional(WORD), optional(WORD), optional(WORD), ADDRESS],
    (call, text, owner, enabled, denied, versions) => {
      const { spec, isWild } = parseName(call, trim(text));
      const { name, type, version, directory, device, keepsCase } = spec.given;
      if (isWild || (name ?? type ?? version) !== undefined || !(directory ?? device)) throw LIB.INVFILSPE;
      if (owner && owner !== uicOf(currentOwner())) throw SS.NOPRIV;
      if (findFolder(spec)) return SS.NORMAL;
      const made: string[] = [];
      makeFolder(spec, keepsCase, (path) => made.push(path));
      for (const path of made.reverse()) {
        if (versions !== undefined) setFolderVersionLimit(path, versions);
        if (enabled) protect(path, enabled, denied ?? 0);
      }
      return SS.CREATED;
    },
  ),

  LIB$$FIND_IMAGE: internal(
    [STRING, STRING, ADDRESS, optional(STRING)],
    (call, name, symbol, answer, defaults = 'SYS$SHARE:.EXE') => {
      if (/[:[<.;]/.test(name)) throw SS.IVLOGNAM;
      const entry = parseName(call, trim(name), defaults).find();
      const { header } = inspectImage(entry.path);
      const needed = header ? [...findShareables(call.process, header).values()].reverse() : [];
      const names = new Elf(readBytes(entry)).exports().map((each) => each.name);
      const spelling =
        names.find((each) => each === trim(symbol)) ?? names.find((each) => upcase(each) === upcase(trim(symbol)));
      if (!spelling) throw LIB.KEYNOTFOU;
      const text = [spelling, ...needed.map((each) => each.entry.path), entry.path, '\0'].join('\0');
      if (text.length > ANSWER_SIZE) throw SS.INSFMEM;
      call.store(answer, text);
    },
  ),
};

export const ACTIVATION = new CSource('lib/activation.c', {
  needs: ['call.c', 'conditions.c'],
  routines: {
    LIB$FIND_IMAGE_SYMBOL: inC(
      'filename, symbol, symbol_value, image_name, [flags]',
      'Activates a shareable image, and gives the address of one of its symbols.',
      [STRING, STRING, ADDRESS, optional(STRING), VALUE],
    ),
  },
});

export const SCAN = new CSource('lib/scan.c', {
  needs: ['entries/rms_file_calls.c'],
  routines: {
    LIB$FILE_SCAN: inC(
      'fab, user_success_procedure, user_error_procedure, [context]',
      'Calls a routine for each file that a FAB and its NAM match.',
      [ADDRESS, PROCEDURE, PROCEDURE, ADDRESS],
    ),
    LIB$FILE_SCAN_END: inC('[fab], [context]', 'Ends a scan of files.', [ADDRESS, ADDRESS]),
  },
});
