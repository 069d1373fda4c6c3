/** What the services need of run/, which stands after them. main/main.ts provides it. */
import type { Process } from '../process/process.ts';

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

export interface Providers {
  creation(): Promise<{ createProcess(creator: Process, order: ProcessOrder): Promise<number> }>;
  deletion(): Promise<{ stopProcess(process: Process, target: number, isImageOnly: boolean): Promise<void> }>;
}

/** Filled in before any image runs. */
export const providers = {} as Providers;
