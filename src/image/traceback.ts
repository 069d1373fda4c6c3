/** What is printed when an image faults: the condition, and the calls that led to it. */

import { SS } from '../generated/messages/ss.ts';
import { TRACE } from '../generated/messages/trace.ts';
import { askTool } from '../process/host/tools.ts';
import type { Process } from '../process/process.ts';
import { upcase } from '../system/bytes.ts';
import { asCondition, type Condition, type Status } from '../system/condition.ts';
import { messageFor } from '../system/messages/catalog.ts';
import type { Activation } from './activation.ts';
import { moduleNameOf } from './module.ts';
import type { LinkedImage } from './shareables.ts';

interface Frame {
  /** As the host's loader knows it; empty for the executable image. */
  readonly path: string;
  readonly relative: bigint;
  readonly absolute: bigint;
}

export interface Fault {
  readonly condition: Condition;
  readonly frames: readonly Frame[];
}

interface Place {
  readonly routine: string;
  readonly file: string;
  readonly line: number;
}

const HEADING = 'image     module    routine               line      rel PC           abs PC';
const MAXIMUM_NAMES = 132;
const FACTS = 5;

function hex64(value: bigint): string {
  return value.toString(16).toUpperCase().padStart(16, '0');
}

function numberIn(field = ''): bigint {
  return BigInt(/^\d{1,20}$/.test(field) ? field : 0);
}

/** Three fields for each call: an image's path, and the PC within that image and within the process. */
export function readFrames(fields: readonly string[]): Frame[] {
  const frames: Frame[] = [];
  for (let at = 0; at + 3 <= fields.length; at += 3) {
    frames.push({ path: fields[at] as string, relative: numberIn(fields[at + 1]), absolute: numberIn(fields[at + 2]) });
  }
  return frames;
}

/** A FAULT request: the status, reason mask, address, PC and PS, and then the frames. */
export function readFault(fields: readonly string[]): Fault {
  const [status = 0, ...facts] = fields.slice(0, FACTS).map((field) => Number(numberIn(field)));
  const message = messageFor(status >>> 0);
  const condition = message.with(...(message.is(SS.ACCVIO) ? facts : facts.slice(2)));
  return { condition, frames: readFrames(fields.slice(FACTS)) };
}

/** For each address, its place and then the places of the calls that were expanded in line there. */
async function lookUp(process: Process, { entry }: LinkedImage, frames: readonly Frame[]): Promise<Place[][]> {
  const addresses = frames.map(({ relative }) => relative.toString(16));
  let answer = '';
  try {
    answer = await askTool(process, 'addr2line', ['-afiC', '-e', entry.path, ...addresses]);
  } catch (thrown) {
    // The addresses alone are still worth showing.
    asCondition(thrown);
  }
  return answer
    .split(/^0x[\da-f]+\n/m)
    .slice(1)
    .map((lines) =>
      [...lines.matchAll(/^(.*)\n(.*):(\d+|\?).*\n/gm)].map(([, routine = '', file = '', line]) => ({
        routine: routine.replace('??', ''),
        file: file.replace('??', ''),
        line: Number(line) || 0,
      })),
    );
}

function formatFrame(frame: Frame, image: string, module = '', routine = '', line = 0): string {
  const names = `${image}  ${module}  ${routine}`.slice(0, MAXIMUM_NAMES);
  const numbers = `${`${line}`.padStart(10)} ${hex64(frame.relative)} ${hex64(frame.absolute)}`;
  return names.length > 36 ? `${names}\n${''.padEnd(36)}${numbers}` : names.padEnd(36) + numbers;
}

function formatPlaces(frame: Frame, { entry, header }: LinkedImage, places: readonly Place[]): string[] {
  const image = upcase(entry.nameAndType.name);
  const file = places.at(-1)?.file ?? '';
  const source = moduleNameOf(file);
  const module = Object.hasOwn(header.modules, source) ? (header.modules[source] as string) : source;
  const isFortran = /\.(f|for|ftn|f\d\d)$/i.test(file);
  const shown = (routine: string): string => {
    if (/\.pas$/i.test(file) && routine === 'main') return module;
    if (!isFortran) return routine.replace(/\$varargs$/, '');
    return routine === 'MAIN__' ? module : upcase(routine.replace(/_$/, ''));
  };
  if (places.length === 0) return [formatFrame(frame, image)];
  // Neither the library's own routines nor the `main` that gfortran adds are the program's.
  return places
    .filter(({ routine }) => !/^(dcl\$|__wrap_|_start$)/.test(routine) && !(isFortran && routine === 'main'))
    .map(({ routine, line }) => formatFrame(frame, image, module, shown(routine), line));
}

export async function reportFault(activation: Activation, { condition, frames }: Fault): Promise<Status> {
  const { process } = activation;
  const imageAt = (path: string): LinkedImage | undefined =>
    path ? activation.shareables.get(path.replace(/.*\//, '')) : activation.image;
  const status = process.signal(condition);
  if (!activation.image.header.traceback) return status;
  const lines = new Map<Frame, string[]>();
  for (const path of new Set(frames.map((frame) => frame.path))) {
    const image = imageAt(path);
    const own = frames.filter((frame) => frame.path === path);
    const places = image?.header.traceback ? await lookUp(process, image, own) : [];
    const hostImage = upcase(path.replace(/^.*\/|\.so.*$/g, ''));
    for (const [index, frame] of own.entries()) {
      lines.set(frame, image ? formatPlaces(frame, image, places[index] ?? []) : [formatFrame(frame, hostImage)]);
    }
  }
  // Below the main routine lie only the C library's start-up routines.
  const isOwn = (frame: Frame): boolean => imageAt(frame.path) !== undefined && lines.get(frame)?.length !== 0;
  const shown = frames.slice(0, frames.findLastIndex(isOwn) + 1 || undefined);
  const dump = [HEADING, ...shown.flatMap((frame) => lines.get(frame) ?? []), TRACE.END.formatLine()];
  process.signal(TRACE.TRACEBACK.with(dump.join('\n')));
  return status;
}
