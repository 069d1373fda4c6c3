/** What fopen, getenv, system and their kind ask of the shell. src/services/syslib/services/files.c is the other end. */

import { mkdirSync } from 'node:fs';
import { constants } from 'node:os';
import type { FileEntry } from '../../files/entry.ts';
import { fileCondition, unlessFailing } from '../../files/host-errors.ts';
import type { FileName } from '../../files/names/file-name.ts';
import { unescapeName } from '../../files/names/names.ts';
import { DISK, hostDirectory, NULL_DEVICE_NAME } from '../../files/names/spec.ts';
import { linkStatus } from '../../files/status.ts';
import { isBeingWritten } from '../../files/writers.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Process } from '../../process/process.ts';
import { lowercase, upcase } from '../../system/bytes.ts';
import { errorCode, native } from '../../system/host.ts';
import { EXECUTIVE } from '../../system/logicals/table.ts';
import type { PermanentFile } from '../../system/streams.ts';
import { toText } from '../../system/values.ts';
import { bytesOf, type Call } from '../call.ts';
import type { ImageContext } from '../image.ts';
import { pipeFor } from '../io/mailbox-pipe.ts';
import { ADDRESS, ASCIZ, CSource, internal, RESULT, type Routines, VALUE } from '../routine.ts';
import { parseName } from './files.ts';
import { spawnAndWait } from './processes.ts';

const [READ, UPDATE, UPDATE_OR_CREATE, , SUPERSEDE, CREATE_FIRST] = [0, 1, 2, 3, 4, 5];
const MAXIMUM_PATH = 4095;
const ROOT = hostDirectory('/');

type ErrorName = keyof typeof constants.errno;

const ERRORS: Record<string, ErrorName> = {
  FNF: 'ENOENT',
  DNF: 'ENOENT',
  DEV: 'ENOENT',
  PRV: 'EACCES',
  FEX: 'EEXIST',
  FUL: 'ENOSPC',
  WLK: 'EROFS',
  FLK: 'EBUSY',
  MKD: 'ENOTEMPTY',
  IOP: 'ENOTSUP',
};

interface Place {
  path?: string;
  descriptor?: number;
  isNew?: boolean;
}

/** Runs a step, and gives the host's number for its failure, or zero. */
function errorOf(step: () => void): number {
  try {
    step();
    return 0;
  } catch (thrown) {
    const name = (errorCode(thrown) as ErrorName | undefined) ?? ERRORS[fileCondition(thrown).ident] ?? 'EINVAL';
    return constants.errno[name] ?? constants.errno.EINVAL;
  }
}

