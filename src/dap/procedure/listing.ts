/** The lines of a procedure at which it can stop. */
import { conditionOf } from '../../dcl/interpreter.ts';
import { blockWordOf } from '../../dcl/outline.ts';
import { Procedure } from '../../dcl/procedure.ts';
import { readCommand } from '../../dcl/reader.ts';
import { DAP } from '../../generated/messages/dap.ts';
import type { Process } from '../../process/process.ts';
import { trim } from '../../system/bytes.ts';
import { quoted } from '../../system/quoting.ts';
import type { Breakpoint, Placement } from '../target.ts';

/** Each number is the index of a record. */
export interface Extent {
  readonly start: number;
  readonly next: number;
  readonly label: string | undefined;
  readonly text: string;
}

/** Comments, labels and SUBROUTINE do nothing that is worth a stop. */
export function isStoppable(text: string): boolean {
  return trim(text) !== '' && blockWordOf(text) !== 'SUBROUTINE';
}

export function extentsOf({ records }: Procedure): Extent[] {
  const extents: Extent[] = [];
  for (let start = 0; start < records.length; ) {
    const { label, text, parts } = readCommand(records, start);
    extents.push({ start, next: start + parts.length, label, text });
    start += parts.length;
  }
  return extents;
}

/** A breakpoint goes to the command that its line is part of, or else to the next. Data lines are passed over. */
export function placeInProcedure(process: Process, path: string, breakpoints: readonly Breakpoint[]): Placement[] {
  try {
    const procedure = Procedure.read(process.files.parse(quoted(path)).find());
    const stoppable = extentsOf(procedure).filter(({ text }) => isStoppable(text));
    const commands = stoppable.filter(({ start }) => /^\s*\$/.test(procedure.records[start] ?? ''));
    return breakpoints.map(({ line }) => {
      const command = commands.find(({ next }) => next >= line);
      return command ? { line: command.start + 1 } : { fault: DAP.NOCMDLINE.with(line).formatLine() };
    });
  } catch (thrown) {
    return breakpoints.map(() => ({ fault: conditionOf(thrown).formatLine() }));
  }
}
