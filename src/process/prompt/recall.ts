/** DCL's recall buffer. What a person types is also added to a file, from which the next shell starts. */
import { upcase } from '../../system/bytes.ts';
import { stateFolder } from '../../system/host.ts';
import { RecallBuffer } from '../../terminal/line/recall.ts';
import { type Process, perProcess } from '../process.ts';
import { RecallFile } from './recall-file.ts';

class CommandRecall extends RecallBuffer {
  /** What RECALL has chosen, for the next prompt to show. */
  recalled: string | undefined;
  /** Piped input is not kept. */
  private readonly file: RecallFile | undefined;

  constructor(private readonly process: Process) {
    super();
    this.file = process.terminal.interactive ? new RecallFile(`${stateFolder()}/recall.txt`) : undefined;
    for (const line of this.file?.load(this.capacity) ?? []) this.borrow(line);
  }

  override add(line: string): boolean {
    const verb = upcase(/^[\s$]*(\w*)/.exec(line)?.[1] ?? '');
    if (this.process.commandTable.match(verb)?.definition.name === 'RECALL' || !super.add(line)) return false;
    this.file?.add(line);
    return true;
  }

  /** Adds a line for this process alone. */
  borrow(line: string): void {
    super.add(line);
  }

  erase(): void {
    this.lines = [];
    this.file?.erase();
  }

  takeRecalled(): string | undefined {
    const { recalled } = this;
    this.recalled = undefined;
    return recalled;
  }
}

export const recallOf = perProcess((process) => new CommandRecall(process));
