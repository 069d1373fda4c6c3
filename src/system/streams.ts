/** Streams of records: what files, the terminal, data lines and pipes all look like to a command. */

/** A result that is a promise only when it has to be waited for, which keeps DCL's inner loop synchronous. */
export type Waitable<Result> = Result | Promise<Result>;

/** Goes on with a result, at once if it is there. */
export function then<From, To>(result: Waitable<From>, next: (value: From) => Waitable<To>): Waitable<To> {
  return result instanceof Promise ? result.then(next) : next(result);
}

/** `try` and `catch` for work that may have to wait. */
export function catching<Result>(
  work: () => Waitable<Result>,
  recover: (thrown: unknown) => Waitable<Result>,
): Waitable<Result> {
  try {
    const result = work();
    return result instanceof Promise ? result.catch(recover) : result;
  } catch (thrown) {
    return recover(thrown);
  }
}

/** `try` and `finally` for the same. */
export function ensuring<Result>(work: () => Waitable<Result>, tidy: () => void): Waitable<Result> {
  let result: Waitable<Result> | undefined;
  try {
    result = work();
  } finally {
    if (!(result instanceof Promise)) tidy();
  }
  return result instanceof Promise ? result.finally(tidy) : result;
}

export interface InputOptions {
  /** Shown by a terminal; other inputs ignore it. */
  prompt?: string;
  /** Milliseconds after which a terminal throws RMS$_TMO. */
  timeout?: number;
}

export interface RecordInput {
  /** The next record, or null at the end. */
  read(options?: InputOptions): Waitable<string | null>;
  /** One or more whole records, each followed by a line feed. For speed, where there is a quicker way than `read`. */
  readBlock?(): Waitable<string | null>;
  close(): void;
  readonly isTerminal?: boolean;
  readonly isPipe?: boolean;
  /** The name of the device, if it is a mailbox. */
  readonly mailbox?: string | undefined;
  /** Lets a host program read what is left, through a descriptor, until `run` settles. */
  lend?<Result>(run: (descriptor: number) => Promise<Result>): Promise<Result>;
}

export interface RecordOutput {
  put(record: string): void;
  /** Text in which line feeds end the records. */
  write(text: string): void;
  flush(): void;
  close(): void;
  readonly isTerminal?: boolean;
  readonly isPipe?: boolean;
  readonly mailbox?: string | undefined;
  /** A host descriptor that a program may write to, after a flush. */
  readonly descriptor?: number | undefined;
  /** A promise while the reader is too far behind for more to be written. */
  backlog?(): Promise<void> | undefined;
}

/** A process-permanent file: one that stays open between commands, and is reached through a logical name. */
export interface PermanentFile {
  /** A procedure's data lines, or its /OUTPUT file. */
  readonly isLevelsOwn?: boolean;
  readonly input?: RecordInput;
  readonly output?: RecordOutput;
  /** For a device that must know when it is opened and closed, as a mailbox must. */
  open?(writes: boolean): OpenDevice;
}

export interface OpenDevice {
  readonly input: RecordInput;
  readonly output: RecordOutput;
  close(): void;
}

export function readBlock(input: RecordInput): Waitable<string | null> {
  return input.readBlock ? input.readBlock() : then(input.read(), (record) => (record === null ? null : `${record}\n`));
}

export async function readAllRecords(input: RecordInput): Promise<string[]> {
  const records: string[] = [];
  for (let block = await readBlock(input); block !== null; block = await readBlock(input)) {
    for (const record of block.slice(0, -1).split('\n')) records.push(record);
  }
  return records;
}

/** NL:, which is always at its end and swallows what it is given. */
export const NULL_DEVICE: RecordInput & RecordOutput = {
  read: () => null,
  put() {},
  write() {},
  flush() {},
  close() {},
};
