/** SEARCH. */
import type { Command } from '../../cld/command.ts';
import { SEARCH } from '../../generated/messages/search.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Process } from '../../process/process.ts';
import type { Utility } from '../../process/utility.ts';
import { hideLineFeeds, nextBlock } from '../../rms/blocks.ts';
import { upcase } from '../../system/bytes.ts';
import { FATAL, type Status, severityOf } from '../../system/condition.ts';
import { NULL_DEVICE, type RecordOutput, type Waitable } from '../../system/streams.ts';
import { type Delta, formatDelta } from '../../system/time.ts';
import { parseInteger } from '../../system/values.ts';
import { type Listing, withListing } from '../../utility/listing.ts';
import { atLeast, isOver, isScreen, measureUsage, type Usage } from '../../utility/report.ts';
import { type Input, Selection } from '../../utility/selection.ts';
import { type Display, displayFor } from './display.ts';
import { type Combination, Matcher } from './matcher.ts';
import { Scan, type Viewer, type Window } from './scan.ts';

const FILE_SEPARATOR = '*'.repeat(30);
const WINDOW_SEPARATOR = '*'.repeat(15);

export const searchFiles: Utility = (command, process) => {
  const matcher = matcherFor(command);
  const window = windowFor(command);
  return withListing(command, process, 'SEARCH.LIS', SEARCH, (listing, output) =>
    new Search(command, process, matcher, window, listing, output).run(),
  );
};

function matcherFor(command: Command): Matcher {
  const start = (atLeast(1, command.integer('KEY.POSITION'), SEARCH) ?? 1) - 1;
  const size = atLeast(1, command.integer('KEY.SIZE'), SEARCH) ?? Number.POSITIVE_INFINITY;
  const wildcards = command.has('WILDCARD_MATCHING.STRICT') ? 'STRICT' : 'RELAXED';
  return new Matcher({
    strings: command.values('STRINGS').map(hideLineFeeds),
    combination: (command.value('MATCH') ?? 'OR') as Combination,
    exact: command.has('EXACT'),
    wildcards: command.has('WILDCARD_MATCHING') ? wildcards : undefined,
    key: command.has('KEY') ? { start, end: start + size } : undefined,
  });
}

/** A single number is the whole window's size; if it is even, the odd record goes below the match. */
function windowFor(command: Command): Window & { showsOnlyNames: boolean } {
  const [first = 1, second, third] = command.values('WINDOW').map((text) => atLeast(0, parseInteger(text), SEARCH));
  if (third !== undefined) throw SEARCH.BADVALUE.with(`${third}`);
  const [above, below] = second === undefined ? [Math.max(0, first - 1) >> 1, first >> 1] : [first, second];
  return {
    above,
    below: command.has('REMAINING') ? Number.POSITIVE_INFINITY : below,
    skip: atLeast(0, command.integer('SKIP'), SEARCH) ?? 0,
    limit: atLeast(1, command.integer('LIMIT'), SEARCH) ?? Number.POSITIVE_INFINITY,
    showsOnlyNames: first === 0 && second === undefined,
  };
}

class Search implements Viewer {
  private readonly totals = { files: 0, records: 0, characters: 0, matches: 0, lines: 0 };
  private readonly display: Display;
  private readonly showsNumbers: boolean;
  private readonly separatesWindows: boolean;
  /** What goes before the first record shown from the current file. */
  private heading: string[] | undefined;
  private text = '';

  constructor(
    private readonly command: Command,
    private readonly process: Process,
    private readonly matcher: Matcher,
    private readonly window: ReturnType<typeof windowFor>,
    private readonly listing: Listing,
    private readonly output: RecordOutput,
  ) {
    this.display = displayFor(command, matcher, isScreen(output));
    this.showsNumbers = command.has('NUMBERS');
    this.separatesWindows = window.above + window.below > 0 && command.flag('HEADING') !== false;
  }

