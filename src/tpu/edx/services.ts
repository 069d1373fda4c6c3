/**
 * The services that CALL_USER gives when no image is named. They answer to the request codes of the EDX editor's own
 * CALL_USER image: the high word is a family, and the low word a request. Each result is a code of nine digits, and then
 * any text.
 */
import { fileCondition } from '../../files/host-errors.ts';
import { EDX } from '../../generated/messages/edx.ts';
import type { Session } from '../session.ts';
import { directoryRequests } from './directory.ts';
import { EBCDIC_REQUESTS } from './ebcdic.ts';
import { libraryRequests } from './library.ts';
import { FAILURE, type Reply, type Report, type Requests, SUCCESS } from './reply.ts';
import { sortRequests } from './sort.ts';
import { spellingRequests } from './spelling.ts';
import { FileLocks, systemRequests } from './system.ts';

const MESSAGE_FLAGS = 0x2;
const CODE_LENGTH = 9;

export class EdxServices {
  private readonly requests: Requests;
  private readonly locks = new FileLocks();
  private readonly report: Report;

  constructor({ process, messages }: Session) {
    this.report = (condition) => messages.signal(condition);
    this.requests = {
      ...systemRequests(process, this.locks, this.report),
      ...directoryRequests(process, this.report),
      ...EBCDIC_REQUESTS,
      ...sortRequests(process),
      ...spellingRequests(process, this.report),
      ...libraryRequests(process, this.report),
    };
  }

  async call(code: number, text: string): Promise<string> {
    const reply = await this.answer(code, text);
    const [status, result] = typeof reply === 'number' ? [reply, ''] : reply;
    return `${status}`.padStart(CODE_LENGTH, '0') + result;
  }

  close(): void {
    this.locks.releaseAll();
  }

  private async answer(code: number, text: string): Promise<Reply> {
    // EDX tells its image which parts of a message to show. Here messages go through TPU, which knows.
    if (code >>> 16 === MESSAGE_FLAGS) return SUCCESS;
    try {
      const request = this.requests[code];
      if (!request) throw EDX.UNKNCODE.with(code);
      return await request(text);
    } catch (thrown) {
      this.report(fileCondition(thrown));
      return FAILURE;
    }
  }
}
