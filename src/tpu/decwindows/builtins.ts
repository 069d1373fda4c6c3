/** The built-ins, SET keywords and GET_INFO requests for widgets and the clipboard. */
import { TPU } from '../../generated/messages/tpu.ts';
import { decodeText, encodeText } from '../../text/characters.ts';
import { textOf } from '../buffer/markers.ts';
import type { Requests } from '../builtins/info-values.ts';
import { K } from '../keywords.ts';
import {
  ANYTHING,
  type Builtin,
  type Builtins,
  builtin,
  choice,
  INTEGER,
  invoke,
  oneOf,
  optional,
  SOURCE,
  STRING,
  TEXT,
  VARIABLE,
} from '../language/builtin.ts';
import type { Session } from '../session.ts';
import { type Cell, MAXIMUM_STRING, TpuArray, typeOf, type Value } from '../values.ts';
import type { Decwindows } from './interface.ts';
import { CLASSES, resourceName, type Widget } from './widget.ts';

const WIDGET = oneOf('WIDGET');
const FIELD_TYPE = choice('INTEGER', 'STRING', 'WIDGET', 'UNSPECIFIED');
/** What each kind of field of callback data can be made into, besides UNSPECIFIED. */
const FIELD_TYPES = new Map(
  Object.entries({
    char: 'STRING',
    compound_string: 'STRING',
    int: 'INTEGER',
    short: 'INTEGER',
    widget: 'WIDGET',
    void: '',
  }),
);

function windowsOf({ decwindows }: Session): Decwindows {
  if (!decwindows) throw TPU.REQUIRESDECW;
  return decwindows;
}

/** Without the interface a built-in says so, before it looks at its arguments. `skipped` is 1 for SET. */
function needingWindows(table: Builtins, skipped: number): Builtins {
  const guard = (target: Builtin): Builtin =>
    builtin([], (tpu, args) => windowsOf(tpu) && invoke(tpu, target, args, 0, args.length, skipped), { rest: true });
  return Object.fromEntries(Object.entries(table).map(([name, target]) => [name, guard(target)]));
}

function parentOf(given: Value, place: number): Widget | undefined {
  return given === K.SCREEN ? undefined : WIDGET.take(given, place);
}

/** Each argument is an array indexed by resources' names, or a name that is followed by its value. */
function resourcesIn(args: readonly Value[], firstPlace: number): [string, Value][] {
  const pairs: [Value, Value][] = [];
  for (let at = 0; at < args.length; at++) {
    const argument = args[at] ?? null;
    if (argument instanceof TpuArray) pairs.push(...argument.elements);
    else if (at + 1 === args.length) throw TPU.TOOFEW;
    else pairs.push([STRING.take(argument, firstPlace + at), args[++at] ?? null]);
  }
  return pairs.map(([name, value]) => [resourceName(STRING.take(name, firstPlace)), value]);
}

function setResources(tpu: Session, widget: Widget, resources: [string, Value][]): void {
  for (const [name, value] of resources) {
    widget.resources.set(name, value);
    if (name === 'value' || name === 'set') widget.edition++;
  }
  windowsOf(tpu).changed();
}

const managing = (isManaged: boolean): Builtin =>
  builtin(
    [WIDGET],
    (tpu, first, rest) => {
      for (const widget of [first, ...rest.map((other, index) => WIDGET.take(other, index + 2))])
        widget.isManaged = isManaged;
      windowsOf(tpu).changed();
    },
    { rest: true },
  );

async function clipboardText(tpu: Session): Promise<string> {
  const text = await tpu.waitFor(windowsOf(tpu).terminal.readClipboard());
  if (!text) throw TPU.CLIPBOARDNODATA;
  return decodeText(text).replace(/\r\n?/g, '\n');
}

