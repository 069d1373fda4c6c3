/** A window, as the utility that owns it sees it: state that the page shows, and requests that the page makes. */
import * as v from 'valibot';
import { DECW } from '../generated/messages/decw.ts';
import type { Display, Shown } from './display.ts';
import { LONGEST_LIST, type WindowFacts, type WindowKind } from './protocol/messages.ts';

export const TEXT = v.pipe(v.string(), v.maxLength(4096));
export const COUNT = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
export const FLAG = v.boolean();

/** For each request, a schema for each argument, and what answers it. */
export type Answers<Requests> = {
  [Name in keyof Requests]: Requests[Name] extends (...args: infer Args) => infer Result
    ? [{ [Index in keyof Args]: v.GenericSchema<Args[Index]> }, (...args: Args) => Result | Promise<Result>]
    : never;
};

type Answer = [v.GenericSchema[], (...args: unknown[]) => unknown];

export class Window<State extends object, Requests> implements Shown {
  readonly facts: WindowFacts;
  private readonly answers: Map<string, Answer>;

  constructor(
    private readonly display: Display,
    kind: WindowKind,
    title: string,
    readonly state: State,
    answers: Answers<Requests>,
  ) {
    this.facts = { id: display.newId(), kind, title, state };
    this.answers = new Map(Object.entries(answers) as [string, Answer][]);
    display.windows.set(this.facts.id, this);
    display.send({ type: 'open', window: this.facts });
    this.raise();
  }

  get isOpen(): boolean {
    return this.display.windows.has(this.facts.id);
  }

  /** A value that is the very one that the state has is not sent again. */
  update(given: Partial<State>): void {
    const entries = Object.entries(given).filter(([key, value]) => this.state[key as keyof State] !== value);
    if (entries.length === 0) return;
    const changes = Object.fromEntries(entries);
    Object.assign(this.state, changes);
    this.display.send({ type: 'update', id: this.facts.id, changes });
  }

  /** Adds to a list in the state, whose oldest items are then forgotten. */
  append(key: keyof State & string, items: readonly unknown[]): void {
    Object.assign(this.state, { [key]: [...(this.state[key] as unknown[]), ...items].slice(-LONGEST_LIST) });
    this.display.send({ type: 'append', id: this.facts.id, key, items: items.slice(-LONGEST_LIST) });
  }

  /** Bytes for the pages that are open now. They are no part of the state. */
  stream(bytes: Buffer): void {
    this.display.send({ type: 'stream', id: this.facts.id, data: bytes.toString('base64') });
  }

  raise(): void {
    this.display.send({ type: 'raise', id: this.facts.id });
  }

  close(): void {
    if (this.display.windows.delete(this.facts.id)) this.display.send({ type: 'close', id: this.facts.id });
  }

  answer(name: string, args: unknown[]): unknown {
    const [schemas, answer] = this.answers.get(name) ?? [];
    if (!schemas || !answer || !v.is(v.strictTuple(schemas), args)) throw DECW.BADREQUEST;
    return answer(...args);
  }
}
