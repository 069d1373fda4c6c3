/** Starts a host tool, and collects what it prints. */
import { closeSync, fstatSync, readSync } from 'node:fs';
import { unlessFailing } from '../../files/host-errors.ts';
import { SS } from '../../generated/messages/ss.ts';
import { host } from '../../system/host.ts';
import { libc } from '../../system/libc.ts';
import { type Child, spawn } from '../../system/spawn.ts';

const memoryFile = libc<[string, number]>('int memfd_create(const char *, unsigned int)');
const MFD_CLOEXEC = 1;

export interface Ending {
  readonly succeeded: boolean;
  readonly output: string;
  readonly errors: string;
}

function takeText(descriptor: number): string {
  const bytes = Buffer.allocUnsafe(fstatSync(descriptor).size);
  const size = bytes.length > 0 ? readSync(descriptor, bytes, 0, bytes.length, 0) : 0;
  closeSync(descriptor);
  return bytes.toString('latin1', 0, size);
}

/** It has a process group of its own, so that a signal also reaches the programs that it starts. */
export class Spawned {
  readonly ending: Promise<Ending>;
  private readonly child: Child | undefined;

  /** `argv` starts with the program's full path, and `environment` has the changes to the shell's own. */
  constructor(argv: readonly string[], environment: Readonly<Record<string, string>>) {
    const output = memoryFile('output', MFD_CLOEXEC);
    const errors = memoryFile('errors', MFD_CLOEXEC);
    if (output < 0 || errors < 0) throw SS.EXQUOTA;
    const end = (succeeded: boolean, failure = ''): Ending => ({
      succeeded,
      output: takeText(output),
      errors: takeText(errors) + failure,
    });
    const child = spawn({ argv, environment, folder: '/', descriptors: [undefined, output, errors], leads: 'group' });
    if (typeof child === 'string') {
      this.ending = Promise.resolve(end(false, `${argv[0]} cannot be started (${child})`));
    } else {
      this.child = child;
      this.ending = child.ended.then(({ code }) => end(code === 0));
    }
  }

  signal(name: NodeJS.Signals): void {
    const { child } = this;
    if (child && !child.hasEnded) unlessFailing(() => host.kill(-child.pid, name));
  }
}
