/** The breakpoint view, and the buttons beside the source. */
import { DECW } from '../../generated/messages/decw.ts';
import type { EventpointRow } from '../../windows/protocol/debugger.ts';
import { type Engine, type Eventpoint, go, lineTrigger, parseAs, setEventpoint } from '../engine/index.ts';

export class EventpointView {
  /** The page knows each by a number, so that a click cannot fall on another after the list has changed. */
  private readonly ids = new WeakMap<Eventpoint, number>();
  private lastId = 0;

  constructor(private readonly engine: Engine) {}

  rows(): EventpointRow[] {
    return this.points.map((point) => {
      const { kind, name, isActive = false, when, action = '' } = point;
      if (!this.ids.has(point)) this.ids.set(point, ++this.lastId);
      const { file = null, number = null } = this.lineOf(point) ?? {};
      return { id: this.ids.get(point) ?? 0, kind, name, isActive, when: when?.text ?? '', action, file, line: number };
    });
  }

  async toggle(file: string, number: number): Promise<void> {
    const debuggee = this.engine.visible;
    const { line, ...trigger } = lineTrigger(debuggee, file, number);
    const there = this.points.filter((point) => {
      const found = point.kind === 'break' ? this.lineOf(point) : undefined;
      return found?.file === file && found.number === line.number;
    });
    if (there.length === 0) await setEventpoint(debuggee, 'break', trigger);
    for (const point of there) await debuggee.eventpoints.remove(point);
  }

  async goUntil(file: string, number: number): Promise<void> {
    const debuggee = this.engine.visible;
    const trigger = lineTrigger(debuggee, file, number);
    const isTaken = this.points.some(({ kind, place }) => kind === 'break' && place === trigger.place);
    const point = isTaken ? undefined : await setEventpoint(debuggee, 'break', trigger, { isTemporary: true });
    try {
      await go(debuggee);
    } finally {
      if (point && this.points.includes(point)) await debuggee.eventpoints.remove(point);
    }
  }

  activate(id: number, isActive: boolean): Promise<void> {
    return this.engine.visible.eventpoints[isActive ? 'activate' : 'deactivate'](this.find(id));
  }

  modify(id: number, text: string, action: string): void {
    const when = text ? { text, condition: parseAs('Value', text, this.engine.settings.dialect) } : undefined;
    Object.assign(this.find(id), { when, action: action || undefined });
  }

  cancel(id: number): Promise<void> {
    return this.engine.visible.eventpoints.remove(this.find(id));
  }

  private get points(): Eventpoint[] {
    return this.engine.visible.eventpoints.all.filter(({ isInitial }) => !isInitial);
  }

  private lineOf({ watch, event, place }: Eventpoint) {
    return watch || event || place === undefined ? undefined : this.engine.visible.program?.symbols.lineAt(place);
  }

  private find(id: number): Eventpoint {
    const point = this.points.find((each) => this.ids.get(each) === id);
    if (!point) throw DECW.BADREQUEST;
    return point;
  }
}
