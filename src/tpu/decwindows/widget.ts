/** A widget: its class, its resources by Motif's names, and what the page is told of it. */
import { encodeText } from '../../text/characters.ts';
import type { WidgetKind, WidgetNode } from '../../windows/protocol/terminal.ts';
import type { Executable } from '../keys/key-maps.ts';
import { living, TpuArray, type Value } from '../values.ts';

/** By a class's name, or that of its creation routine. The first that fits counts. A class's number is its place here. */
export const CLASSES: readonly (readonly [names: RegExp, kind: WidgetKind])[] = [
  [/file_?selection/i, 'files'],
  [/menu_?bar/i, 'bar'],
  [/cascade|pulldown_?(menu_?)?entry/i, 'cascade'],
  [/menu/i, 'menu'],
  [/dialog|bulletin/i, 'dialog'],
  [/row_?column|form|frame/i, 'box'],
  [/push_?button/i, 'button'],
  [/toggle/i, 'toggle'],
  [/label/i, 'label'],
  [/list/i, 'list'],
  [/text/i, 'text'],
  [/separator/i, 'separator'],
];

const XM_HORIZONTAL = 2;
const SYNONYMS: Readonly<Record<string, string>> = { label: 'labelString', title: 'dialogTitle', pattern: 'dirMask' };

/** A resource is named as in `labelString`, `XmNlabelString` or `Nlabel`. */
export function resourceName(given: string): string {
  const name = given.replace(/^(Xm|Dwt)?N(?=[a-z])/, '');
  return Object.hasOwn(SYNONYMS, name) ? (SYNONYMS[name] as string) : name;
}

export class Widget {
  readonly type = 'WIDGET';
  deleted = false;
  isManaged = false;
  edition = 0;
  callback: Executable | undefined;
  closure: Value = null;
  readonly resources = new Map<string, Value>();
  /** For each reason, the type that each field of the callback data is to have, from the event on. */
  readonly templates = new Map<number, readonly string[]>();
  children: Widget[] = [];

  constructor(
    readonly id: number,
    readonly widgetClass: number,
    readonly name: string,
    readonly parent: Widget | undefined,
  ) {}

  get kind(): WidgetKind {
    return CLASSES[this.widgetClass - 1]?.[1] ?? 'box';
  }

  get items(): string[] {
    const items = this.resources.get('items');
    const elements = items instanceof TpuArray ? [...items.elements] : [];
    return elements
      .sort(([first], [second]) => Number(typeof first === 'number' && typeof second === 'number' && first - second))
      .flatMap(([, item]) => (typeof item === 'string' ? [item] : []));
  }

  /** Itself, and all that are within it. */
  get family(): Widget[] {
    return [this, ...this.children.flatMap((child) => child.family)];
  }

  text(name: string): string | undefined {
    const value = this.resources.get(name);
    return typeof value === 'string' ? value : undefined;
  }

  number(name: string): number | undefined {
    const value = this.resources.get(name);
    return typeof value === 'number' ? value : undefined;
  }

  /** `above` are the widgets that it is shown within, so that a menu which leads to itself ends. */
  describe(above: readonly Widget[] = []): WidgetNode {
    const menu = living(this.resources.get('subMenuId') ?? null);
    const { children } = menu instanceof Widget ? menu : this;
    const within = [...above, this];
    const shown = children.filter((child) => child.isManaged && child.kind !== 'menu' && !within.includes(child));
    return {
      id: this.id,
      edition: this.edition,
      kind: this.kind,
      label: encodeText(this.text('dialogTitle') ?? this.text('labelString') ?? this.name),
      isSensitive: this.number('sensitive') !== 0,
      isSet: !!this.number('set'),
      isRow: this.number('orientation') === XM_HORIZONTAL,
      value: encodeText(this.text(this.kind === 'files' ? 'dirMask' : 'value') ?? ''),
      items: this.items.map(encodeText),
      chosen: this.number('selectedPosition') ?? 0,
      rows: this.number('visibleItemCount') ?? this.number('rows') ?? 0,
      children: shown.map((child) => child.describe(within)),
    };
  }
}
