/** SET TERMINAL and SHOW TERMINAL. */
import type { Command } from '../cld/command.ts';
import { TERMINAL_NAME } from '../files/names/spec.ts';
import { CLI } from '../generated/messages/cli.ts';
import { SS } from '../generated/messages/ss.ts';
import { userName } from '../process/identity.ts';
import type { Process } from '../process/process.ts';
import type { Utility } from '../process/utility.ts';
import { environment } from '../system/host.ts';
import { driverFacts } from '../terminal/host/tty.ts';
import { hasScreen } from '../terminal/terminal.ts';
import { report } from './system/report.ts';

/** Each setting, the qualifier that turns it on, and the one, if any, that says the opposite. */
const SWITCHES = [
  ['applicationKeypad', 'APPLICATION_KEYPAD', 'NUMERIC_KEYPAD'],
  ['broadcast', 'BROADCAST'],
  ['echo', 'ECHO'],
  ['insert', 'INSERT', 'OVERSTRIKE'],
  ['lineEditing', 'LINE_EDITING'],
  ['lowercase', 'LOWERCASE', 'UPPERCASE'],
  ['pasthru', 'PASTHRU'],
  ['ttsync', 'TTSYNC'],
  ['typeAhead', 'TYPE_AHEAD'],
  ['wrap', 'WRAP'],
] as const;

function checkDevice(command: Command, { files, streams }: Process): void {
  const device = command.value('DEVICE');
  if (device === undefined) return;
  const name = files.parse(`${device.replace(/^_|:$/g, '')}:`);
  const file = streams.device(name);
  // In a procedure SYS$INPUT is no terminal, and the usual way to find that out is this very error.
  if (!file?.input?.isTerminal && !file?.output?.isTerminal) throw file || name.isOnDisk ? SS.IVDEVNAM : SS.NOSUCHDEV;
}

function size(command: Command, qualifier: string, least: number, most: number): number | undefined {
  const value = command.integer(qualifier);
  if (value !== undefined && (value < least || value > most)) throw CLI.IVVALU.at(`${value}`);
  return value;
}

export const setTerminal: Utility = (command, process) => {
  const { settings } = process.terminal;
  checkDevice(command, process);
  const width = size(command, 'WIDTH', 1, 511);
  const page = size(command, 'PAGE', 0, 255);
  if (command.has('INQUIRE')) settings.width = settings.page = undefined;
  settings.width = width ?? settings.width;
  if (command.has('PAGE')) settings.page = page || undefined;
  if (command.has('BACKSPACE')) settings.backspaceDeletes = command.has('BACKSPACE.DELETE');
  for (const [setting, on, off] of SWITCHES) {
    const opposite = off && command.flag(off);
    const value = command.flag(on) ?? (opposite === undefined ? undefined : !opposite);
    if (value !== undefined) settings[setting] = value;
  }
  return SS.NORMAL.status;
};

export const showTerminal: Utility = report((command, process) => {
  checkDevice(command, process);
  return describe(process);
});

function* describe(process: Process): Generator<string> {
  const { terminal } = process;
  const isVt = hasScreen(terminal);
  const speed = String(driverFacts().speed).padStart(5);
  const [width, page] = [terminal.columns, terminal.rows].map((count) => String(count).padStart(3));
  const type = isVt ? 'VT200_Series' : 'Unknown';
  yield `Terminal: ${`_${TERMINAL_NAME}:`.padEnd(11)} Device_Type: ${type.padEnd(13)} Owner: ${process.name}`;
  if (process.name !== userName()) yield `${' '.repeat(46)}Username: ${userName()}`;
  yield '';
  yield `   Input:   ${speed}     LFfill:  0      Width: ${width}      Parity: None`;
  yield `   Output:  ${speed}     CRfill:  0      Page:  ${page}      `;
  yield '';
  yield 'Terminal Characteristics:';
  const names = characteristics(process, isVt).map((name) => name.padEnd(19));
  while (names.length > 0) yield `   ${names.splice(0, 4).join('').trimEnd()}`;
}

/** In VMS's order. Those that SET TERMINAL cannot change say how this terminal always behaves. */
function characteristics({ terminal }: Process, isVt: boolean): string[] {
  const { settings, interactive } = terminal;
  const driver = driverFacts();
  const is = (value: boolean, name: string, otherwise = `No ${name}`): string => (value ? name : otherwise);
  const never = (names: string): string[] => names.split(', ').map((name) => `No ${name}`);
  return [
    'Interactive',
    is(settings.echo && interactive, 'Echo'),
    is(settings.typeAhead, 'Type_ahead', 'No Typeahead'),
    ...never('Escape, Hostsync'),
    is(settings.ttsync ?? driver.ttsync, 'TTsync'),
    is(settings.lowercase, 'Lowercase', 'Uppercase'),
    'Tab',
    is(settings.wrap, 'Wrap'),
    is(isVt, 'Scope', 'Hardcopy'),
    is(environment('SSH_TTY') !== undefined, 'Remote'),
    'Eightbit',
    is(settings.broadcast, 'Broadcast'),
    ...never('Readsync, Form'),
    'Fulldup',
    ...never('Modem, Local_echo, Autobaud, Hangup, Brdcstmbx, DMA, Altypeahd, Set_speed, Commsync'),
    is(settings.lineEditing, 'Line Editing'),
    is(settings.insert, 'Insert editing', 'Overstrike editing'),
    ...never('Fallback, Dialup, Secure server, Disconnect'),
    is(settings.pasthru, 'Pasthru'),
    ...never('Syspassword, SIXEL Graphics, Soft Characters, Printer Port'),
    is(settings.applicationKeypad, 'Application keypad', 'Numeric Keypad'),
    is(isVt, 'ANSI_CRT'),
    ...never('Regis, Block_mode'),
    ...['Advanced_video', 'Edit_mode', 'DEC_CRT', 'DEC_CRT2'].map((name) => is(isVt, name)),
    ...never('DEC_CRT3, DEC_CRT4, DEC_CRT5, Ansi_Color'),
    'VMS Style Input',
    ...((settings.backspaceDeletes ?? driver.backspaceDeletes) ? ['<CTRL-H> Delete'] : []),
  ];
}
