/** $QIO on the disk. */
import { SS } from '../../generated/messages/ss.ts';
import type { Process } from '../../process/process.ts';
import { type Driver, READS, type Request, type Transfer, WRITES } from './channels.ts';

export class DiskDriver implements Driver {
  constructor(readonly process: Process) {}

  prepare({ code }: Request): Transfer {
    throw READS.includes(code) || WRITES.includes(code) ? SS.FILNOTACC : SS.ILLIOFUNC;
  }
}