/** DEC C takes both kinds of name. In `/SYS$LOGIN/SUB/X.DAT`, the first part may be a logical name. */
export function parseEither(call: Call, name: string, defaults?: string): FileName {
  const [, first = '', rest = ''] = /^\/([\w$]+)\/(.*)$/s.exec(name) ?? [];
  const isLogical = first !== '' && !linkStatus(`/${first}`) && call.process.logicals.translate(first);
  if (name === '') throw RMS.FNF;
  if (isLogical) return parseName(call, `${parseName(call, `${first}:`).folder().path}/${rest}`);
  const isHostName = !/[:[<;^/]/.test(name) && /[^\w$.-]|^\.+$/.test(name);
  // A host path has all its parts, even if it has no type.
  return parseName(call, isHostName ? `./${name}` : name, isHostName || name.includes('/') ? undefined : defaults);
}

/** The image has the standard streams as descriptors. Other files that DCL holds open are for RMS to reach. */
function standardStream({ streams }: Process, { input, output }: PermanentFile, writes: boolean): Place {
  if (writes && output === streams.error && output !== streams.output) return { descriptor: 2 };
  if (writes ? output === streams.output : input === streams.input) return { descriptor: Number(writes) };
  if (!writes && output === streams.output && !input) return { descriptor: 1 };
  if (!(writes ? output : input)?.isTerminal) throw RMS.IOP;
  if (writes && streams.output.isTerminal) return { descriptor: 1 };
  return { path: '/dev/tty' };
}

function create(name: FileName, mustBeFirst: boolean): Place {
  const draft = name.create({ mustBeFirst });
  try {
    return { path: draft.commit().path, isNew: true };
  } finally {
    draft.discard();
  }
}

function locate(call: Call, spec: string, defaults: string, use: number): Place {
  const name = parseEither(call, spec, defaults);
  const device = call.process.streams.device(name);
  if (name.spec.device === NULL_DEVICE_NAME) return { path: '/dev/null' };
  if (device?.open) return { path: pipeFor(call.image, device.open(use > UPDATE), use > UPDATE) };
  if (device) return standardStream(call.process, device, use > UPDATE);
  if (name.isWild) throw RMS.WLD;
  const { given } = name.spec;
  if (use === READ && !defaults && (given.name ?? given.type) === undefined) return { path: name.folder().path };
  const entry = use === READ || use === UPDATE || use === SUPERSEDE ? name.find() : name.first();
  if (entry && use === CREATE_FIRST) throw RMS.FEX;
  if (!entry || use > UPDATE_OR_CREATE) {
    try {
      return create(name, use === UPDATE_OR_CREATE || use === CREATE_FIRST);
    } catch (thrown) {
      // Another process may have made the file meanwhile.
      if (use !== UPDATE_OR_CREATE || !fileCondition(thrown).is(RMS.FEX) || !name.first()) throw thrown;
      return locate(call, spec, defaults, use);
    }
  }
  return { path: use === READ || entry.isDirectory ? entry.path : entry.pathForUpdate() };
}

/** A directory is NAME.DIR to VMS, and just its name to the host. */
function findEither(call: Call, spec: string): FileEntry {
  const name = parseEither(call, spec);
  const directory = name.first() ? undefined : unlessFailing(() => parseEither(call, `${spec}.DIR`).first());
  return directory?.isDirectory ? directory : name.find();
}

/** A portable program may unlink a scratch file that it has open, so only the shell's own writers are in the way. */
function remove(entry: FileEntry): void {
  entry.delete({ evenIfOpen: !isBeingWritten(entry.path, { asksHost: false }) });
}

/** What chdir does lasts only as long as the image. */
function restoringDefault(image: ImageContext): void {
  const { files, logicals } = image.process;
  const { defaultDirectory } = files;
  const disk = logicals.translate('SYS$DISK', { mode: EXECUTIVE })?.logical;
  image.onRunDown(() => {
    files.defaultDirectory = defaultDirectory;
    if (disk) logicals.define(disk);
  });
}

function directoryName(call: Call, spec: string): FileName {
  const isVmsName = /[:[<]/.test(spec) || call.process.logicals.translate(spec);
  return parseEither(call, isVmsName ? spec : `${spec.startsWith('/') ? '' : './'}${spec}/`);
}

function makeDirectory(call: Call, spec: string, mode: number): void {
  const { device, root, directory } = directoryName(call, spec).spec;
  const isVmsName = /[[<]/.test(spec);
  if (device !== DISK) throw RMS.DEV;
  const parent = call.process.files.parse({
    device,
    directory: { ...ROOT, names: [...root, ...directory.slice(0, -1)] },
  });
  const name = unescapeName(directory.at(-1) ?? '');
  mkdirSync(native(`${parent.folder().path}/${isVmsName ? lowercase(name) : name}`), { mode: mode & 0o777 || 0o777 });
}

export const C_LIBRARY_ROUTINES: Routines = {
  DECC$LOCATE: internal([ASCIZ, ASCIZ, VALUE, ADDRESS], (call, spec, defaults, use, result) => {
    let place: Place = {};
    const error = errorOf(() => {
      place = locate(call, spec, defaults, use);
    });
    const { path = '', descriptor = -1, isNew = false } = place;
    const numbers = [error, descriptor, Number(isNew)].map((number) => bytesOf(number, 4));
    call.store(result, `${numbers.join('')}${path.slice(0, MAXIMUM_PATH)}\0`);
  }),

  DECC$REMOVE: internal([ASCIZ], (call, spec) => errorOf(() => remove(findEither(call, spec)))),

  DECC$RENAME: internal([ASCIZ, ASCIZ], (call, from, to) =>
    errorOf(() => void findEither(call, from).moveTo(parseEither(call, to).destination())),
  ),

  DECC$MKDIR: internal([ASCIZ, VALUE], (call, spec, mode) => errorOf(() => makeDirectory(call, spec, mode))),

  DECC$CHDIR: internal([ASCIZ], (call, spec) =>
    errorOf(() => {
      const { path } = directoryName(call, spec).folder();
      call.image.state(restoringDefault);
      call.process.files.setHostDefault(path);
      call.followDefault();
    }),
  ),

  DECC$GETENV: internal([ASCIZ, RESULT], ({ process }, name, result) => {
    const value = process.logicals.value(name) ?? process.symbols.get(upcase(name));
    return value === undefined ? SS.NOLOGNAM : result.set(toText(value));
  }),

  DECC$SYSTEM: internal([ASCIZ], (call, command) => spawnAndWait(call, { command: command || undefined })),
};

export const C_FILES = new CSource('files.c', {
  needs: ['call.c'],
  symbols: [
    'decc$$options',
    'decc$open',
    'decc$creat',
    'decc$fopen',
    'decc$freopen',
    'decc$stat',
    'decc$access',
    'decc$remove',
    'decc$unlink',
    'decc$delete',
    'decc$rename',
    'decc$chdir',
    'decc$mkdir',
    'decc$getenv',
    'decc$system',
  ],
});
