/** The commands of screen mode. They work on the displays whether or not the screen is showing them. */

import type { Command } from '../../../cld/command.ts';
import { DEBUG } from '../../../generated/messages/debug.ts';
import { openAtEnd } from '../../../rms/open.ts';
import { trim, upcase } from '../../../system/bytes.ts';
import { splitList } from '../../engine/expressions/syntax.ts';
import { ATTRIBUTES, type Attribute, Display, type DisplayKind } from '../../screen/displays.ts';
import { formatWindow, type Window } from '../../screen/windows.ts';
import type { Session } from '../session.ts';
import { type Handler, type Handlers, matching } from './handler.ts';

const KINDS: readonly DisplayKind[] = ['DO', 'INSTRUCTION', 'OUTPUT', 'REGISTER', 'SOURCE', 'PROGRAM'];
const DIRECTIONS = ['UP', 'DOWN', 'LEFT', 'RIGHT'];
const SPECIFICATION = /^(%?[\w$]+)(?:\s+AT\s*(\([^)]*\)|[\w$]+))?(?:\s*\b([A-Z]+)\s*(?:\((.*)\))?)?$/is;

/** The kinds of display that may have each attribute. */
const ELIGIBLE: Partial<Record<Attribute, readonly DisplayKind[]>> = {
  SOURCE: ['SOURCE'],
  INSTRUCTION: ['INSTRUCTION'],
  OUTPUT: ['OUTPUT', 'PROGRAM'],
  ERROR: ['OUTPUT', 'PROGRAM'],
  INPUT: ['OUTPUT'],
  PROGRAM: ['PROGRAM'],
  PROMPT: ['PROGRAM'],
};

function refuseForPrompt({ kind, name }: Display, what: string): void {
  if (kind === 'PROGRAM') throw DEBUG.INVDISP.with(what, name);
}

function specify(session: Session, command: Command, text: string): void {
  const { displays, windows } = session.screen;
  const [, name, place, kindWord, action] = SPECIFICATION.exec(text) ?? [];
  const kind = kindWord === undefined ? undefined : KINDS.find((each) => each.startsWith(upcase(kindWord)));
  if (!name || (kindWord && !kind)) throw DEBUG.SYNTAX.with(kindWord ?? text);
  const window = place === undefined ? undefined : windows.parse(place);
  const known = name.startsWith('%') ? displays.find(name) : displays.named(name);
  const display =
    known ?? new Display(upcase(name), kind ?? 'OUTPUT', windows.parse(displays.list.length % 2 ? 'H1' : 'H2'));
  const size = command.integer('SIZE') ?? display.size;
  if (size < 1) throw DEBUG.INVRANGE.with('the size');
  if (kind && (kind === 'PROGRAM') !== (display.name === 'PROMPT')) throw DEBUG.INVDISP.with(kind, display.name);
  if (command.has('REMOVE')) refuseForPrompt(display, '/REMOVE');
  if (kind) Object.assign(display, { kind, action, isSaved: false });
  if (kind || command.has('CLEAR')) display.clear();
  display.size = size;
  display.window = window ?? display.window;
  display.isRemoved = command.has('REMOVE');
  display.isDynamic = command.flag('DYNAMIC') ?? display.isDynamic;
  display.marksChanges = command.flag('MARK_CHANGE') ?? display.marksChanges;
  displays.place(display, command.has('HIDE') || command.has('PUSH'));
}

const display: Handler = (session, command, text) => {
  const { screen, console } = session;
  if (text === '' && !command.has('REFRESH') && !command.has('GENERATE')) throw DEBUG.NEEDMORE;
  for (const item of splitList(text)) specify(session, command, item);
  if (command.has('REFRESH')) screen.refresh();
  else if (console.isInteractive && !command.has('REMOVE')) screen.turn(true);
  screen.isStale ||= !command.has('CLEAR');
};

