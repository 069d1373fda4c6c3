/**
 * Runs the host's compiler on one unit.
 *
 * A build compiles file after file with the same options, and working them out means following every include line. So
 * the compiler is started at once with the last unit's options, and is started again only if they prove to be wrong.
 */
import { readFileSync } from 'node:fs';
import type { Scratch } from '../../process/host/scratch.ts';
import type { Ending, Spawned } from '../../process/host/spawn.ts';
import { startTool, type Tool, waitForTool } from '../../process/host/tools.ts';
import { type Process, perProcess } from '../../process/process.ts';

/** By tool, the arguments that came before a source that was compiled where it stood. */
const lastOptions = perProcess(() => new Map<Tool, readonly string[]>());

export class HostCompiler {
  private current: { args: readonly string[]; path: string; child: Spawned } | undefined;

  constructor(
    private readonly process: Process,
    private readonly tool: Tool,
    private readonly scratch: Scratch,
    /** Undefined if the compiler cannot read the source as it is. */
    private readonly sourcePath: string | undefined,
  ) {
    const options = lastOptions(process).get(tool);
    if (options && sourcePath) this.start([...options, sourcePath]);
  }

  start(args: readonly string[]): void {
    const { process, tool } = this;
    if (this.current?.args.join('\0') === args.join('\0')) return;
    this.stop();
    const path = this.scratch.path('o');
    this.current = { args, path, child: startTool(tool, ['-o', path, ...args]) };
    if (args.at(-1) === this.sourcePath) lastOptions(process).set(tool, args.slice(0, -1));
    else lastOptions(process).delete(tool);
  }

  /** `product` is undefined if the compiler failed. */
  async compile(args: readonly string[]): Promise<Ending & { product: Buffer | undefined }> {
    this.start(args);
    const { child, path } = this.current as NonNullable<typeof this.current>;
    const result = await waitForTool(this.process, child);
    return { ...result, product: result.succeeded ? readFileSync(path) : undefined };
  }

  stop(): void {
    this.current?.child.signal('SIGKILL');
  }
}
