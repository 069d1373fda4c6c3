/** The keys that the debugger starts with. */
import { KeyDefinitions } from '../../terminal/keys/key-definitions.ts';

const LOWER = 'Out at S45, Prompt at S6';

/** Each key's command alone, after GOLD (PF1), and after BLUE (PF4). */
const COMMANDS: Record<string, readonly string[]> = {
  PF2: ['Help Keypad', 'Help Keypad', 'Help Keypad'],
  PF3: ['Set Mode Screen; Set Step Nosource', 'Set Mode Noscreen; Set Step Source', 'Display/Generate'],
  KP0: ['Step', 'Step/Into', 'Step/Over'],
  KP1: ['Examine', 'Examine ^'],
  KP3: ['Select/Scroll %Nextscroll', 'Select/Output %Nextoutput', 'Select/Source %Nextsource'],
  KP5: ['Examine/Source .%Source_scope\\%PC', 'Show Calls', 'Show Calls 3'],
  KP7: [`Display Src at LH1, Inst at RH1, ${LOWER}`, `Display Inst at LH1, Reg at RH1, ${LOWER}`],
  KP9: ['Display %Nextdisp'],
  MINUS: [
    'Display %Nextdisp at S12345; Select/Scroll %Curdisp',
    '',
    `Display Src at H1, ${LOWER}; Select/Scroll/Source Src`,
  ],
  COMMA: ['Go', 'Select/Source %Nextsource', 'Select/Instruction %Nextinst'],
  E5: ['Scroll/Up'],
  E6: ['Scroll/Down'],
  CTRL_W: ['Display/Refresh'],
};

const ARROWS = { KP8: 'Up', KP2: 'Down', KP4: 'Left', KP6: 'Right' };

/** What the four keys round KP5 do in each of the states that F17 to F20 lock. */
const ARROW_COMMANDS: Record<string, (direction: string) => string[]> = {
  DEFAULT: (way) => [`Scroll/${way}`, `Scroll/${{ Up: 'Top', Down: 'Bottom' }[way] ?? `${way}:255`}`, `Scroll/${way}:`],
  MOVE: (way) => [`Move/${way}`, `Move/${way}:999`, `Move/${way}:5`],
  EXPAND: (way) => [`Expand/${way}`, `Expand/${way}:999`, `Expand/${way}:5`],
  CONTRACT: (way) => [`Expand/${way}:-1`, `Expand/${way}:-999`, `Expand/${way}:-5`],
};

export function defaultKeypad(): KeyDefinitions {
  const keys = new KeyDefinitions();
  const plain = { equivalence: '', echo: false, terminate: false, erase: false, lock: false };
  const locks = Object.keys(ARROW_COMMANDS);
  for (const [locked, arrowCommands] of Object.entries(ARROW_COMMANDS)) {
    const prefix = locked === 'DEFAULT' ? '' : `${locked}_`;
    const states = [locked, `${prefix}GOLD`, `${prefix}BLUE`];
    const arrows = Object.entries(ARROWS).map(([key, direction]) => [key, arrowCommands(direction)] as const);
    for (const [shift, state] of states.entries()) {
      keys.define(state, 'PF1', { ...plain, setState: states[1] });
      keys.define(state, 'PF4', { ...plain, setState: states[2] });
      if (shift > 0) keys.define(state, 'PERIOD', plain);
      for (const [index, setState] of locks.entries())
        keys.define(state, `F${17 + index}`, { ...plain, setState, lock: true });
      for (const [key, commands] of [...Object.entries(COMMANDS), ...arrows]) {
        const equivalence = commands[shift];
        // A command that ends in a colon waits for its number.
        const terminate = !equivalence?.endsWith(':');
        const echo = !terminate || /^(Step|Go|Examine|Show)\b(?!\/Source)/.test(equivalence ?? '');
        if (equivalence) keys.define(state, key, { ...plain, equivalence, terminate, echo });
      }
    }
  }
  return keys;
}
