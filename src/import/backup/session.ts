/** What the operations of one BACKUP command share: its messages, its status and its listing. */
import type { Command } from '../../cld/command.ts';
import { BACKUP } from '../../generated/messages/backup.ts';
import type { Process } from '../../process/process.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import { type Condition, type Status, succeeded, worse } from '../../system/condition.ts';
import type { RecordOutput, Waitable } from '../../system/streams.ts';
import { failureOn } from '../../utility/selection.ts';
import type { SavedFile } from '../saved-file.ts';
import { formatBrief, formatFull, formatTotal, LISTING_HEADING, usedBlocks } from './listing.ts';

export class Session {
  /** The worst failure that has been reported. */
  status: Status | undefined;
  private readonly listing: RecordOutput | undefined;
  private total = { files: 0, blocks: 0 };

  constructor(
    readonly command: Command,
    readonly process: Process,
  ) {
    if (!command.has('LIST')) return;
    const { streams } = process;
    const name = streams.parse(command.value('LIST') ?? 'SYS$OUTPUT:', { default: 'BACKUP.LIS' }, BACKUP.OPENOUT);
    this.listing = streams.openOutput(name, BACKUP.OPENOUT);
    this.list(LISTING_HEADING);
  }

  report(condition: Condition): void {
    const status = this.process.signal(condition);
    if (!succeeded(status)) this.status = worse(this.status ?? status, status);
  }

  log(message: Condition): void {
    if (this.command.has('LOG')) this.report(message);
  }

  /** Tells whether the work went well. A failure that is not BACKUP's own is reported as the cause of `message`. */
  async attempt(message: Condition, file: { toString(): string }, work: () => Waitable<unknown>): Promise<boolean> {
    try {
      await work();
      return true;
    } catch (thrown) {
      this.report(failureOn(file, message, thrown));
      return false;
    }
  }

  list(text: string): void {
    explainFailure(BACKUP.WRITEERR, 'the listing', () => this.listing?.write(text));
  }

  listFile(file: SavedFile): void {
    if (!this.listing) return;
    this.total.files++;
    this.total.blocks += usedBlocks(file);
    this.list(this.command.lastOf(['BRIEF', 'FULL']) === 'FULL' ? formatFull(file) : formatBrief(file));
  }

  listTotal(): void {
    this.list(formatTotal(this.total.files, this.total.blocks));
    this.total = { files: 0, blocks: 0 };
  }

  close(): void {
    this.listing?.close();
  }
}
