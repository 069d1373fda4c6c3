/** $QIO on a file that is open on a channel, through IO$_ACCESS or RMS's FAB$M_UFO. */
import { BLOCK_SIZE, type FileEntry } from '../../files/entry.ts';
import { SS } from '../../generated/messages/ss.ts';
import { readAt, writeAt } from '../../system/descriptors.ts';
import { IO } from '../definitions/devices.ts';
import { DONE, type Driver, type Request, type Transfer } from './channels.ts';

export class FileDriver implements Driver {
  constructor(
    readonly entry: FileEntry,
    private readonly descriptor: number,
    readonly writes: boolean,
    readonly close: () => void,
  ) {}

  get hostFile(): { path: string; isWritable: boolean } {
    return { path: this.entry.currentPath, isWritable: this.writes };
  }

  prepare(request: Request): Transfer {
    const { call, code, size } = request;
    const position = (request.value(3) - 1) * BLOCK_SIZE;
    // The file is closed with the channel.
    if (code === IO.DEACCESS && !request.address(5)) return () => DONE;
    if (code !== IO.READVBLK && code !== IO.WRITEVBLK) throw SS.ILLIOFUNC;
    if (position < 0) throw SS.BADPARAM;
    if (code === IO.WRITEVBLK) {
      if (!this.writes) throw SS.NOPRIV;
      const bytes = Buffer.from(request.buffer(), 'latin1');
      return () => {
        writeAt(this.descriptor, position, bytes);
        return [SS.NORMAL.status, size];
      };
    }
    return () => {
      // A directory has no blocks here.
      const text = this.entry.isDirectory ? '' : readAt(this.descriptor, position, size).toString('latin1');
      const blocks = text.padEnd(Math.min(size, BLOCK_SIZE * Math.ceil(text.length / BLOCK_SIZE)), '\0');
      call.store(request.address(1), blocks);
      return [blocks.length < size ? SS.ENDOFFILE.status : SS.NORMAL.status, blocks.length];
    };
  }
}
