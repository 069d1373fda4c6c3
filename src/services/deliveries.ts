/**
 * What the shell has for an image that it did not ask for: ASTs, and the results of requests that completed after their
 * calls returned. They go with any reply. If none is due, the shell rings the image's doorbell, and the image asks.
 */
import { unlessFailing } from '../files/host-errors.ts';
import { SS } from '../generated/messages/ss.ts';
import type { Activation } from '../image/activation.ts';
import { host } from '../system/host.ts';
import { callBackStep, type Passed } from './call.ts';
import type { Conversation, Question } from './conversation.ts';
import { DOORBELL, type Step } from './protocol.ts';

const MAXIMUM_ASTS = 10_000;
const NOTHING: Step = [];

interface Ast {
  readonly routine: number;
  readonly args: readonly Passed[];
}

export class Deliveries {
  isOver = false;
  /** Whether the image has a handler for the doorbell. One of the first release has not, and gets its ASTs in calls. */
  isListening = false;
  /** Between a ring and the image's answer to it. */
  isRinging = false;
  private enabled = true;
  private active: Ast | undefined;
  private readonly asts: Ast[] = [];
  private orders: Step[number][] = [];
  private readonly numbers = new Map<Conversation, number>();
  private readonly conversations = new Map<number, Conversation>();
  private serial = 0;
  private isStirred = false;

  constructor(private readonly activation: Activation) {}

  get areAstsEnabled(): boolean {
    return this.enabled;
  }

  get isAstActive(): boolean {
    return this.active !== undefined;
  }

  enableAsts(enabled: boolean): void {
    this.enabled = enabled;
    this.stir();
  }

  /** For a service to call before it accepts a request that will end in an AST. */
  checkQuota(): void {
    if (this.asts.length >= MAXIMUM_ASTS) throw SS.EXQUOTA;
  }

  /** ASTs run one at a time, in the order of their queuing. An address of zero asks for none. */
  queueAst(routine: number, parameter: number | bigint): void {
    this.queueCall(routine, { value: parameter });
  }

  /** An AST whose routine takes other arguments than one value. */
  queueCall(routine: number, ...args: Passed[]): void {
    if (routine === 0 || !Number.isSafeInteger(routine)) return;
    this.asts.push({ routine, args });
    this.stir();
  }

  /** Lets the next AST run, though the present one has not returned. */
  dismissAst(): void {
    this.active = undefined;
    this.stir();
  }

  order(step: Step): void {
    this.orders.push(...step);
    this.stir();
  }

  takeOrders(): Step {
    const { orders } = this;
    if (orders.length === 0) return NOTHING;
    this.orders = [];
    return orders;
  }

  nextAst(): Question | undefined {
    const ast = this.hasAst ? this.asts.shift() : undefined;
    if (!ast) return undefined;
    this.active = ast;
    const finish = (): void => {
      if (this.active === ast) this.dismissAst();
    };
    const step = callBackStep(ast.routine, ast.args);
    return { step, isAst: true, resolve: finish, reject: finish };
  }

  open(conversation: Conversation): void {
    this.numberOf(conversation);
  }

  /** By which the image names a call that is to go on. */
  numberOf(conversation: Conversation): number {
    let number = this.numbers.get(conversation);
    if (number === undefined) {
      this.serial = (this.serial % 0x7fffffff) + 1;
      number = this.serial;
      this.numbers.set(conversation, number);
      this.conversations.set(number, conversation);
    }
    return number;
  }

  find(number: number): Conversation | undefined {
    return this.conversations.get(number);
  }

  close(conversation: Conversation): void {
    this.conversations.delete(this.numbers.get(conversation) ?? 0);
    this.numbers.delete(conversation);
    this.stir();
  }

  runDown(): void {
    this.isOver = true;
    for (const conversation of this.numbers.keys()) conversation.abandon();
  }

  /** Looks a turn of the event loop later, by when a call that was about to end has taken everything with it. */
  stir(): void {
    if (this.isStirred || !this.isDue) return;
    this.isStirred = true;
    setImmediate(() => {
      this.isStirred = false;
      for (const conversation of [...this.numbers.keys()].reverse()) conversation.speak();
      if (this.isDue) this.ring();
    });
  }

  private get hasAst(): boolean {
    return this.asts.length > 0 && this.enabled && !this.active;
  }

  private get isDue(): boolean {
    return !this.isOver && (this.orders.length > 0 || this.hasAst);
  }

  private ring(): void {
    const { pid } = this.activation;
    if (this.isRinging || !this.isListening || !pid) return;
    this.isRinging = true;
    unlessFailing(() => host.kill(pid, DOORBELL));
  }
}
