/**
 * The turns of one call. The image waits for a reply, and a reply either ends the call or asks a question, whose answer
 * begins the next turn. An AST is such a question, put when the call ends or while it waits.
 */
import type { Reply } from '../image/channel.ts';
import { Unwind } from '../process/interrupts.ts';
import type { Status } from '../system/condition.ts';
import type { Waitable } from '../system/streams.ts';
import type { Deliveries } from './deliveries.ts';
import { CallFlag, ORDERS, type Step } from './protocol.ts';

/** What a routine gets in place of an answer, when the image has ended. */
export const GONE = new Unwind('stop');

export interface Question {
  readonly step: Step;
  readonly isAst?: boolean;
  resolve(answer: readonly string[]): void;
  reject(reason: Unwind): void;
}

export class Conversation {
  /** How many of the routine's waits are under way. */
  waits = 0;
  private orders: Step[number][] = [];
  private readonly questions: Question[] = [];
  private asked: Question | undefined;
  private status: Status | undefined;
  private isOver = false;
  private listener: ((reply: Reply) => void) | undefined;

  constructor(
    private readonly deliveries: Deliveries,
    readonly flags: number,
  ) {}

  /** Goes with the next reply; but if the image is not there to take one, it goes by itself. */
  order(step: Step): void {
    if (this.isOver || this.asked?.isAst) this.deliveries.order(step);
    else this.orders.push(...step);
  }

  ask(step: Step): Promise<readonly string[]> {
    if (this.isOver || this.deliveries.isOver) return Promise.reject(GONE);
    return new Promise((resolve, reject) => {
      this.questions.push({ step, resolve, reject });
      this.speak();
    });
  }

  end(status: Status): void {
    this.status = status;
    this.speak();
  }

  /** The image has spoken, and waits for this. */
  reply(answer: readonly string[] = []): Waitable<Reply> {
    this.asked?.resolve(answer);
    this.asked = undefined;
    const reply = this.next();
    if (!this.isOver) this.deliveries.open(this);
    return (
      reply ??
      new Promise((resolve) => {
        this.listener = resolve;
      })
    );
  }

  /** Replies, if the image is waiting and there is now something to say. */
  speak(): void {
    const { listener } = this;
    const reply = listener && this.next();
    if (!reply) return;
    this.listener = undefined;
    listener(reply);
  }

  abandon(): void {
    for (const question of [this.asked, ...this.questions.splice(0)]) question?.reject(GONE);
  }

  private next(): Reply | undefined {
    const { deliveries, status, flags } = this;
    const takesAst = (status !== undefined || this.waits > 0) && !(flags & CallFlag.HELD);
    this.asked = this.questions.shift() ?? (takesAst ? deliveries.nextAst() : undefined);
    if (this.asked) return [deliveries.numberOf(this), ...this.takeOrders(), ...this.asked.step];
    if (status === undefined) return undefined;
    this.isOver = true;
    const reply: Reply = [status, ...this.takeOrders()];
    deliveries.close(this);
    return reply;
  }

  private takeOrders(): Step {
    const { orders } = this;
    const late = this.deliveries.takeOrders();
    this.orders = [];
    if (late.length === 0) return orders;
    return [...orders, ...(this.flags & CallFlag.LISTENING ? ORDERS.LATE() : []), ...late];
  }
}
