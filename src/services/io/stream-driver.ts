/** $QIO on the null device, and on the pipe of a PIPE command. A buffer is a record. */
import { SS } from '../../generated/messages/ss.ts';
import { NULL_DEVICE, type PermanentFile } from '../../system/streams.ts';
import { IO } from '../definitions/devices.ts';
import { DONE, type Driver, READS, type Request, type Result, type Transfer, WRITES } from './channels.ts';

export class StreamDriver implements Driver {
  constructor(private readonly file: PermanentFile) {}

  prepare(request: Request): Transfer {
    const { code } = request;
    if (READS.includes(code) && this.file.input) return () => this.read(request);
    if (WRITES.includes(code) && this.file.output) {
      const record = request.buffer();
      return () => this.write(request, record);
    }
    if ([IO.WRITEOF, IO.SETMODE, IO.SENSEMODE].includes(code)) return () => DONE;
    throw SS.ILLIOFUNC;
  }

  private write({ call }: Request, record: string): Result {
    const { output } = this.file;
    if (output === call.process.streams.output && output !== NULL_DEVICE) call.write(`${record}\n`, true);
    else output?.put(record);
    return [SS.NORMAL.status, record.length];
  }

  private async read(request: Request): Promise<Result> {
    const { call, size } = request;
    const { input } = this.file;
    // The image holds its SYS$INPUT, and may have read ahead in it.
    const record = await (input === call.process.streams.input && input !== NULL_DEVICE
      ? call.readLine('')
      : input?.read());
    if (typeof record !== 'string') return [SS.ENDOFFILE.status];
    call.store(request.address(1), record.slice(0, size));
    return [(record.length > size ? SS.BUFFEROVF : SS.NORMAL).status, Math.min(size, record.length)];
  }
}
