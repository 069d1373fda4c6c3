/** What LINK records in an image for the image activator. It is an ELF note, so stripping the image keeps it. */

import { closeSync, openSync, readSync } from 'node:fs';
import * as v from 'valibot';
import { native } from '../system/host.ts';
import type { Time } from '../system/time.ts';
import { SectionFlag, SegmentType } from './elf/format.ts';
import { isNativeElf } from './elf/identify.ts';
import { type Elf, findNote, readSegments } from './elf/reader.ts';
import { type NewSection, noteSection } from './elf/writer.ts';
import { decodeNote, NOTE_TIME } from './module.ts';

export const MATCH_CONTROLS = ['EQUAL', 'LEQUAL', 'ALWAYS'] as const;

export interface GsMatch {
  readonly control: (typeof MATCH_CONTROLS)[number];
  readonly major: number;
  readonly minor: number;
}

/** A shareable image that an image was linked against, as it was then. */
export interface ShareableUse {
  /** The logical name, or the name in SYS$SHARE. */
  readonly name: string;
  /** What the host's loader looks for. */
  readonly hostName: string;
  readonly match: GsMatch;
  readonly symbols: readonly string[];
}

export interface ImageHeader {
  readonly name: string;
  readonly ident: string;
  readonly linked: Time;
  readonly hasTransferAddress: boolean;
  readonly debug: boolean;
  readonly traceback: boolean;
  readonly shareables: readonly ShareableUse[];
  /** Modules that are not named after their source files, by those files' names. */
  readonly modules: Readonly<Record<string, string>>;
  /** Set in a shareable image. */
  readonly match?: GsMatch | undefined;
  /** Entries of the symbol vector that images linked earlier may use, but new links do not see. */
  readonly privateSymbols?: readonly string[];
  readonly keepsCase?: boolean;
  /** The keywords of /THREADS_ENABLE. */
  readonly threads?: readonly string[] | undefined;
}

const FORMAT = 1;
const SECTION = '.note.dcl.image';
const OWNER = 'DCL image';
const MAXIMUM_NOTES = 1 << 26;

export function imageHeaderSection(header: ImageHeader): NewSection {
  return noteSection(SECTION, SectionFlag.ALLOC, OWNER, JSON.stringify({ format: FORMAT, ...header }));
}

const INTEGER = v.pipe(v.number(), v.integer());
const MATCH = v.object({ control: v.picklist(MATCH_CONTROLS), major: INTEGER, minor: INTEGER });

const SHAREABLE_USE = v.object({
  name: v.string(),
  hostName: v.pipe(v.string(), v.regex(/^[\w$.+-]+\.exe$/)),
  match: MATCH,
  symbols: v.array(v.string()),
});

const HEADER = v.looseObject({
  format: v.literal(FORMAT),
  name: v.string(),
  ident: v.string(),
  linked: NOTE_TIME,
  shareables: v.array(SHAREABLE_USE),
  modules: v.record(v.string(), v.string()),
  match: v.optional(MATCH),
  threads: v.optional(v.array(v.string())),
  privateSymbols: v.optional(v.array(v.string())),
});

/** Of an image that has been read whole. */
export function headerIn(elf: Elf): ImageHeader | undefined {
  const section = elf.section(SECTION);
  const note = section && findNote(elf.contents(section), OWNER);
  return note ? decodeNote<ImageHeader>(HEADER, note) : undefined;
}

/** Reads no more of the file than it must. `header` is undefined unless LINK made the file. */
export function inspectImage(path: string): { start: Buffer; header: ImageHeader | undefined } {
  const descriptor = openSync(native(path), 'r');
  const readAt = (position: number, size: number): Buffer => {
    const bytes = Buffer.allocUnsafe(size);
    return bytes.subarray(0, readSync(descriptor, bytes, 0, size, position));
  };
  try {
    const start = readAt(0, 4096);
    for (const { type, offset, fileSize } of isNativeElf(start) ? readSegments(start) : []) {
      if (type !== SegmentType.NOTE || offset + fileSize > MAXIMUM_NOTES) continue;
      const note = findNote(readAt(offset, fileSize), OWNER);
      if (note) return { start, header: decodeNote<ImageHeader>(HEADER, note) };
    }
    return { start, header: undefined };
  } finally {
    closeSync(descriptor);
  }
}

/** Whether a shareable image with the ident `now` may stand in for the one that was linked against. */
export function identsMatch(linked: GsMatch, now: GsMatch): boolean {
  if (linked.control === 'ALWAYS') return true;
  return (
    linked.major === now.major && (linked.control === 'EQUAL' ? linked.minor === now.minor : linked.minor <= now.minor)
  );
}
