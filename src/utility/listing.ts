/** Where a utility's text goes: SYS$OUTPUT, the file of /OUTPUT, or the screen a page at a time for /PAGE. */
import type { Command } from '../cld/command.ts';
import type { FileName } from '../files/names/file-name.ts';
import type { Process } from '../process/process.ts';
import { explainFailure } from '../process/streams/streams.ts';
import type { Condition } from '../system/condition.ts';
import { NULL_DEVICE, type RecordOutput, type Waitable } from '../system/streams.ts';
import { isGiven } from './criteria.ts';

/** The width of a listing that no person is watching. */
const FILE_WIDTH = 132;

export interface Listing {
  readonly width: number;
  /** Set when the reader has had enough: of this file, or of the whole command. The utility clears the first. */
  dismissed: 'file' | 'command' | undefined;
  /** Whole lines, each with its line feed. */
  write(text: string): Waitable<void>;
  /** After the last text. */
  finish(): Waitable<void>;
  /** Safe in a `finally`. */
  close(): void;
}

/** Runs a utility's work with its listing. `place` is what completes the file of /OUTPUT, or else the file itself. */
export async function withListing<Result>(
  command: Command,
  process: Process,
  place: string | FileName,
  messages: { OPENOUT: Condition; WRITEERR: Condition },
  work: (listing: Listing, output: RecordOutput) => Promise<Result>,
): Promise<Result> {
  const { streams, terminal } = process;
  const spec = command.value('OUTPUT') ?? 'SYS$OUTPUT:';
  const name = typeof place === 'string' ? streams.parse(spec, { default: place }, messages.OPENOUT) : place;
  const isRefused = name !== place && command.flag('OUTPUT') === false;
  const output = isRefused ? NULL_DEVICE : streams.openOutput(name, messages.OPENOUT);
  const isWatched = output.isTerminal === true && terminal.interactive;
  const listing =
    isWatched && isGiven(command, 'PAGE')
      ? (await import('./pager.ts')).openPager(command, process)
      : plainListing(output, isWatched ? terminal.columns : FILE_WIDTH, messages.WRITEERR, `${name}`);
  try {
    const result = await work(listing, output);
    await listing.finish();
    return result;
  } finally {
    listing.close();
  }
}

function plainListing(output: RecordOutput, width: number, failure: Condition, name: string): Listing {
  return {
    width,
    dismissed: undefined,
    write(text) {
      explainFailure(failure, name, () => output.write(text));
      return output.backlog?.();
    },
    finish() {},
    close: () => explainFailure(failure, name, () => output.close()),
  };
}
