/** What the image activator knows of an image before it starts, and while it runs. */

import type { FileEntry } from '../files/entry.ts';
import { fileCondition, unlessFailing } from '../files/host-errors.ts';
import { CLI } from '../generated/messages/cli.ts';
import { IMGACT } from '../generated/messages/imgact.ts';
import { TOOL } from '../generated/messages/tool.ts';
import { cannotActivate } from '../process/host/cannot-activate.ts';
import { type Process, perProcess } from '../process/process.ts';
import { FileType } from './elf/format.ts';
import { describeFile, isElf, isNativeElf, isVmsFile } from './elf/identify.ts';
import { checkLength } from './elf/reader.ts';
import { type ImageHeader, inspectImage } from './header.ts';
import type { Invocation } from './invocation.ts';
import type { LinkedImage } from './shareables.ts';
import type { Fault } from './traceback.ts';

/** One run of an image: what its services see, and what they leave for the shell. */
export interface Activation {
  readonly process: Process;
  readonly image: LinkedImage;
  readonly shareables: ReadonlyMap<string, LinkedImage>;
  readonly invocation: Invocation;
  /** The host's, once it has started. */
  pid?: number;
  exitValue?: number;
  fault?: Fault;
}

/** The linked images that a process is running, by host PID, the latest last. */
export const runningImages = perProcess(() => new Map<number, Activation>());

/** Undefined for a host program. Throws for a file that is meant as a program and cannot be one here. */
export function readHeader(entry: FileEntry): ImageHeader | undefined {
  try {
    // A host program may be run without being readable.
    const found = entry.status.isFile() ? unlessFailing(() => inspectImage(entry.path)) : undefined;
    if (!found) return undefined;
    const { start, header } = found;
    const isObject = isNativeElf(start) && start.readUInt16LE(16) === FileType.OBJECT;
    const isMisnamed = /\.exe$/i.test(entry.hostName) && !isElf(start) && start.toString('latin1', 0, 2) !== '#!';
    if (isObject || isMisnamed || isVmsFile(start) || (isElf(start) && start.length < 4096 && !header)) {
      throw IMGACT.NOTNATIVE.because(TOOL.CONTENT.with(describeFile(start)));
    }
    // The host would start a truncated image, and let it crash.
    if (header) checkLength(start, entry.status.size);
    return header;
  } catch (thrown) {
    const cause = fileCondition(thrown);
    throw cannotActivate(entry.fileName, CLI.IMGNAME.with(`${entry}`).because(cause)).leaving(cause.status);
  }
}
