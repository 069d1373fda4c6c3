/** Process specifications, and the set of processes that commands are for. */

import { DEBUG } from '../../generated/messages/debug.ts';
import { hex, upcase } from '../../system/bytes.ts';
import { matchesWildcard } from '../../system/wildcard.ts';
import type { Debuggee } from '../engine/debuggee.ts';
import type { Engine } from '../engine/engine.ts';
import { splitList, unquoted } from '../engine/expressions/syntax.ts';

const RELATIVE: Record<string, number> = { '%VISIBLE_PROCESS': 0, '%NEXT_PROCESS': 1, '%PREVIOUS_PROCESS': -1 };
const DISPLAY_COMMAND = /^(DISP|SAV|SC|SEL|MOV|EXP|EXT|(SET?|SH\w*|CAN\w*)\s+DISP)/i;

export class ProcessSets {
  /** What DEFINE/PROCESS_SET has named. */
  readonly defined = new Map<string, readonly Debuggee[]>();
  /** What SET PROCESS has chosen. Without it, commands are for all. */
  chosen: { readonly name: string; readonly members: readonly Debuggee[] } | undefined;

  constructor(private readonly engine: Engine) {}

  get current(): readonly Debuggee[] {
    const members = this.present(this.chosen?.members ?? []);
    return members.length > 0 ? members : this.engine.processes;
  }

  /** Undefined while there is one process. */
  get prompt(): string | undefined {
    const { processes } = this.engine;
    return processes.length > 1 ? `${this.current === processes ? 'all' : this.chosen?.name}> ` : undefined;
  }

  /** A list of numbers, names with wildcards, sets, ALL, and the forms that begin with %. */
  parse(text: string): Debuggee[] {
    const wanted = splitList(upcase(text)).flatMap((item) => {
      const found = this.named(item);
      if (found.length === 0) throw DEBUG.NOTCONNECTED.with(item);
      return found;
    });
    return this.present(wanted);
  }

  /** In a command about displays, `SRC_/SUFFIX` is SRC_ with the process's number after it. */
  withSuffixes(command: string, { number, name, program }: Debuggee): string {
    if (!DISPLAY_COMMAND.test(command)) return command;
    return command.replace(
      /(?<=[\s,])(?!DISP)([\w$]+)\/SUF\w*(?:[=:](\w+))?/gi,
      (_, display: string, kind = 'PROCESS_NUMBER') => {
        const suffixes = { PROCESS_NUMBER: number, PROCESS_NAME: name, PROCESS_PID: hex(program?.target.pid ?? 0) };
        const [match, other] = Object.entries(suffixes).filter(([keyword]) => keyword.startsWith(upcase(kind)));
        if (!match || other) throw DEBUG.SYNTAX.with(kind);
        return display + match[1];
      },
    );
  }

  private present(members: readonly Debuggee[]): Debuggee[] {
    return this.engine.processes.filter((each) => members.includes(each));
  }

  private named(item: string): readonly Debuggee[] {
    const { processes, visible } = this.engine;
    const offset = RELATIVE[item];
    if (offset !== undefined)
      return [processes.at((processes.indexOf(visible) + offset) % processes.length) as Debuggee];
    if (item === 'ALL') return processes;
    const [, form, value = ''] = /^(?:%PROC(?:ESS_(NUMBER|NAME|PID))?\s+)?(.*)$/s.exec(item) ?? [];
    if (form === 'PID') return processes.filter(({ program }) => program?.target.pid === Number.parseInt(value, 16));
    if (form !== 'NAME' && /^\d+$/.test(value)) return processes.filter(({ number }) => number === Number(value));
    return this.defined.get(value) ?? processes.filter(({ name }) => matchesWildcard(upcase(name), unquoted(value)));
  }
}
