/** The DECwindows interface of one session: its window, its widgets, and their callbacks. */
import { TPU } from '../../generated/messages/tpu.ts';
import { decodeText } from '../../text/characters.ts';
import type { ScreenTerminal, WidgetEvent } from '../../windows/screen-terminal.ts';
import type { Executable } from '../keys/key-maps.ts';
import type { Session } from '../session.ts';
import { TpuArray, type Value } from '../values.ts';
import { Widget } from './widget.ts';

/** Motif's reasons, and the older toolkit's one for a single selection. */
const REASONS = { change: 2, activate: 10, select: 23, open: 27, ok: 31, cancel: 32 };
const DWT_SINGLE = 20;
const DEEPEST = 50;

export class Decwindows {
  /** Those whose parent is SCREEN. */
  roots: Widget[] = [];
  /** What GET_INFO (WIDGET, "callback_parameters") gives, while a callback is running. */
  parameters: TpuArray | undefined;
  private readonly widgets = new Map<number, Widget>();
  private lastId = 0;
  private isStale = false;

  constructor(readonly terminal: ScreenTerminal) {}

  create(widgetClass: number, name: string, parent: Widget | undefined): Widget {
    let depth = 0;
    for (let above = parent; above; above = above.parent) depth++;
    if (depth >= DEEPEST) throw TPU.MAXVALUE.with(DEEPEST);
    const widget = new Widget(++this.lastId, widgetClass, name, parent);
    this.widgets.set(widget.id, widget);
    (parent?.children ?? this.roots).push(widget);
    return widget;
  }

  delete(widget: Widget): void {
    const siblings = widget.parent?.children ?? this.roots;
    siblings.splice(siblings.indexOf(widget), 1);
    for (const each of widget.family) {
      each.deleted = true;
      this.widgets.delete(each.id);
    }
    this.changed();
  }

  /** The page is told once, when the program next waits. */
  changed(): void {
    if (this.isStale) return;
    this.isStale = true;
    setImmediate(() => {
      this.isStale = false;
      // A dialog has a box of its own, whatever its parent is.
      const isTop = ({ parent, kind }: Widget) => !parent || kind === 'dialog' || kind === 'files';
      const tops = [...this.widgets.values()].filter((widget) => widget.isManaged && isTop(widget));
      this.terminal.window.update({ widgets: tops.map((widget) => widget.describe(tops)) });
    });
  }

  /** Runs the callback for the event that ended the last read, if one did. To the program it is like a key. */
  async dispatch(tpu: Session): Promise<void> {
    const { event } = this.terminal;
    const widget = event && this.widgets.get(event.id);
    this.terminal.event = undefined;
    if (!event || !widget?.isManaged) return;
    const fields = this.apply(widget, event);
    const callback = this.callbackOf(widget);
    const isUnasked =
      widget.kind === 'text' && event.action === 'change' && !widget.resources.has('valueChangedCallback');
    if (!callback || isUnasked) return;
    const reason = event.action === 'select' && widget.templates.has(DWT_SINGLE) ? DWT_SINGLE : REASONS[event.action];
    const parameters = new TpuArray();
    for (const [name, value] of Object.entries({ widget, closure: widget.closure, reason_code: reason }))
      parameters.set(name, value);
    // The reason is field 0, and the event is field 1.
    for (const [index, type] of (widget.templates.get(reason) ?? []).entries()) {
      const value = fields[index - 1];
      if (type === (typeof value === 'string' ? 'STRING' : 'INTEGER')) parameters.set(index + 1, value ?? null);
    }
    const { preKey, postKey } = tpu.keyboard.list;
    this.parameters = parameters;
    try {
      for (const action of [preKey, callback, postKey]) if (action) await tpu.execute(action);
    } finally {
      this.parameters = undefined;
    }
  }

  /** One without a callback of its own has that of the nearest widget above it. */
  private callbackOf({ callback, parent }: Widget): Executable | undefined {
    return callback ?? (parent && this.callbackOf(parent));
  }

  /** Stores what the user has done. Gives the fields of the callback data that follow the event. */
  private apply(widget: Widget, { action, value: bytes }: WidgetEvent): Value[] {
    const value = decodeText(bytes);
    const { kind, resources } = widget;
    this.changed();
    if (action === 'ok' || action === 'cancel') widget.isManaged = false;
    if (action === 'ok') {
      const mask = widget.text('dirMask') ?? '*.*';
      resources.set('dirSpec', value);
      return [value, value.length, mask, mask.length];
    }
    if (kind === 'list') {
      const item = widget.items[Number(value) - 1];
      const position = item === undefined ? 0 : Number(value);
      resources.set('selectedPosition', position);
      return [item ?? '', item?.length ?? 0, position];
    }
    if (action === 'change' && kind === 'text') resources.set('value', value);
    if (action === 'change' && kind === 'toggle') resources.set('set', Number(value !== ''));
    return kind === 'toggle' ? [widget.number('set') ?? 0] : kind === 'button' ? [1] : [];
  }
}
