/** What the services need of run/ and batch/, which stand after them. main/main.ts provides it. */
import type { Process } from '../process/process.ts';
import type { Value } from '../system/values.ts';

export interface ProcessOrder {
  readonly image: string;
  readonly name?: string | undefined;
  readonly input?: string | undefined;
  readonly output?: string | undefined;
  readonly error?: string | undefined;
  readonly isDetached: boolean;
  readonly logsIn: boolean;
  /** Whether it waits for a wake-up before it starts. */
  readonly hibernates?: boolean;
  /** The device name of its termination mailbox. */
  readonly mailbox?: string | undefined;
}

type QueueQuestion = { function: string; item: string; object: Value | undefined; flags: string };

export interface Providers {
  queues(): Promise<{ answerQueueQuestion(process: Process, question: QueueQuestion): Value }>;
  creation(): Promise<{ createProcess(creator: Process, order: ProcessOrder): Promise<number> }>;
  deletion(): Promise<{ stopProcess(process: Process, target: number, isImageOnly: boolean): Promise<void> }>;
}

/** Filled in before any image runs. */
export const providers = {} as Providers;
