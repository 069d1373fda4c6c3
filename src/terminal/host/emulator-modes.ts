/** The modes of the terminal itself, as opposed to those of the host's driver. All are off when it is found and left. */
export interface EmulatorModes {
  alternateScreen?: boolean;
  noWrap?: boolean;
  applicationKeypad?: boolean;
  bracketedPaste?: boolean;
  mouse?: boolean;
}

/** Leaves a full screen fit for ordinary output. */
export const TO_LAST_ROW = '\x1b[m\x1b[r\x1b[999H\x1b[K\x1b[?25h';

const SWITCHES: Record<keyof EmulatorModes, readonly [on: string, off: string]> = {
  alternateScreen: ['\x1b[?1049h', `${TO_LAST_ROW}\x1b[?1049l`],
  noWrap: ['\x1b[?7l', '\x1b[?7h'],
  applicationKeypad: ['\x1b=', '\x1b>'],
  bracketedPaste: ['\x1b[?2004h', '\x1b[?2004l'],
  mouse: ['\x1b[?1002h\x1b[?1006h', '\x1b[?1002l\x1b[?1006l'],
};

/** What to send to get from one set of modes to another. */
export function switchModes(from: EmulatorModes, to: EmulatorModes): string {
  let output = '';
  for (const mode of Object.keys(SWITCHES) as (keyof EmulatorModes)[]) {
    if (!from[mode] !== !to[mode]) output += SWITCHES[mode][to[mode] ? 0 : 1];
  }
  return output;
}
