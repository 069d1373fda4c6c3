/** What `DBG>` prints of the engine's events, of values and of source lines. */

import { DEBUG } from '../../generated/messages/debug.ts';
import { asCondition } from '../../system/condition.ts';
import type { DebugEvent } from '../engine/events.ts';
import { componentsOf, formatValue, isAggregate } from '../engine/expressions/format.ts';
import type { Operand } from '../engine/expressions/operand.ts';
import { expandTabs, numberedLine, type SourcePosition } from '../engine/sources.ts';
import type { Session } from './session.ts';

const INDENT = '    ';

/** A value begins at the tab stop after its label. */
export function labelled(label: string, value: string): string {
  return `${label}:`.padEnd((Math.floor((label.length + 1) / 8) + 1) * 8) + value;
}

/** Prints a value under a label: an aggregate has a line for each component, further in. */
export async function printValue(
  session: Session,
  label: string,
  operand: Operand,
  radix: number,
  indent = '',
): Promise<void> {
  const { console, debuggee } = session;
  if (!isAggregate(operand.type, radix))
    return console.print(labelled(indent + label, await formatValue(debuggee, operand, radix)));
  console.print(indent + label);
  for await (const component of componentsOf(debuggee, operand)) {
    await printValue(session, component.label, component.part, radix, indent + INDENT);
  }
}

type Printer = Pick<Session, 'console' | 'settings' | 'sources'>;

/** Prints a line, within the margins. */
export function printSource({ console, settings, sources }: Printer, position: SourcePosition): void {
  const { left, right } = settings.margins;
  const text = sources.open(position).lines[position.number - 1];
  if (text === undefined) throw DEBUG.NOLINXXX.with(position.number, position.module.name);
  sources.last = position;
  console.print(numberedLine(position.number, expandTabs(text).slice(left - 1, right)));
}

/** A missing file is no reason to give up a command. */
function showSource(printer: Printer, position: SourcePosition | undefined): void {
  try {
    if (position) printSource(printer, position);
  } catch (thrown) {
    printer.console.signal(asCondition(thrown));
  }
}

export function report(printer: Printer, event: DebugEvent): void {
  const { console, settings } = printer;
  switch (event.kind) {
    case 'message':
      console.signal(event.condition);
      break;
    case 'eventpoint':
      console.print(`${event.isPredefined ? 'predefined ' : ''}${event.action} ${event.description}`);
      showSource(printer, settings.step.source ? event.source : undefined);
      break;
    case 'watched':
      console.print(`watch of ${event.name} at ${event.writer}`);
      showSource(printer, settings.step.source ? event.source : undefined);
      console.print(`   old value: ${event.oldValue}`, `   new value: ${event.newValue}`);
      break;
    case 'stepped':
      console.print(`stepped ${event.description}`);
      showSource(printer, event.source);
      break;
    case 'returned':
      console.print(`value returned is ${event.value}`);
      break;
    case 'command':
      if (settings.output.VERIFY) console.print(` ${event.text}${event.isLast ? '' : ';'}`);
  }
}