  async run(): Promise<Status> {
    const { command, process, totals } = this;
    const usage = command.has('STATISTICS') ? measureUsage() : undefined;
    const selection = new Selection(command, process, {
      notFound: SEARCH.OPENIN,
      question: (input) => `Search ${input} ?`,
      output: this.output,
    });
    for await (const input of selection) {
      await selection.attempt(SEARCH.READERR, input, () => this.search(input));
      if (isOver(selection, this.listing)) break;
    }
    if (selection.found === 0) return SEARCH.NOFILE.status;
    if (usage) this.reportStatistics(usage());
    if (totals.matches > 0 || severityOf(selection.status ?? 0) === FATAL) return selection.status ?? SS.NORMAL.status;
    if (command.has('WARNINGS')) process.signal(SEARCH.NOMATCHES);
    return selection.status ?? SEARCH.NOMATCHES.status;
  }

  show(record: string, number: number, isMatch: boolean, followsGap: boolean): void {
    for (const line of this.heading ?? []) this.print(line);
    this.heading = undefined;
    if (this.window.showsOnlyNames) return;
    if (followsGap && this.separatesWindows) this.print(WINDOW_SEPARATOR);
    const margin = this.showsNumbers ? `${`${number}`.padStart(6)}\t` : '';
    this.print(isMatch ? this.display.matched(margin, record) : margin + this.display.plain(record));
  }

  private async search(input: Input): Promise<void> {
    const { command, process, totals, window } = this;
    const needsTotals = command.has('LOG') || command.has('STATISTICS');
    const stopsAtFirst = !needsTotals && (window.showsOnlyNames || this.output === NULL_DEVICE);
    const extent = stopsAtFirst ? { ...window, below: 0, limit: 1 } : window;
    const scan = new Scan(this.matcher, extent, this, needsTotals || this.showsNumbers);
    this.heading = this.headingFor(input);
    let bytes = 0;
    process.interrupts.progress = () => `Searching ${input}: ${bytes} bytes read, ${scan.matches} matched`;
    const records = input.open(SEARCH.OPENIN);
    try {
      // What is left of a procedure's data lines, or of a pipe, is still meant for this command.
      while (!(scan.isDone && input.entry) && !this.listing.dismissed) {
        const block = await nextBlock(records);
        if (block === null) break;
        bytes += scan.feed(block);
        await this.flush();
        await process.interrupts.checkpoint();
      }
    } finally {
      records.close();
    }
    totals.files++;
    totals.records += scan.records;
    totals.characters += bytes - scan.records;
    totals.matches += Math.max(0, scan.matches - window.skip);
    if (bytes === 0 && command.has('WARNINGS')) process.signal(SEARCH.NULLFILE.with(`${input}`));
    if (bytes === 0 || !command.has('LOG')) return;
    process.signal((scan.matches > 0 ? SEARCH.MATCHED : SEARCH.NOMATCH).with(`${input}`, scan.records, scan.matches));
  }

  private headingFor(input: Input): string[] {
    if (this.window.showsOnlyNames) return [`${input}`];
    const isOneOfMany = input.name.isWild || this.command.values('INPUT').length > 1;
    return (this.command.flag('HEADING') ?? isOneOfMany) ? ['', FILE_SEPARATOR, `${input}`, ''] : [];
  }

  private print(line: string): void {
    this.text += `${line}\n`;
    this.totals.lines++;
  }

  private flush(): Waitable<void> {
    const { text } = this;
    this.text = '';
    return text === '' ? undefined : this.listing.write(text);
  }

  private reportStatistics(usage: Usage): void {
    const { process, totals } = this;
    const count = (label: string, value: number, width: number): string =>
      label + `${value}`.padStart(width - label.length);
    const time = (label: string, value: Delta): string => label.padEnd(17) + formatDelta(value).slice(1);
    const rows: [label: string, value: number, beside: string][] = [
      ['Files searched', totals.files, count('Buffered I/O count:', usage.bufferedIo, 29)],
      ['Records searched', totals.records, count('Direct I/O count:', usage.directIo, 29)],
      ['Characters searched', totals.characters, count('Page faults:', usage.pageFaults, 29)],
      ['Records matched', totals.matches, time('Elapsed CPU time:', usage.cpuTime)],
      ['Lines printed', this.output === NULL_DEVICE ? 0 : totals.lines, time('Elapsed time:', usage.elapsedTime)],
    ];
    process.print();
    for (const [label, value, beside] of rows) {
      process.print(`${count(`${label}:`, value, 33)}       ${beside}`);
      process.symbols.set(`SEARCH$${upcase(label).replace(' ', '_')}`, `${value}`);
    }
  }
}