/** MOVE and EXPAND. `change` is given how far each edge is asked to go. */
const reshaping =
  (change: (window: Window, by: number[], size: { page: number; width: number }) => Window): Handler =>
  ({ screen }, command, text) => {
    if (!command.lastOf(DIRECTIONS)) throw DEBUG.NEEDMORE;
    const by = DIRECTIONS.map((name) => (command.has(name) ? (command.integer(name) ?? 1) : 0));
    for (const name of splitList(text || '%CURSCROLL')) {
      const target = screen.displays.find(name);
      target.window = change(screen.windows.placed(target.window), by, screen.size);
    }
  };

const within = (value: number, low: number, high: number): number => Math.max(low, Math.min(value, high));

function layoutOf({ screen: { displays, windows, size } }: Session): string[] {
  const made = displays.list.map((each) => {
    const qualifiers = `${each.isDynamic ? '' : '/NODYNAMIC'}${each.isRemoved ? '/REMOVE' : ''}/SIZE:${each.size}`;
    return `DISPLAY${qualifiers} ${each.name} AT ${formatWindow(windows.placed(each.window))} ${each.definition}`;
  });
  const selected = [...displays.selected].map(([attribute, { name }]) => `SELECT/${attribute} ${name}`);
  return [`SET TERMINAL/PAGE:${size.page}/WIDTH:${size.width}`, ...made, ...selected];
}

