/** Files by name: finding, deleting and renaming them, and the default directory. */
import type { FileEntry } from '../../files/entry.ts';
import { fileCondition } from '../../files/host-errors.ts';
import type { FileName } from '../../files/names/file-name.ts';
import { LIB } from '../../generated/messages/lib.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Process } from '../../process/process.ts';
import { trim } from '../../system/bytes.ts';
import { type Status, succeeded } from '../../system/condition.ts';
import { EXECUTIVE } from '../../system/logicals/table.ts';
import { bytesOf, type Call, type Passed } from '../call.ts';
import type { ImageContext } from '../image.ts';
import {
  ADDRESS,
  LONGWORD,
  LONGWORD_RESULT,
  optional,
  RESULT,
  type Routines,
  routine,
  STRING,
  VARIABLE,
  WORD_RESULT,
} from '../routine.ts';

const NO_WILDCARDS = 1;
const MULTIPLE = 2;

/** A wildcard search that a program takes one file at a time. */
export class Search {
  private readonly entries: Iterator<FileEntry>;
  private isOver = false;

  constructor(
    readonly name: FileName,
    readonly key = '',
  ) {
    this.entries = name.search();
  }

  /** Throws RMS$_FNF or the like if there is no file at all, and RMS$_NMF after the last. */
  next(): FileEntry {
    const wasOver = this.isOver;
    this.isOver = true;
    const entry: FileEntry | undefined = wasOver ? undefined : this.entries.next().value;
    if (!entry) throw RMS.NMF;
    this.isOver = false;
    return entry;
  }
}

/** Things that a program knows by a number. */
export class Handles<Thing> extends Map<number, Thing> {
  /** A number is used again only after all the others, and fits in a word. */
  private last = 0;

  add(thing: Thing): number {
    if (this.size >= 0xffff) throw SS.INSFMEM;
    do this.last = (this.last % 0xffff) + 1;
    while (this.has(this.last));
    this.set(this.last, thing);
    return this.last;
  }
}

export const searches = (_: ImageContext): Handles<Search | undefined> => new Handles();

export function parseName(call: Call, spec: string, defaults?: string, related?: string, isOutput = false): FileName {
  call.image.refreshFiles();
  const given = (text?: string): string | undefined => trim(text ?? '') || undefined;
  return call.process.files.parse(spec, { default: given(defaults), related: given(related), isOutput });
}

/** Changes the default directory and leaves SYS$DISK, as $SETDDIR does. */
function setDirectory({ files, logicals }: Process, text: string): void {
  const { directory } = files.parseSyntax(text);
  const disk = logicals.translate('SYS$DISK', { mode: EXECUTIVE })?.logical;
  if (!directory) throw RMS.DIR;
  files.setDefault(text);
  if (disk) logicals.define(disk);
}

interface Callbacks {
  success: number;
  error: number;
  confirm: number;
  argument: number;
}

/** Deletes each match that the program confirms, and tells it of each outcome. */
async function deleteFiles(
  call: Call,
  name: FileName,
  routines: Callbacks,
  last: (spec: string) => void,
): Promise<Status> {
  const argument = { value: routines.argument };
  const ask = async (routine: number, spec: string, ...rest: Passed[]): Promise<boolean> =>
    routine === 0 || succeeded((await call.callBack(routine, ...call.passString(spec, ...rest)))[0]);
  let status = SS.NORMAL.status;
  for (const entry of [...name.search()]) {
    const spec = `${entry}`;
    if (!(await ask(routines.confirm, spec, { value: 0 }, argument))) continue;
    last(spec);
    try {
      entry.delete();
    } catch (thrown) {
      const failure = fileCondition(thrown);
      const facts = [failure.status, failure.cause?.status ?? 0, 1].map((each) => ({ reference: bytesOf(each, 4) }));
      if (routines.error === 0) status = failure.status;
      else if (!(await ask(routines.error, spec, ...facts, argument))) return failure.status;
      continue;
    }
    await ask(routines.success, spec, argument);
  }
  return status;
}

