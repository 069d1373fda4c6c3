/** Streams that stand for something else: the terminal, a file that another owns, a file not yet made. */
import { fstatSync, type Stats } from 'node:fs';
import { type RecordInput, type RecordOutput, then } from '../../system/streams.ts';
import type { Process } from '../process.ts';

export interface TerminalDevice {
  readonly input: RecordInput;
  readonly output: RecordOutput;
  readonly error: RecordOutput;
}

export function terminalDevice({ terminal, interrupts }: Process): TerminalDevice {
  const writer = (write: (text: string) => void, descriptor: number): RecordOutput => ({
    isTerminal: true,
    descriptor,
    write,
    put: (record) => write(`${record}\n`),
    flush: () => terminal.flush(),
    close() {},
  });
  return {
    input: {
      isTerminal: true,
      read: (options) => interrupts.wait((signal) => terminal.readLine({ ...options, signal })),
      readBlock() {
        const lines = interrupts.wait((signal) => terminal.readLines({ signal }));
        return then(lines, (read) => read && `${read.join('\n')}\n`);
      },
      lend: (run) => terminal.lend(() => run(0)),
      close() {},
    },
    output: writer((text) => terminal.write(text), 1),
    error: writer((text) => terminal.writeError(text), 2),
  };
}

/** The same stream, but closing it leaves it open for its owner. */
export function borrowedInput(input: RecordInput): RecordInput {
  return {
    isTerminal: input.isTerminal,
    mailbox: input.mailbox,
    read: (options) => input.read(options),
    readBlock: input.readBlock?.bind(input),
    lend: input.lend?.bind(input),
    close() {},
  };
}

export function borrowedOutput(output: RecordOutput): RecordOutput {
  return {
    ...forwarding(() => output),
    isTerminal: output.isTerminal,
    mailbox: output.mailbox,
    backlog: output.backlog?.bind(output),
    get descriptor() {
      return output.descriptor;
    },
  };
}

/**
 * A file that is made when it is first written. A program needs its descriptor before anyone knows whether it will
 * write, so `dropIfEmpty` is then called at the end.
 */
export function deferredOutput(open: () => RecordOutput, dropIfEmpty: (file: Stats) => void): RecordOutput {
  let output: RecordOutput | undefined;
  let lent: number | undefined;
  const opened = (): RecordOutput => {
    output ??= open();
    return output;
  };
  return {
    ...forwarding(opened),
    get descriptor() {
      lent = opened().descriptor;
      return lent;
    },
    flush: () => output?.flush(),
    close() {
      const status = lent === undefined ? undefined : fstatSync(lent);
      output?.close();
      if (status) dropIfEmpty(status);
    },
  };
}

function forwarding(target: () => RecordOutput): RecordOutput {
  return {
    put: (record) => target().put(record),
    write: (text) => target().write(text),
    flush: () => target().flush(),
    close() {},
  };
}
