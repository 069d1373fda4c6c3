/** Whole files in and out, as the toolchain's verbs need them. */
import {
  accessSync,
  constants,
  fchmodSync,
  fstatSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { copyHostAcl } from '../files/acl/posix.ts';
import type { FileEntry } from '../files/entry.ts';
import { fileCondition } from '../files/host-errors.ts';
import type { FileName } from '../files/names/file-name.ts';
import type { FileSpec } from '../files/names/spec.ts';
import { makeLike } from '../files/status.ts';
import type { Draft } from '../files/versions/draft.ts';
import { draftPath } from '../files/versions/draft-name.ts';
import { isBeingWritten } from '../files/writers.ts';
import { RMS } from '../generated/messages/rms.ts';
import { TOOL } from '../generated/messages/tool.ts';
import type { Process } from '../process/process.ts';
import { explainFailure } from '../process/streams/streams.ts';
import type { Condition } from '../system/condition.ts';
import { writeAll } from '../system/descriptors.ts';
import { native } from '../system/host.ts';
import { readBlock } from '../system/streams.ts';

const MEGABYTE = 2 ** 20;

/** The sizes of the largest object, library or image, and of the largest source of any kind. */
const MAXIMUM_BINARY = 1024 * MEGABYTE;
export const MAXIMUM_TEXT = 64 * MEGABYTE;

export function readBytes(entry: FileEntry, maximum = MAXIMUM_BINARY): Buffer {
  // Reading a named pipe would never end.
  if (!entry.status.isFile()) throw RMS.IOP;
  if (entry.status.size > maximum) throw TOOL.TOOBIG.with(maximum / MEGABYTE);
  return readFileSync(native(entry.path));
}

/** The result of some file work, or undefined if it fails in any way that has a message. */
export function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (thrown) {
    fileCondition(thrown);
    return undefined;
  }
}

/** A file's or a device's records, each followed by a line feed. */
export async function readText(process: Process, name: FileName, message: Condition): Promise<string> {
  const input = process.streams.openInput(name, message);
  try {
    let text = '';
    for (let block = await readBlock(input); block !== null; block = await readBlock(input)) {
      text += block;
      if (text.length > MAXIMUM_TEXT) throw message.with(`${name}`).because(TOOL.TOOBIG.with(MAXIMUM_TEXT / MEGABYTE));
    }
    return text;
  } finally {
    input.close();
  }
}

/**
 * The file that a qualifier such as /OBJECT or /MAP asks for. What its value leaves out comes from the default
 * directory and from the name of the input file, `named`.
 */
export function outputName(
  process: Process,
  spec: string | undefined,
  type: string,
  named: FileSpec,
  message: Condition,
): FileName {
  const related = { name: named.name, keepsCase: named.keepsCase };
  return process.streams.parse(spec ?? '', { default: `.${type}`, related, isOutput: true }, message);
}

/** The name of an input as it was typed or translated, for naming outputs after it. */
export function nameOf({ spec }: FileName): FileSpec {
  return { name: spec.name, keepsCase: spec.given.keepsCase };
}

/** A new version that appears whole or not at all; or a device. It can be begun while a tool is making its contents. */
export class Output {
  private readonly draft: Draft | undefined;

  constructor(
    private readonly process: Process,
    private readonly name: FileName,
    private readonly message: Condition,
  ) {
    if (!process.streams.device(name)) this.draft = explainFailure(message, name, () => name.create());
  }

  /** Gives the name of what it wrote. */
  finish(contents: Buffer | string, { isProgram = false } = {}): string {
    const { draft, name, message } = this;
    if (!draft) {
      const device = this.process.streams.openOutput(name, message);
      device.write(typeof contents === 'string' ? contents : contents.toString('latin1'));
      device.close();
      return `${name}`;
    }
    return explainFailure(message, name, () => {
      writeAll(draft.descriptor, typeof contents === 'string' ? Buffer.from(contents, 'latin1') : contents);
      if (isProgram) {
        const { mode } = fstatSync(draft.descriptor);
        fchmodSync(draft.descriptor, mode | ((mode & 0o444) >> 2));
      }
      return `${draft.commit()}`;
    });
  }

  /** Must be called in the end, whether it was finished or not. */
  discard(): void {
    this.draft?.discard();
  }
}

export function writeOutput(
  process: Process,
  name: FileName,
  contents: Buffer | string,
  message: Condition,
  options?: { isProgram: boolean },
): string {
  const output = new Output(process, name, message);
  try {
    return output.finish(contents, options);
  } finally {
    output.discard();
  }
}

/** Puts a file in another's place all at once. `prepare` may change it first, while it is hidden. */
export function replaceFile(path: string, contents: Buffer, mode: number, prepare?: (draft: string) => void): void {
  const draft = draftPath(path);
  try {
    writeFileSync(native(draft), contents, { mode, flag: 'wx' });
    prepare?.(draft);
    renameSync(native(draft), native(path));
  } finally {
    rmSync(native(draft), { force: true });
  }
}

/** As on VMS, a library keeps its version. `rewrite` runs under the folder's lock, so that no other change is lost. */
export function changeInPlace(file: FileEntry, rewrite: () => Buffer): void {
  file.change(() => {
    const path = realpathSync(native(file.pathForUpdate()), 'latin1');
    const { status } = file;
    accessSync(native(path), constants.W_OK);
    if (isBeingWritten(path)) throw RMS.FLK;
    replaceFile(path, rewrite(), 0o600, (draft) => {
      copyHostAcl(path, draft, status.mode);
      makeLike(draft, status, status.mode & 0o777);
    });
  });
}
