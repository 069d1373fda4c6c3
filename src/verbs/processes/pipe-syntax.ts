/** A PIPE command, taken apart. */

import { CLI } from '../../generated/messages/cli.ts';
import { parse } from '../../generated/verbs/processes/pipe-grammar.ts';
import type { StandardStream } from '../../process/streams/streams.ts';
import { upcase } from '../../system/bytes.ts';

export interface Redirection {
  readonly stream: StandardStream;
  readonly spec: string;
}

export interface Segment {
  /** A DCL command, or a subshell. */
  readonly body: string | CommandList;
  readonly redirections: readonly Redirection[];
  /** For a subshell: whether it has its last parenthesis, and any words after that. */
  readonly isClosed?: boolean;
  readonly stray?: string;
}

/** A pipeline, which may have just one segment, and the outcome of the step before on which it runs. */
export interface Step {
  readonly condition: 'always' | 'success' | 'failure';
  readonly segments: readonly [Segment, ...Segment[]];
}

export interface CommandList {
  /** The sequences that end in an ampersand. */
  readonly background: readonly (readonly Step[])[];
  readonly foreground: readonly Step[];
}

const LABEL = /^([\w$]+):(?!=)/;
const NOT_ALLOWED = /^(THEN|ELSE|ENDIF|SUBROUTINE|ENDSUBROUTINE|RETURN|PIPE)(?![\w$]|[ \t]*:?=)/i;

/** Of parentheses. The parser recurses, and subshells could not go half as deep. */
const MAXIMUM_NESTING = 100;

function nest(depth: number): boolean {
  if (depth > MAXIMUM_NESTING) throw CLI.COMPLX;
  return true;
}

/** The whole command is checked before any of it runs. */
export function parsePipe(text: string): CommandList {
  const { list, rest } = parse(text, { nest }) as { list: CommandList; rest: string };
  checkList(list);
  if (rest !== '') throw rest.startsWith(')') ? CLI.UNTERMSUBSH : CLI.INVNULLCMD;
  return list;
}

function checkList({ background, foreground }: CommandList): void {
  for (const { segments } of [...background.flat(), ...foreground]) {
    for (const [index, segment] of segments.entries()) {
      if (segment.body === '') throw segments.length > 1 ? CLI.NULLPIPE : CLI.INVNULLCMD;
      checkRedirections(segment.redirections, index === 0, index === segments.length - 1);
      checkBody(segment);
    }
  }
}

function checkRedirections(redirections: readonly Redirection[], isFirst: boolean, isLast: boolean): void {
  const streams = new Set(redirections.map(({ stream }) => stream));
  if (redirections.some(({ spec }) => spec === '')) throw CLI.INCREDSYN;
  if (streams.size < redirections.length) throw CLI.DUPREDSYN;
  if ((streams.has('SYS$INPUT') && !isFirst) || (streams.has('SYS$OUTPUT') && !isLast)) throw CLI.INVREDSYN;
}

function checkBody({ body, isClosed, stray }: Segment): void {
  if (typeof body === 'string') {
    const [label, verb] = [LABEL, NOT_ALLOWED].map((pattern) => pattern.exec(body)?.[1]);
    if (body.startsWith('(')) throw CLI.WRGSUBSHSYN;
    if (label) throw CLI.LBLNOTALLINPIP.at(upcase(label));
    if (verb) throw CLI.CMDNOTALLINPIP.at(upcase(verb));
    return;
  }
  const [step, another] = [...body.background.flat(), ...body.foreground];
  if (!isClosed) throw CLI.UNTERMSUBSH;
  if (stray || (!another && step?.segments.length === 1 && step.segments[0].body === '')) throw CLI.WRGSUBSHSYN;
  checkList(body);
}
