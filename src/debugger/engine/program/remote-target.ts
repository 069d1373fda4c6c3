/** The target of the system-code debugger: gdbserver, or a machine's own stub such as qemu's, reached over TCP. */

import type { FileEntry } from '../../../files/entry.ts';
import { DEBUG } from '../../../generated/messages/debug.ts';
import { SS } from '../../../generated/messages/ss.ts';
import { statusOfExit } from '../../../process/host/host-program.ts';
import type { Process } from '../../../process/process.ts';
import { upcase } from '../../../system/bytes.ts';
import type { Status } from '../../../system/condition.ts';
import type { Gdb, Stop } from '../gdb/gdb.ts';
import type { MappedImage, Target } from './target.ts';

/** gdb would take other forms for a serial line, or for a command to run. */
const ADDRESS = /^(\w[\w.-]*|\[[\da-f:]+\])?:\d{1,5}$/i;
const DEFAULT_IMAGE_PATH = 'DBGHK$IMAGE_PATH';

export class RemoteTarget implements Target {
  readonly origin = 'remote';
  readonly pid = undefined;
  readonly moduleNames = {};
  image: FileEntry | undefined;
  private readonly address: string;
  private gdb: Gdb | undefined;

  /** `node` is a logical name for `host:port`. `imagePath` is a file with the symbols, or a place to look for one. */
  constructor(
    private readonly process: Process,
    private readonly node: string,
    private readonly imagePath?: string,
  ) {
    this.address = process.logicals.value(node) ?? '';
    if (!ADDRESS.test(this.address)) throw DEBUG.NONODE.with(node);
  }

  get symbolFile(): string | undefined {
    return this.image?.path;
  }

  async attach(gdb: Gdb): Promise<Stop> {
    const stop = await gdb.connect(this.address);
    this.gdb = gdb;
    this.image = this.findSymbols((await gdb.executable()).replace(/^.*\/|\.[^./]*$/g, ''));
    return stop;
  }

  reboot(gdb: Gdb): Promise<Stop> {
    return gdb.restart();
  }

  /** A stub does not say how its memory is laid out. */
  images(): MappedImage[] {
    return [];
  }

  isCode(): boolean {
    return true;
  }

  interrupt(gdb: Gdb): void {
    gdb.connection.interrupt();
  }

  /** Another system is not ours to end. */
  destroy(): void {}

  async ended(): Promise<void> {}

  async status(): Promise<Status> {
    const code = this.gdb?.exitCode;
    return code === undefined ? SS.ABORT.status : statusOfExit({ code, signal: undefined });
  }

  /** In a directory, the file is named after the target's program, or else after the node. */
  private findSymbols(program: string): FileEntry | undefined {
    const { files, logicals } = this.process;
    const path = this.imagePath ?? (logicals.value(DEFAULT_IMAGE_PATH) && DEFAULT_IMAGE_PATH);
    if (!path) return undefined;
    const place = logicals.value(upcase(path)) ? `${path}:` : path;
    const names = [program, this.node]
      .filter((name) => /^[\w$-]+$/.test(name))
      .flatMap((name) => [`${name}.DSF`, `${name}.EXE`]);
    const found = names.map((name) => files.parse(place, { default: name }).first()).find(Boolean);
    if (!found) throw DEBUG.NOIMAGEPATH.with(upcase(path));
    return found;
  }
}