export const DISPLAYS: Handlers = {
  DISPLAY: display,
  'SET DISPLAY': display,

  'CANCEL DISPLAY'({ screen: { displays } }, command, text) {
    if (text === '' && !command.has('ALL')) throw DEBUG.NEEDMORE;
    const doomed = text
      ? splitList(text).map((name) => displays.find(name))
      : displays.list.filter(({ kind }) => kind !== 'PROGRAM');
    for (const each of doomed) refuseForPrompt(each, 'CANCEL');
    for (const each of doomed) displays.delete(each);
  },

  'SHOW DISPLAY'({ screen, console }, _, text) {
    const found = matching(screen.displays.list, text, ({ name }) => name);
    if (found.length === 0) throw DEBUG.NOSUCHDISP.with(upcase(text));
    for (const { name, window, size, isRemoved, isDynamic, kind, action, definition } of found) {
      const facts = [`size = ${size}`, ...(isRemoved ? ['removed'] : []), ...(isDynamic ? ['dynamic'] : [])];
      const first = `display ${name} at ${window.name ?? formatWindow(window)}, ${facts.join(', ')}`;
      const lines = action && kind !== 'DO' ? [first, `    kind = ${definition}`] : [`${first}, kind = ${definition}`];
      console.print(...lines);
    }
  },

  SELECT({ screen }, command, text) {
    const { selected } = screen.displays;
    const given = ATTRIBUTES.filter((attribute) => command.has(attribute));
    const target = text ? screen.displays.find(trim(text)) : undefined;
    for (const attribute of given.length > 0 ? given : (['SCROLL'] as const)) {
      const isEligible = target
        ? (ELIGIBLE[attribute]?.includes(target.kind) ?? target.kind !== 'PROGRAM')
        : attribute !== 'PROMPT';
      if (!isEligible) throw DEBUG.INVDISP.with(`/${attribute}`, target?.name ?? 'PROMPT');
      if (target) selected.set(attribute, target);
      else selected.delete(attribute);
    }
  },

  'SHOW SELECT'({ screen, console }) {
    console.print('display selections:');
    for (const attribute of ATTRIBUTES) {
      console.print(`     ${attribute.toLowerCase()} = ${screen.displays.selected.get(attribute)?.name ?? 'none'}`);
    }
  },

  SCROLL({ screen }, command, text) {
    const target = screen.displays.find(trim(text) || '%CURSCROLL');
    refuseForPrompt(target, 'SCROLL');
    const { height } = screen.windows.placed(target.window);
    const way = command.lastOf([...DIRECTIONS, 'TOP', 'BOTTOM']);
    if (!way) throw DEBUG.NEEDMORE;
    const sign = ['UP', 'LEFT', 'TOP'].includes(way) ? -1 : 1;
    if (way === 'LEFT' || way === 'RIGHT')
      target.left = within(target.left + sign * (command.integer(way) ?? 8), 0, 255);
    else
      target.scroll(
        sign * (DIRECTIONS.includes(way) ? (command.integer(way) ?? Math.ceil(0.75 * height)) : Infinity),
        height,
      );
  },

  MOVE: reshaping(({ row, height, column, width }, [up = 0, down = 0, left = 0, right = 0], size) => ({
    row: within(row + down - up, 1, size.page - height),
    column: within(column + right - left, 1, size.width - width + 1),
    height,
    width,
  })),

  EXPAND: reshaping(({ row, height, column, width }, [up = 0, down = 0, left = 0, right = 0], size) => {
    const top = within(row - up, 1, row + height - 1);
    const first = within(column - left, 1, column + width - 1);
    const bottom = within(row + height + down, top + 1, size.page);
    const last = within(column + width - 1 + right, first, size.width);
    return { row: top, height: bottom - top, column: first, width: last - first + 1 };
  }),

  SAVE({ screen: { displays } }, _, text) {
    for (const item of splitList(upcase(text))) {
      const [, old, name] = /^(%?[\w$]+)\s+AS\s+([\w$]+)$/.exec(item) ?? [];
      if (!old || !name) throw DEBUG.SYNTAX.with(item);
      if (displays.named(name)) throw DEBUG.DISPEXISTS.with(name);
      refuseForPrompt(displays.find(old), 'SAVE');
      displays.place(displays.find(old).savedAs(name), true);
    }
  },

  EXTRACT(session, command, text) {
    const { files, streams } = session.process;
    const { displays } = session.screen;
    const isLayout = command.has('SCREEN_LAYOUT');
    const takesAll = isLayout || command.has('ALL');
    const [, names = '', file = ''] =
      (takesAll ? /^()(.*)$/s : /^((?:[^\s,]+\s*,\s*)*\S*)\s*(.*)$/s).exec(trim(text)) ?? [];
    if (!takesAll && names === '') throw DEBUG.NEEDMORE;
    const chosen = takesAll
      ? displays.list
      : matching(
          displays.list,
          names.replace(/%\w+/g, (name) => displays.find(name).name),
          ({ name }) => name,
        );
    if (chosen.length === 0) throw DEBUG.NOSUCHDISP.with(upcase(names));
    const name = files.parse(file, { default: `SYS$DISK:[]${isLayout ? 'DBGSCREEN.COM' : 'DEBUG.TXT'}` });
    const existing = command.has('APPEND') ? name.first() : undefined;
    const output = existing ? openAtEnd(existing) : streams.openOutput(name, DEBUG.UNAOPEN);
    for (const line of isLayout ? layoutOf(session) : chosen.flatMap(({ lines }) => lines)) output.put(line);
    output.close();
  },

  'SET WINDOW'({ screen: { windows } }, _, text) {
    const [, name, place] = /^([\w$]+)\s+AT\s*(\(.*\))\s*$/i.exec(text) ?? [];
    if (!name || !place) throw DEBUG.SYNTAX.with(text);
    windows.define(upcase(name), windows.parse(place));
  },

  'CANCEL WINDOW'({ screen: { windows } }, command, text) {
    if (text === '' && !command.has('ALL')) throw DEBUG.NEEDMORE;
    for (const name of text ? splitList(upcase(text)) : windows.names) windows.delete(name);
  },

  'SHOW WINDOW'({ screen: { windows }, console }, _, text) {
    const names = matching(windows.names, text, (name) => name);
    if (text && names.length === 0) throw DEBUG.NOSUCHWIND.with(upcase(text));
    for (const name of names) console.print(`window ${name} at ${formatWindow(windows.parse(name))}`);
  },
};
