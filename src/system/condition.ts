/**
 * Conditions and their messages. A status is an unsigned longword: bits 0-2 are the severity, 3-15 the message and
 * 16-27 the facility. Bit 28 says that the message has been shown already.
 */
import { type FaoArgument, fao } from './fao.ts';
import { messageKey } from './messages/format.ts';
import type { Span } from './span.ts';

export type Status = number;

export const WARNING = 0;
export const SUCCESS = 1;
export const ERROR = 2;
export const INFORMATIONAL = 3;
export const FATAL = 4;

const INHIBIT_MESSAGE = 0x10000000;

/** A message may quote anything, and must still fit in what FAO can make. */
const ROOM_FOR_ARGUMENTS = 60_000;

export function severityOf(status: Status): number {
  return status & 7;
}

export function succeeded(status: Status): boolean {
  return (status & 1) === 1;
}

/** The status, marked so that DCL does not print its message again. */
export function shown(status: Status): Status {
  return (status | INHIBIT_MESSAGE) >>> 0;
}

export function wasShown(status: Status): boolean {
  return (status & INHIBIT_MESSAGE) !== 0;
}

/** The more severe of two statuses; the first if they are equally so. */
export function worse(first: Status, second: Status): Status {
  const rank = (status: Status): number => (succeeded(status) ? -1 : severityOf(status));
  return rank(second) > rank(first) ? second : first;
}

/** The parts of a message that SET MESSAGE turns on and off. */
export interface MessageParts {
  facility: boolean;
  severity: boolean;
  identification: boolean;
  text: boolean;
}

export const ALL_PARTS: Readonly<MessageParts> = { facility: true, severity: true, identification: true, text: true };

interface Details {
  readonly args?: readonly FaoArgument[];
  readonly cause?: Condition;
  readonly segment?: string;
  readonly span?: Span;
  readonly leaves?: Status;
}

/**
 * A message with all that it will print. It is thrown, or passed to `process.signal`:
 *
 *     throw TYPE.OPENIN.with(spec).because(RMS.FNF);
 *
 * It is no Error, since it is an ordinary outcome and needs no stack.
 */
export class Condition {
  constructor(
    readonly status: Status,
    readonly facility: string,
    readonly ident: string,
    /** An FAO control string. */
    readonly text: string,
    private readonly details: Details = {},
  ) {}

  /** Fills in the text's FAO arguments. */
  with(...args: FaoArgument[]): Condition {
    return this.changed({ args });
  }

  /** Adds a message to the end of the chain; it prints as `-RMS-E-FNF, ...`. */
  because(cause: Condition): Condition {
    return this.changed({ cause: this.details.cause?.because(cause) ?? cause });
  }

  /** Names the offending part of the command, which prints as ` \WORD\`. */
  at(segment: string): Condition {
    return this.changed({ segment });
  }

  /** Says where the fault is in the text being parsed. The first place given stands, since it is the narrowest. */
  within(span: Span): Condition {
    return this.details.span ? this : this.changed({ span });
  }

  /** For the few messages that leave another value in $STATUS than their own. */
  leaving(status: Status): Condition {
    return this.changed({ leaves: status });
  }

  as(severity: number): Condition {
    return new Condition(((this.status & ~7) | severity) >>> 0, this.facility, this.ident, this.text, this.details);
  }

  /** What $STATUS becomes. */
  get result(): Status {
    return this.details.leaves ?? this.status;
  }

  get segment(): string | undefined {
    return this.details.segment;
  }

  get span(): Span | undefined {
    return this.details.span;
  }

  get cause(): Condition | undefined {
    return this.details.cause;
  }

  /** Whether this is the same message, whatever the severity and arguments. */
  is(other: Condition): boolean {
    return messageKey(this.status) === messageKey(other.status);
  }

  /** The text alone. Without arguments its directives stay as they are, as on VMS. */
  get filledText(): string {
    const { args } = this.details;
    if (!args) return this.text;
    const room = Math.floor(ROOM_FOR_ARGUMENTS / args.length);
    // FAO would begin a new line with CR LF, and a message's lines end as the host's do.
    const text = this.text.replace(/![!/]/g, (directive) => (directive === '!/' ? '\n' : directive));
    return fao(
      text,
      args.map((each) => (typeof each === 'string' ? each.slice(0, room) : each)),
    );
  }

  /** The whole chain as the lines to print. */
  format(parts: MessageParts = ALL_PARTS, lead = '%'): string[] {
    // DCL reports its own facility, CLI, under its own name.
    const facility = lead === '%' && this.facility === 'CLI' ? 'DCL' : this.facility;
    const line = this.formatLine(parts, lead, facility);
    const { segment, cause } = this.details;
    if (line === '') return [];
    const isTextAlone = !parts.facility && !parts.severity && !parts.identification;
    return [
      isTextAlone ? line.replace(/^[a-z]/, (letter) => letter.toUpperCase()) : line,
      ...(segment === undefined ? [] : [` \\${segment}\\`]),
      ...(cause?.format(parts, '-') ?? []),
    ];
  }

  /** This message alone, as F$MESSAGE gives it. */
  formatLine(parts: MessageParts = ALL_PARTS, lead = '%', facility = this.facility): string {
    const prefix = [
      parts.facility && facility,
      parts.severity && 'WSEIF???'[severityOf(this.status)],
      parts.identification && this.ident,
    ].filter(Boolean);
    const text = parts.text ? this.filledText : '';
    if (prefix.length === 0) return text;
    return `${lead}${prefix.join('-')}${parts.text ? `, ${text}` : ''}`;
  }

  private changed(details: Details): Condition {
    return new Condition(this.status, this.facility, this.ident, this.text, { ...this.details, ...details });
  }
}

/** Gives a place to any condition that `attempt` throws without one. */
export function placingFaults<Result>(span: Span, attempt: () => Result): Result {
  try {
    return attempt();
  } catch (thrown) {
    throw asCondition(thrown).within(span);
  }
}

/** For `catch` clauses: passes a condition through, and throws anything else onward. */
export function asCondition(thrown: unknown): Condition {
  if (thrown instanceof Condition) return thrown;
  throw thrown;
}

export function facilityOf(status: Status): number {
  return (status >>> 16) & 0xfff;
}

/** A program's own messages, which come before the system's. */
export type MessageFile = (status: Status) => Condition | undefined;

/** What the host is told: 0 for success, and 1, 2 or 4 for a warning, an error or a fatal status. */
export function exitCodeOf(status: Status): number {
  return succeeded(status) ? 0 : Math.min(Math.max(severityOf(status), 1), 4);
}
