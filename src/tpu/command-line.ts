/** What EDIT/TPU was given. DECTPU acts on a few qualifiers itself, and leaves the rest to the program, through GET_INFO. */
import type { Command } from '../cld/command.ts';
import { TPU } from '../generated/messages/tpu.ts';
import { upcase } from '../system/bytes.ts';
import { decodeText } from '../text/characters.ts';
import type { CharacterSet } from '../text/format.ts';

export class CommandLine {
  readonly display: boolean;
  readonly wantsWindows: boolean;
  readonly files: string[];
  /** Undefined unless one was asked for: then each file is taken as it is found. */
  readonly characterSet: CharacterSet | undefined;

  constructor(readonly command: Command) {
    const screen = upcase(command.value('INTERFACE') ?? command.value('DISPLAY') ?? '');
    this.wantsWindows = /^(DEC|MOT)/.test(screen);
    if (!this.wantsWindows && !'CHARACTER_CELL'.startsWith(screen) && !screen.includes('TPU$CCTSHR'))
      throw TPU.INVINTERFACE;
    this.display = command.has('DISPLAY');
    this.files = command.values('P1').map(asGiven);
    const set = command.value('CHARACTER_SET');
    this.characterSet = set === undefined ? undefined : set === 'DEC_MCS' ? set : 'ISO_LATIN1';
  }

  /** The file that a qualifier names; empty if it names none. */
  file(qualifier: string): string {
    return asGiven(this.command.value(qualifier) ?? '');
  }

  /** The line and the column of /START_POSITION. */
  get start(): [line: number, column: number] {
    const [line = 1, column = 1] = this.command.values('START_POSITION').map(Number);
    return [line, column];
  }
}

/** DCL passes an unquoted specification in upper case. A host path keeps its own. */
function asGiven(spec: string): string {
  return decodeText(/["/]/.test(spec) ? spec : upcase(spec));
}
