import { trim } from '../../system/bytes.ts';

/** The lines that were typed at a prompt, oldest first. */
export class RecallBuffer {
  lines: string[] = [];

  /** DCL keeps 254 commands. */
  constructor(readonly capacity = 254) {}

  /** Returns false for a line that is not kept: a blank one, or the same as the last. */
  add(line: string): boolean {
    if (trim(line) === '' || line === this.lines.at(-1)) return false;
    this.lines.push(line);
    if (this.lines.length > this.capacity) this.lines.shift();
    return true;
  }
}