export const WIDGET_BUILTINS = needingWindows(
  {
    DEFINE_WIDGET_CLASS: builtin([STRING, optional(STRING), optional(STRING)], (_, name, routine = '') => {
      const indexes = [routine, name].map((given) => CLASSES.findIndex(([names]) => names.test(given)));
      const index = indexes.find((found) => found >= 0);
      if (index === undefined) throw TPU.INVWIDGETCLASS;
      return index + 1;
    }),
    CREATE_WIDGET: builtin(
      [oneOf('INTEGER', 'STRING'), ANYTHING, ANYTHING, optional(ANYTHING), optional(ANYTHING)],
      (tpu, widgetClass, name, parent, source = null, closure = null, args) => {
        if (typeof widgetClass === 'string') throw TPU.UIDWIDGETERR.with(widgetClass);
        if (!CLASSES[widgetClass - 1]) throw TPU.UNDWIDCLA;
        const resources = resourcesIn(args, 6);
        const callback = source === null || source === '' ? undefined : tpu.executable(SOURCE.take(source, 4));
        const widget = windowsOf(tpu).create(widgetClass, STRING.take(name, 2), parentOf(parent, 3));
        setResources(tpu, Object.assign(widget, { callback, closure }), resources);
        return widget;
      },
      { rest: true },
    ),
    MANAGE_WIDGET: managing(true),
    UNMANAGE_WIDGET: managing(false),
    // The page makes what it needs when a widget is managed, so there is only the argument to check.
    REALIZE_WIDGET: builtin([WIDGET], (tpu) => windowsOf(tpu).changed()),

    WRITE_CLIPBOARD: builtin([STRING, TEXT], (tpu, _, data) => {
      const text = typeof data === 'string' ? data : textOf(data, '\n');
      if (text === '') throw TPU.CLIPBOARDZERO;
      windowsOf(tpu).terminal.window.update({ copied: { text: encodeText(text) } });
    }),
    GET_CLIPBOARD: builtin([], async (tpu) => (await clipboardText(tpu)).slice(0, MAXIMUM_STRING)),
    READ_CLIPBOARD: builtin([], async (tpu) => {
      const lines = (await clipboardText(tpu)).split('\n');
      tpu.buffer.insert(lines, false);
    }),
  },
  0,
);

export const WIDGET_SETTERS = needingWindows(
  {
    WIDGET: builtin([WIDGET], (tpu, widget, args) => setResources(tpu, widget, resourcesIn(args, 3)), { rest: true }),
    WIDGET_CALLBACK: builtin([WIDGET, SOURCE, ANYTHING], (tpu, widget, source, closure) => {
      Object.assign(widget, { callback: tpu.executable(source), closure });
    }),
    WIDGET_CALL_DATA: builtin(
      [WIDGET, INTEGER],
      (_, widget, reason, args) => {
        if (args.length === 0 || args.length % 2 === 1) throw TPU.TOOFEW;
        const template: string[] = [];
        for (let at = 0; at < args.length; at += 2) {
          const request = STRING.take(args[at] ?? null, at + 4);
          const type = FIELD_TYPE.take(args[at + 1] ?? null, at + 5);
          const allowed = FIELD_TYPES.get(request.toLowerCase());
          if (allowed === undefined) throw TPU.BADREQUEST.with(request.toUpperCase(), 'WIDGET_CALL_DATA');
          if (type !== 'UNSPECIFIED' && type !== allowed) throw TPU.BADKEY.with(type);
          template.push(type);
        }
        widget.templates.set(reason, template);
      },
      { rest: true },
    ),
  },
  1,
);

/** A variable that a request is to fill comes as its cell. */
function cellOf(argument: Value): Cell {
  return argument !== null && typeOf(argument) === undefined ? VARIABLE.take(argument, 3) : { value: argument };
}

function arrayOf(widgets: readonly Widget[]): TpuArray {
  const array = new TpuArray(1, widgets.length);
  for (const [index, widget] of widgets.entries()) array.set(index + 1, widget);
  return array;
}

/** GET_INFO (WIDGET, ...) */
export const WIDGET_KEYWORD_REQUESTS: Requests<Session> = {
  callback_parameters(tpu, _, third) {
    const { parameters } = windowsOf(tpu);
    if (parameters) cellOf(third).value = parameters;
    return parameters !== undefined;
  },
  children(tpu, _, third, fourth = null) {
    const { roots } = windowsOf(tpu);
    const children = parentOf(third, 3)?.children ?? roots;
    if (children.length > 0) cellOf(fourth).value = arrayOf(children);
    return children.length;
  },
  widget_id(tpu, _, third, fourth = null) {
    const { roots } = windowsOf(tpu);
    const parent = parentOf(third, 3);
    const path = STRING.take(fourth, 4).split('.');
    if (path.length > 1 && path[0] === parent?.name) path.shift();
    let found = parent;
    for (const name of path) {
      found = (found?.children ?? roots).find((child) => child.name === name);
      if (!found) break;
    }
    return found;
  },
};

/** GET_INFO (widget, ...) */
export const WIDGET_REQUESTS: Requests<Widget> = {
  name: ({ name }) => name,
  class: ({ widgetClass }) => widgetClass,
  parent: ({ parent }) => parent,
  is_managed: ({ isManaged }) => isManaged,
  is_subclass: ({ widgetClass }, _, third) => widgetClass === INTEGER.take(third, 3),
  callback_routine: ({ callback }) => callback ?? null,
  text: (widget) => widget.text('value') ?? '',
  widget_info({ resources }, _, wanted, fourth) {
    const resourceOf = (name: Value) => resources.get(resourceName(STRING.take(name, 3))) ?? null;
    if (!(wanted instanceof TpuArray)) cellOf(fourth ?? null).value = resourceOf(wanted);
    else for (const name of [...wanted.elements.keys()]) wanted.set(name, resourceOf(name));
    return true;
  },
};
