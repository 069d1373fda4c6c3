/** Where messages go: to the message buffer if the program has made one, and otherwise to SYS$OUTPUT. */
import {
  type Condition,
  INFORMATIONAL,
  type MessageParts,
  SUCCESS,
  severityOf,
  succeeded,
} from '../system/condition.ts';
import type { EditBuffer } from './buffer/edit-buffer.ts';
import type { Session } from './session.ts';

const BUFFER_VARIABLES = ['TPU$X_MESSAGE_BUFFER', 'MESSAGE_BUFFER'];
/** The severities, from the mildest. */
const SEVERITIES = [1, 3, 0, 2, 4];
const FLASH_MILLISECONDS = 500;
const MOST_RECENT = 20;

export class MessageOutput {
  /** What was said on the screen since the last key, to be repeated once the screen is gone. */
  private recent: string[] = [];

  constructor(private readonly tpu: Session) {}

  get buffer(): EditBuffer | undefined {
    return this.tpu.bufferIn(BUFFER_VARIABLES);
  }

  /** The lines of a message and its chain. `flags` choose its parts, as those of SET (MESSAGE_FLAGS) do. */
  format(condition: Condition, flags = 0): string[] {
    const { settings, process } = this.tpu;
    const bits = flags || settings.messageFlags;
    const parts: MessageParts = bits
      ? { text: !!(bits & 1), identification: !!(bits & 2), severity: !!(bits & 4), facility: !!(bits & 8) }
      : process.messageParts;
    const lines: string[] = [];
    for (let link: Condition | undefined = condition; link; link = link.cause) {
      const facility = link.facility === 'TPU' ? settings.facilityName : link.facility;
      const line = link.formatLine(parts, link === condition ? '%' : '-', facility);
      // Text that stands alone starts as a sentence does.
      lines.push(bits === 1 ? line.charAt(0).toUpperCase() + line.slice(1) : line);
    }
    return lines;
  }

  /** Reports a condition, unless SET (SUCCESS) or SET (INFORMATIONAL) hides it. */
  signal(condition: Condition): void {
    const { settings } = this.tpu;
    const severity = severityOf(condition.status);
    if ((severity === SUCCESS && !settings.success) || (severity === INFORMATIONAL && !settings.informational)) return;
    for (const line of this.format(condition)) if (line !== '') this.tell(line, severity);
  }

  tell(text: string, severity?: number): void {
    const { display, settings } = this.tpu;
    const { buffer } = this;
    buffer?.append([text]);
    if (!display.terminal || !(buffer || display.isOpen)) {
      this.tpu.writeOutput(text, severity !== undefined && !succeeded(severity));
      return;
    }
    if (!buffer) display.notice = text;
    if (text !== '') this.recent = [...this.recent.slice(1 - MOST_RECENT), text];
    display.isStale = true;
    const acts =
      severity !== undefined && SEVERITIES.indexOf(severity) >= SEVERITIES.indexOf(settings.messageActionLevel);
    if (settings.bellOnAll || (acts && settings.messageActionType === 'BELL')) display.bell();
    if (acts && settings.messageActionType === 'REVERSE') display.flashUntil = Date.now() + FLASH_MILLISECONDS;
  }

  forgetRecent(): void {
    this.recent = [];
  }

  repeatRecent(): void {
    for (const text of this.recent.splice(0)) this.tpu.writeOutput(text);
  }
}
