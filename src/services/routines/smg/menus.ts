/** SMG$: menus. */
import { SMG } from '../../../generated/messages/smg.ts';
import { SS } from '../../../generated/messages/ss.ts';
import type { WaitOptions } from '../../../terminal/terminal.ts';
import { type Address, type Call, DescriptorClass } from '../../call.ts';
import { FLAGS, MENU_TYPES, RENDITIONS } from '../../definitions/screens.ts';
import { byAddress, optional, RESULT, type Routines, STRING, WORD, WORD_RESULT } from '../../routine.ts';
import type { Display } from '../../smg/display.ts';
import { codeOf } from '../../smg/key-table.ts';
import { CONTROL_Z, END_OF_FILE, type Ending } from '../../smg/keyboard.ts';
import { Menu } from '../../smg/menu.ts';
import { DISPLAY, KEYBOARD, MASK, NUMBER, painting, sessionOf } from '../../smg/session.ts';

const RENDITION = 'rendition_set, rendition_complement';
const NONCONTIGUOUS_ARRAY = 10;
const MAXIMUM_CHOICES = 65_535;
const CHOOSING_KEYS = ['RETURN', 'ENTER', 'DO', 'E4'];

/** An array's descriptor has the length of one element, and after its address the size of them all. */
function readChoices(call: Call, address: Address): string[] {
  const { length, kind, pointer } = call.descriptor(address);
  if (kind !== DescriptorClass.ARRAY && kind !== NONCONTIGUOUS_ARRAY) return [call.read(pointer, length)];
  const each = call.number(address, 2);
  const count = Math.floor(call.number(address + 2 * call.addressSize + 4, 4) / each);
  if (!(count <= MAXIMUM_CHOICES)) throw SMG.INVARG;
  return Array.from({ length: count }, (_, index) => call.read(pointer + index * each, each));
}

function menuIn(call: Call, display: Display): Menu {
  const menu = sessionOf(call).menus.get(display);
  if (!menu) throw SMG.INVDIS_ID;
  return menu;
}

export const SMG_MENU_ROUTINES: Routines = {
  SMG$CREATE_MENU: painting(
    `display_id, choices, menu_type, flags, row, ${RENDITION}`,
    'Lays out an array of strings as a menu in a display.',
    [DISPLAY, byAddress('b', readChoices, { access: 'read' }), MASK, MASK, NUMBER, MASK, MASK],
    (call, display, choices, type = MENU_TYPES.BLOCK, flags = 0, row, set, complement) => {
      const session = sessionOf(call);
      if (type > MENU_TYPES.HORIZONTAL) throw SMG.INVARG;
      const top = row || display.region.top;
      session.menus.set(display, new Menu(display, choices, type, flags, top, display.style(set, complement)));
      session.show(display);
    },
  ),

  SMG$DELETE_MENU: painting(
    'display_id, flags',
    'Ends a menu, and with SMG$M_ERASE_MENU erases it.',
    [DISPLAY, MASK],
    (call, display, flags = 0) => {
      const menu = menuIn(call, display);
      if (flags & FLAGS.ERASE_MENU) menu.erase();
      sessionOf(call).menus.delete(display);
      sessionOf(call).show(display);
    },
  ),

  SMG$SELECT_FROM_MENU: painting(
    `keyboard_id, display_id, selected_choice_number, default_choice_number, flags, help_library, timeout, word_terminator_code, selected_choice_string, ${RENDITION}`,
    'Lets the user move through a menu with the arrows, and gives the choice.',
    [
      KEYBOARD,
      DISPLAY,
      WORD_RESULT,
      optional(WORD),
      MASK,
      optional(STRING),
      NUMBER,
      optional(WORD_RESULT),
      optional(RESULT),
      MASK,
      MASK,
    ],
    async (call, keyboard, display, number, first, flags = 0, _library, seconds, code, text, set, complement) => {
      const session = sessionOf(call);
      const menu = menuIn(call, display);
      const boards = session.boardsOf(display);
      if (boards.length === 0) throw SMG.NOTPASTED;
      const isPlain = set === undefined && complement === undefined;
      const highlight = display.style(set, isPlain ? RENDITIONS.REVERSE : complement);
      const wanted = first || (menu.last?.number ?? 1);
      const start = menu.available.find((choice) => choice.number >= wanted) ?? menu.available[0];
      if (!start) throw SMG.INVARG;
      let current = start;
      const select = async (wait: WaitOptions): Promise<Ending> => {
        for (;;) {
          menu.mark(current, highlight);
          session.show(display);
          const key = await keyboard.nextKey(call, wait);
          if (!key || codeOf(key) === CONTROL_Z) return END_OF_FILE;
          const next = menu.after(current, key.name);
          if (next) {
            menu.mark(current);
            current = next;
          } else if (key.name === 'CTRL_W') {
            for (const board of boards) board.repaint();
          } else if (CHOOSING_KEYS.includes(key.name) || flags & FLAGS.RETURN_IMMED) {
            return { status: SS.NORMAL, code: codeOf(key) };
          }
        }
      };
      const ending = await keyboard.read(call, seconds, select);
      current.isRemoved = ending.status === SS.NORMAL && (flags & FLAGS.REMOVE_ITEM) !== 0;
      menu.last = current;
      menu.mark(current, current.isRemoved ? display.style() : undefined);
      session.show(display);
      number(current.number);
      code?.(ending.code);
      text?.set(current.text);
      return ending.status;
    },
  ),
};