export const FILE_ROUTINES: Routines = {
  LIB$FIND_FILE: routine(
    'filespec, resultant_filespec, context, default_filespec, related_filespec, status_value, flags',
    'Gives the next file that matches a specification.',
    [STRING, RESULT, VARIABLE, optional(STRING), optional(STRING), optional(LONGWORD_RESULT), optional(LONGWORD)],
    (call, spec, result, context, defaults, related, secondary, flags = 0) => {
      const open = call.image.state(searches);
      const handle = context.value || open.add(undefined);
      if (!open.has(handle)) throw LIB.INVARG;
      context.set(handle);
      let search = open.get(handle);
      // In a list, each specification takes what it lacks from the one before.
      const before = flags & MULTIPLE && search ? `${search.name}` : related;
      if (search?.key !== spec || flags & NO_WILDCARDS)
        search = new Search(parseName(call, spec, defaults, before), spec);
      open.set(handle, search);
      secondary?.(0);
      try {
        if (flags & NO_WILDCARDS && search.name.isWild) throw LIB.NOWILD;
        result.set(`${search.next()}`);
        return RMS.NORMAL;
      } catch (thrown) {
        const failure = fileCondition(thrown);
        const isOver = failure.status === RMS.NMF.status;
        if (isOver && !(flags & MULTIPLE)) {
          open.delete(handle);
          context.set(0);
        }
        result.set(isOver && !search.name.isWild ? '' : `${search.name}`);
        secondary?.(failure.cause?.status ?? 0);
        return failure;
      }
    },
  ),

  LIB$FIND_FILE_END: routine('context', 'Ends a search of LIB$FIND_FILE.', [VARIABLE], (call, context) => {
    call.image.state(searches).delete(context.value);
    context.set(0);
  }),

  LIB$DELETE_FILE: routine(
    'filespec, default_filespec, related_filespec, [user_success_procedure], [user_error_procedure], [user_confirm_procedure], [user_specified_argument], resultant_name, [file_scan_context], [flags]',
    'Deletes the files that match a specification.',
    [
      STRING,
      optional(STRING),
      optional(STRING),
      ADDRESS,
      ADDRESS,
      ADDRESS,
      ADDRESS,
      optional(RESULT),
      ADDRESS,
      ADDRESS,
    ],
    (call, spec, defaults, related, success, error, confirm, argument, result) =>
      deleteFiles(call, parseName(call, spec, defaults, related), { success, error, confirm, argument }, (last) =>
        result?.set(last),
      ),
  ),

  LIB$RENAME_FILE: routine(
    'old_filespec, new_filespec, default_filespec, related_filespec, flags, [user_success_procedure], [user_error_procedure], [user_confirm_procedure], [user_specified_argument], old_resultant_name, new_resultant_name',
    'Renames the files that match a specification.',
    [
      STRING,
      STRING,
      optional(STRING),
      optional(STRING),
      optional(LONGWORD),
      ADDRESS,
      ADDRESS,
      ADDRESS,
      ADDRESS,
      optional(RESULT),
      optional(RESULT),
    ],
    (call, from, to, defaults, related, _flags, success, error, confirm, _argument, oldResult, newResult) => {
      if (success || error || confirm) throw LIB.INVARG;
      for (const entry of [...parseName(call, from, defaults, related).search()]) {
        const name = call.process.files.parse(to, { related: `${entry}`, isOutput: true });
        oldResult?.set(`${entry}`);
        const moved = entry.moveTo(name.destination());
        newResult?.set(`${moved}`);
      }
    },
  ),

  SYS$SETDDIR: routine(
    'new_dir_addr, length_addr, cur_dir_addr',
    'Gives the default directory, and may change it.',
    [optional(STRING), optional(WORD_RESULT), optional(RESULT)],
    (call, text, length, result) => {
      const before = call.process.files.directoryText;
      call.image.refreshFiles();
      if (text !== undefined) setDirectory(call.process, text);
      call.followDefault();
      result?.set(before, length);
      return RMS.NORMAL;
    },
  ),
};
