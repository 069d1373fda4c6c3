/** The keys of an LK201 that a PC's keyboard lacks, or that xterm.js does not send. */

// biome-ignore format: a table
/** What follows ESC O, by `KeyboardEvent.code`. Num Lock stands where PF1 does. */
const KEYPAD_CODES: Record<string, string> = {
  NumLock: 'P', NumpadDivide: 'o', NumpadMultiply: 'j', NumpadSubtract: 'm', NumpadAdd: 'k', NumpadComma: 'l',
  NumpadDecimal: 'n', NumpadEnter: 'M', Numpad0: 'p', Numpad1: 'q', Numpad2: 'r', Numpad3: 's', Numpad4: 't',
  Numpad5: 'u', Numpad6: 'v', Numpad7: 'w', Numpad8: 'x', Numpad9: 'y',
};
const HIGH_KEYS: Record<string, number> = { F13: 25, F14: 26, F15: 28, F16: 29, F17: 31, F18: 32, F19: 33, F20: 34 };

// biome-ignore format: laid out as the keys are
const BUTTONS = [
  ['Help', '[28~'], ['Do', '[29~'], ['Find', '[1~'], ['Select', '[4~'],
  ['Insert', '[2~'], ['Remove', '[3~'], ['Prev', '[5~'], ['Next', '[6~'],
  ['PF1', 'OP'], ['PF2', 'OQ'], ['PF3', 'OR'], ['PF4', 'OS'],
  ['7', 'Ow'], ['8', 'Ox'], ['9', 'Oy'], ['-', 'Om'],
  ['4', 'Ot'], ['5', 'Ou'], ['6', 'Ov'], [',', 'Ol'],
  ['1', 'Oq'], ['2', 'Or'], ['3', 'Os'], ['Enter', 'OM'],
  ['0', 'Op'], ['.', 'On'],
] as const;

export function sequenceOf({ code }: KeyboardEvent, isApplicationKeypad: boolean): string | undefined {
  if (code in HIGH_KEYS) return `\x1b[${HIGH_KEYS[code]}~`;
  return isApplicationKeypad && code in KEYPAD_CODES ? `\x1bO${KEYPAD_CODES[code]}` : undefined;
}

export function Keypad({ send }: { send(text: string): void }) {
  return (
    <fieldset class="keypad" aria-label="Keypad keys">
      {BUTTONS.map(([name, sequence]) => (
        <button
          key={name}
          type="button"
          data-key={name}
          onMouseDown={(event) => event.preventDefault()}
          onClick={() => send(`\x1b${sequence}`)}
        >
          {name}
        </button>
      ))}
    </fieldset>
  );
}
