/** The devices TWAn:, which are terminals in windows of their own. The host's driver edits the lines that are typed there. */

import { closeSync, constants, openSync, readSync } from 'node:fs';
import { unlessFailing } from '../../files/host-errors.ts';
import type { RecordInput, RecordOutput } from '../../system/streams.ts';
import { isReadable, writeAll } from '../../terminal/host/descriptors.ts';
import type { Interrupts } from '../interrupts.ts';

/** Milliseconds between looks for a line. */
const LOOK_INTERVAL = 20;
const LONGEST_LINE = 4096;

/** What a window needs of the process that made it. */
interface Maker {
  readonly job: object;
  readonly interrupts: Interrupts;
}

const terminals = new WeakMap<object, Map<string, WindowTerminal>>();

/** `name` may have the underscore, node and colon of a physical name. */
export function windowTerminal({ job }: Maker, name: string): WindowTerminal | undefined {
  return terminals.get(job)?.get(name.replace(/^_?(\w+\$)?|:$/g, ''));
}

export function allocatedTerminals({ job }: Maker): WindowTerminal[] {
  return [...(terminals.get(job)?.values() ?? [])].filter(({ isAllocated }) => isAllocated);
}

export class WindowTerminal {
  readonly name: string;
  isAllocated = false;
  readonly input: RecordInput = { read: (options) => this.read(options?.prompt ?? ''), close() {} };
  readonly output: RecordOutput = {
    put: (record) => this.write(`${record}\n`),
    write: (text) => this.write(text),
    flush() {},
    close() {},
  };
  private descriptor: number | undefined;
  private readonly siblings: Map<string, WindowTerminal>;

  constructor(
    private readonly maker: Maker,
    path: string,
    private readonly closeWindow: () => void,
  ) {
    this.descriptor = openSync(path, constants.O_RDWR | constants.O_NOCTTY);
    this.siblings = terminals.get(maker.job) ?? new Map();
    terminals.set(maker.job, this.siblings);
    let unit = 1;
    while (this.siblings.has(`TWA${unit}`)) unit++;
    this.name = `TWA${unit}`;
    this.siblings.set(this.name, this);
  }

  close(): void {
    if (this.descriptor === undefined) return;
    closeSync(this.descriptor);
    this.descriptor = undefined;
    this.siblings.delete(this.name);
    this.closeWindow();
  }

  /** What is written to a window that its user has closed is lost, as on a line that has hung up. */
  private write(text: string): void {
    const { descriptor } = this;
    if (descriptor !== undefined) unlessFailing(() => writeAll(descriptor, text));
  }

  /** Null for Ctrl/Z, and once the window has gone. */
  private async read(prompt: string): Promise<string | null> {
    this.write(prompt);
    while (this.descriptor !== undefined && !isReadable(this.descriptor))
      await this.maker.interrupts.sleep(LOOK_INTERVAL);
    const { descriptor } = this;
    const bytes = Buffer.alloc(LONGEST_LINE);
    const size = descriptor === undefined ? 0 : unlessFailing(() => readSync(descriptor, bytes));
    return size ? bytes.toString('latin1', 0, size).replace(/\n$/, '') : null;
  }
}
