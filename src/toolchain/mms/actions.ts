/** Shows and runs action lines. */
import { SS } from '../../generated/messages/ss.ts';
import type { Process } from '../../process/process.ts';
import { hex, upcase } from '../../system/bytes.ts';
import { type Condition, severityOf, succeeded } from '../../system/condition.ts';
import { type Action, partsOf, type Target } from './description.ts';
import type { Macros } from './macros.ts';

export interface ActionOptions {
  /** False for /NOACTION. */
  readonly runs: boolean;
  /** `ALL` shows even the lines that begin with an at sign. */
  readonly echo: 'NONE' | 'USUAL' | 'ALL';
  /** The highest severity that does not stop the build; -1 if any failure does. */
  readonly tolerated: number;
  /** Takes the target's name and the status. */
  readonly failure: (target: string, status: number) => Condition;
}

export type SpecialMacros = [name: string, value: string][];

export function specialMacros(target: Target, sources: readonly Target[], changed: readonly Target[]): SpecialMacros {
  const filesOf = (list: readonly Target[]): string[] => [...new Set(list.map(({ file }) => file))];
  const { place, name } = partsOf(target.file);
  const source = sources[0]?.file ?? '';
  const sourceParts = partsOf(source);
  const table = {
    '@ MMS$TARGET': target.file,
    '> MMS$TARGET_SPEC': target.name,
    '* MMS$TARGET_NAME': place + name,
    MMS$TARGET_FNAME: name,
    '% MMS$TARGET_MODULE MMS$LIB_ELEMENT': target.module ?? sourceParts.name,
    '< MMS$SOURCE': source,
    MMS$SOURCE_NAME: sourceParts.place + sourceParts.name,
    MMS$SOURCE_FNAME: sourceParts.name,
    '+ MMS$SOURCE_LIST': filesOf(sources).join(','),
    MMS$SOURCE_LIST_SPACES: filesOf(sources).join(' '),
    '? MMS$CHANGED_LIST': filesOf(changed).join(','),
    MMS$CHANGED_LIST_SPACES: filesOf(changed).join(' '),
  };
  return Object.entries(table).flatMap(([names, value]) =>
    names.split(' ').map((each): SpecialMacros[0] => [each, value]),
  );
}

export class ActionRunner {
  constructor(
    private readonly macros: Macros,
    private readonly options: ActionOptions,
  ) {}

  /** Throws when one of them fails. */
  async run(process: Process, name: string, actions: readonly Action[], special: SpecialMacros = []): Promise<void> {
    const { runs, echo, tolerated, failure } = this.options;
    for (const action of actions) {
      const line = this.macros.with(special, () => this.macros.expand(action));
      // A prefix needs a blank after it, since @BUILD runs a procedure.
      const [, prefixes = '', command = ''] = /^\s*((?:[-@]+(?:\s+|$)|-(?=[A-Za-z]))*)(.*)$/s.exec(line) ?? [];
      if (!runs || echo === 'ALL' || (echo === 'USUAL' && !prefixes.includes('@'))) process.print(command);
      // Under /NOACTION a nested MMS still runs, to show its own actions.
      if (!runs && !/\$\(MMS\)/i.test(action)) continue;
      process.status = SS.NORMAL.status;
      const status = await process.cli.execute(command);
      if (process.isLoggedOut) throw failure(upcase(name), succeeded(status) ? SS.ABORT.status : status);
      process.symbols.set('MMS$STATUS', `%X${hex(status)}`, 'global');
      if (!succeeded(status) && !prefixes.includes('-') && severityOf(status) > tolerated)
        throw failure(upcase(name), status);
    }
  }
}
