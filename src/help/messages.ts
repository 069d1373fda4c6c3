/** What HELP/MESSAGE knows: the catalogue's messages, and the explanations in SYS$HELP:MESSAGES.HLP. */
import { upcase } from '../system/bytes.ts';
import type { Condition } from '../system/condition.ts';
import { groupBy } from '../system/group-by.ts';
import { systemMessages, unknownMessage } from '../system/messages/catalog.ts';
import { shippedHelp } from './libraries.ts';

export interface MessageEntry {
  readonly ident: string;
  readonly text: string;
  readonly facility: string;
  readonly explanation: string | undefined;
}

const SHARED = 'Shared by several facilities';
const LABEL_WIDTH = 16;
const LINE_WIDTH = 78;

/** Facilities that give the same words under the same identification have one message between them. */
function wording({ ident, text }: Condition): string {
  return ident === 'NOMSG' ? ident : `${ident} ${text}`;
}

/** A text on one line, with dots where its arguments go. */
function outline(text: string): string {
  return text
    .replace(/(?:![/_] *)+/g, ' ')
    .replace(/!%S/g, '(s)')
    .replace(/!\d*%C|!%[EF]/g, '')
    .replace(/!\d*(?:[A-Z]{2}|%[DTU])/g, '...')
    .trim();
}

export class MessageHelp {
  private readonly messages = [...systemMessages(), unknownMessage(0)];
  private readonly explanations = new Map<string, string>();

  constructor() {
    for (const { key, text } of shippedHelp('procedures/syshlp/messages.hlp').children) {
      const message = this.messages.find(({ facility, ident }) => key === `${facility}-${ident}`);
      if (message) this.explanations.set(wording(message), text.join('').trim());
    }
  }

  explain(message: Condition): MessageEntry {
    const { ident, facility, text, filledText } = message;
    const explanation = this.explanations.get(wording(message));
    return { ident, facility, explanation, text: filledText === text ? outline(text) : filledText };
  }

  /**
   * By identification, which may come with the rest of a pasted message; else by the words of the text. Only the
   * `facilities` are searched, if any are given.
   */
  search(request: string, facilities: readonly string[]): MessageEntry[] {
    const wanted = upcase(request);
    const [, pasted, ident] = /^(?:[%-]?(\w+)-[A-Z]-)?(\w+)(?:,|$)/.exec(wanted) ?? [];
    const candidates = facilities.length > 0 ? ofFacilities(this.messages, facilities) : this.messages;
    const named = candidates.filter((message) => message.ident === ident);
    const exact = ofFacilities(named, pasted ? [pasted] : []);
    if (named.length > 0) return this.entries(exact.length > 0 ? exact : named);
    const words = wanted.match(/\w+/g) ?? [wanted];
    return this.entries(
      candidates.filter((message) => {
        const heading = upcase(`${message.ident} ${outline(message.text)}`);
        return words.every((word) => heading.includes(word));
      }),
    );
  }

  private entries(messages: readonly Condition[]): MessageEntry[] {
    const entries = [...groupBy(messages, wording).values()].map((group) => {
      const entry = this.explain(group[0]);
      return group.every(({ facility }) => facility === entry.facility) ? entry : { ...entry, facility: SHARED };
    });
    return entries.sort((a, b) => Number(a.ident > b.ident) - Number(a.ident < b.ident));
  }
}

/** CLI's messages print as %DCL-, so that name finds them too. */
function ofFacilities(messages: readonly Condition[], names: readonly string[]): Condition[] {
  return messages.filter(({ facility }) => names.includes(facility) || (facility === 'CLI' && names.includes('DCL')));
}

function paragraph(label: string, text: string): string[] {
  const lines = text.match(new RegExp(`\\S.{0,${LINE_WIDTH - LABEL_WIDTH - 1}}(?= |$)|\\S+`, 'g')) ?? [];
  return ['', ...lines.map((line, index) => (index === 0 ? `  ${label}:` : '').padEnd(LABEL_WIDTH) + line)];
}

export function entryLines({ ident, text, facility, explanation }: MessageEntry, isBrief: boolean): string[] {
  const heading = ['', ` ${ident},  ${text}`];
  if (isBrief) return heading;
  return [
    ...heading,
    ...paragraph('Facility', facility),
    ...(explanation ? paragraph('Explanation', explanation) : []),
  ];
}
