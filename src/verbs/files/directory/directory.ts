import type { Command } from '../../../cld/command.ts';
import { readAcl } from '../../../files/acl/file-acl.ts';
import type { FileEntry } from '../../../files/entry.ts';
import { CLI } from '../../../generated/messages/cli.ts';
import { DIRECT } from '../../../generated/messages/direct.ts';
import { RMS } from '../../../generated/messages/rms.ts';
import { SS } from '../../../generated/messages/ss.ts';
import { showsBytes } from '../../../process/preferences.ts';
import type { Process } from '../../../process/process.ts';
import type { Utility } from '../../../process/utility.ts';
import { type Condition, type Status, shown, WARNING } from '../../../system/condition.ts';
import type { FileTest } from '../../../utility/criteria.ts';
import { type Listing, withListing } from '../../../utility/listing.ts';
import { Selection } from '../../../utility/selection.ts';
import { type Appearance, BriefLayout, formatBytes, sizesShown } from './brief.ts';
import { FullLayout } from './full.ts';

export const directory: Utility = (command, process) => {
  for (const path of ['COLUMNS', 'VERSIONS', 'WIDTH.DISPLAY', 'WIDTH.FILENAME', 'WIDTH.OWNER', 'WIDTH.SIZE']) {
    const value = command.integer(path) ?? 1;
    if (value < (path === 'WIDTH.DISPLAY' ? 0 : 1) || value > 32_767) throw CLI.IVVALU.at(`${value}`);
  }
  return withListing(command, process, 'DIRECTORY.LIS', DIRECT, (listing) => list(command, process, listing));
};

async function list(command: Command, process: Process, listing: Listing): Promise<Status> {
  const report = new Report(command, listing, showsBytes(process, command.value('SIZE.UNITS')));
  const failures: [spec: string, cause: Condition][] = [];
  const selection = new Selection(command, process, {
    notFound: DIRECT.OPENIN,
    default: '*.*;*',
    diskOnly: true,
    skipsDirectories: false,
    accept: selectedBy(command),
    onNotFound: (spec, cause) => cause.is(RMS.FNF) || failures.push([spec, cause]),
  });
  const reportFailures = async (): Promise<void> => {
    if (failures.length > 0) await report.endRow();
    for (const [spec, cause] of failures.splice(0)) {
      selection.report(DIRECT.OPENIN.with(spec).because(cause).leaving(cause.status));
    }
  };
  for await (const inputs of selection.byName()) {
    await reportFailures();
    for (const { file } of inputs.slice(0, command.integer('VERSIONS'))) {
      await selection.attempt(DIRECT.OPENIN, file, () => report.add(file));
    }
    if (listing.dismissed) return SS.NORMAL.status;
  }
  await reportFailures();
  await report.finish();
  if (selection.status !== undefined || report.grandTotal.files > 0) return selection.status ?? SS.NORMAL.status;
  return process.signal(DIRECT.NOFILES.leaving(shown(RMS.FNF.as(WARNING).status)));
}

/** /SELECT. No file here is shelved. */
function selectedBy(command: Command): FileTest {
  const within = (path: string, measure: (entry: FileEntry) => number): FileTest => {
    const least = command.integer(`${path}.MINIMUM`);
    const most = command.integer(`${path}.MAXIMUM`);
    return (entry) =>
      (least === undefined || measure(entry) >= least) && (most === undefined || measure(entry) <= most);
  };
  const tests = [
    within('SELECT.SIZE', (entry) => (sizesShown(command) === 'ALLOCATION' ? entry.allocatedBlocks : entry.usedBlocks)),
    within('SELECT.VERSION', (entry) => entry.version),
  ];
  if (command.has('SELECT.SIZE.UNUSED')) {
    const most = command.integer('SELECT.SIZE.UNUSED') ?? 0;
    tests.push((entry) => entry.allocatedBlocks - entry.usedBlocks > most);
  }
  const wantsAcl = command.flag('SELECT.ACL');
  if (wantsAcl !== undefined) tests.push((entry) => readAcl(entry).aces.length > 0 === wantsAcl);
  const wantsNone = ['PRESHELVED', 'SHELVABLE'].some((keyword) => command.has(`SELECT.${keyword}`));
  if (wantsNone || command.flag('SELECT.ONLINE') === false) return () => false;
  return (entry) => tests.every((test) => test(entry));
}

class Total {
  files = 0;
  used = 0;
  allocated = 0;
}

/** Headings, the files between them, and totals. */
class Report {
  readonly grandTotal = new Total();
  private total = new Total();
  private directories = 0;
  private folderName: string | undefined;
  private readonly layout: Appearance | undefined;
  private readonly sizes: ReturnType<typeof sizesShown>;
  private readonly hasHeadings: boolean;
  private readonly hasTotals: boolean;

  constructor(
    private readonly command: Command,
    private readonly listing: Listing,
    private readonly inBytes: boolean,
  ) {
    const isSummary = command.has('TOTAL') || command.has('GRAND_TOTAL');
    const width = command.integer('WIDTH.DISPLAY') || listing.width;
    const Chosen = command.has('FULL') ? FullLayout : BriefLayout;
    this.layout = isSummary ? undefined : new Chosen(command, width, inBytes);
    this.sizes = sizesShown(command);
    this.hasHeadings = command.has('HEADING') && !command.has('GRAND_TOTAL');
    this.hasTotals = command.has('TRAILING') && !command.has('GRAND_TOTAL');
  }

  async add(entry: FileEntry): Promise<void> {
    const [used, allocated] = this.sizes ? [entry.usedBlocks, entry.allocatedBlocks] : [0, 0];
    let text = '';
    if (entry.folderName !== this.folderName) {
      text = this.endDirectory();
      this.folderName = entry.folderName;
      this.directories++;
      if (this.hasHeadings) text += `\nDirectory ${this.folderName}\n${this.layout ? '\n' : ''}`;
    }
    if (text !== '') await this.listing.write(text);
    text = this.layout?.add(entry, this.total.files === 0) ?? '';
    for (const total of [this.total, this.grandTotal]) {
      total.files++;
      total.used += used;
      total.allocated += allocated;
    }
    if (text !== '') await this.listing.write(text);
  }

  async endRow(): Promise<void> {
    await this.listing.write(this.layout?.endRow() ?? '');
  }

  async finish(): Promise<void> {
    const { command, directories } = this;
    const hasGrandTotal = command.has('GRAND_TOTAL') ? directories > 0 : this.hasTotals && directories > 1;
    const grandTotal = `\nGrand total of ${directories} director${directories === 1 ? 'y' : 'ies'}, `;
    await this.listing.write(this.endDirectory() + (hasGrandTotal ? grandTotal + this.counts(this.grandTotal) : ''));
  }

  private endDirectory(): string {
    const { total } = this;
    this.total = new Total();
    return (
      (this.layout?.endRow() ?? '') + (this.hasTotals && total.files > 0 ? `\nTotal of ${this.counts(total)}` : '')
    );
  }

  private counts({ files, used, allocated }: Total): string {
    const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
    if (!this.sizes) return `${plural(files, 'file')}.\n`;
    const blocks = { USED: [used], ALLOCATION: [allocated], ALL: [used, allocated] }[this.sizes];
    const inBlocks = `${blocks.join('/')} block${blocks.at(-1) === 1 ? '' : 's'}.`;
    return `${plural(files, 'file')}, ${this.inBytes ? blocks.map(formatBytes).join('/') : inBlocks}\n`;
  }
}
