import type { Process } from '../process/process.ts';
import { trim, upcase } from '../system/bytes.ts';
import type { Waitable } from '../system/streams.ts';

const ANSWERS = { yes: ['YES', 'TRUE', '1'], no: ['NO', 'FALSE', '0'], quit: ['QUIT'], all: ['ALL'] };

/** The questions of /CONFIRM, which are read from SYS$COMMAND. */
export class Confirmation {
  hasQuit = false;

  constructor(
    private readonly process: Process,
    public isAsking: boolean,
  ) {}

  ask(question: string): Waitable<boolean> {
    return !this.hasQuit && (!this.isAsking || this.read(`${question} [N]:`));
  }

  /** An answer that means nothing is asked for again. */
  private async read(prompt: string): Promise<boolean> {
    for (;;) {
      const word = upcase(trim((await this.process.streams.command.read({ prompt })) ?? 'QUIT')) || 'NO';
      const [meaning] = Object.entries(ANSWERS).find(([, words]) => words.some((full) => full.startsWith(word))) ?? [];
      this.hasQuit = meaning === 'quit';
      this.isAsking = meaning !== 'all';
      if (meaning) return meaning === 'yes' || meaning === 'all';
    }
  }
}
