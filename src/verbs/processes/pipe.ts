/** PIPE. A plain command runs in this process; a subshell, and each segment of a pipeline, runs in a subprocess. */

import { CLI } from '../../generated/messages/cli.ts';
import { SS } from '../../generated/messages/ss.ts';
import { Pipe } from '../../process/job/pipe.ts';
import { Subprocess, type SubprocessOptions, waitForSubprocesses } from '../../process/job/subprocess.ts';
import type { Heritage, Process } from '../../process/process.ts';
import { CommandFiles } from '../../process/streams/command-files.ts';
import type { StandardStream } from '../../process/streams/streams.ts';
import type { Utility } from '../../process/utility.ts';
import { upcase } from '../../system/bytes.ts';
import { facilityOf, type Status, severityOf, shown, succeeded, WARNING, wasShown } from '../../system/condition.ts';
import { NULL_DEVICE } from '../../system/streams.ts';
import { toText } from '../../system/values.ts';
import { type CommandList, parsePipe, type Segment, type Step } from './pipe-syntax.ts';
import { withheldBy } from './spawn.ts';

export const pipe: Utility = (command, process) => {
  if (process.isCaptive && !command.has('TRUSTED')) throw CLI.CAPTSPAWN;
  return new Shell(process, withheldBy(command)).runList(parsePipe(command.required('COMMANDS')));
};

/** Runs the parts of a PIPE command that fall to one process. */
class Shell {
  constructor(
    private readonly process: Process,
    private readonly withheld: readonly Heritage[],
  ) {}

  runList({ background, foreground }: CommandList): Promise<Status> {
    for (const steps of background) {
      const options = this.subshell((shell) => shell.runSequence(steps));
      CommandFiles.start(this.process, false, () => ({ ...options, input: NULL_DEVICE }));
    }
    return this.runSequence(foreground);
  }

  private async runSequence(steps: readonly Step[]): Promise<Status> {
    const { cli } = this.process;
    const { level } = cli;
    const { transfers } = level;
    let status = SS.NORMAL.status;
    for (const { condition, segments } of steps) {
      if (condition === 'always' || succeeded(status) === (condition === 'success')) {
        status = await cli.perform(() => this.runStep(segments));
      } else if (isSyntaxFault(status)) {
        status = 0;
      }
      // GOTO and EXIT end the PIPE command.
      if (cli.level !== level || level.transfers !== transfers) break;
    }
    return status;
  }

  private async runStep(segments: Step['segments']): Promise<Status> {
    const [first, second] = segments;
    return second || typeof first.body !== 'string' ? shown(await this.runPipeline(segments)) : this.runSegment(first);
  }

  private runSegment({ body, redirections }: Segment): Promise<Status> {
    const { cli, streams, symbols } = this.process;
    const specs = new Map<StandardStream, string>();
    for (const { stream, spec } of redirections) {
      specs.set(stream, spec.startsWith('&') ? toText(symbols.get(upcase(spec.slice(1))) ?? '') : spec);
    }
    const run = () => (typeof body === 'string' ? cli.run(body) : this.runList(body));
    return streams.withRedirections(specs, () => cli.perform(run));
  }

  /** A pipeline is over when its last segment is. */
  private async runPipeline(segments: readonly Segment[]): Promise<Status> {
    const subprocesses: Subprocess[] = [];
    try {
      let input: Pipe | undefined;
      for (const [index, segment] of segments.entries()) {
        const output = index + 1 < segments.length ? new Pipe() : undefined;
        subprocesses.push(this.startSegment(segment, input, output));
        input = output;
      }
      return await waitForSubprocesses(this.process, subprocesses, (subprocesses.at(-1) as Subprocess).ended);
    } finally {
      await Promise.all(subprocesses.map((subprocess) => subprocess.stop()));
    }
  }

  private startSegment(segment: Segment, input: Pipe | undefined, output: Pipe | undefined): Subprocess {
    const { process } = this;
    const options = this.subshell((shell) => shell.runSegment(segment));
    const subprocess = new Subprocess(process, {
      ...options,
      input,
      output,
      error: process.streams.error,
      holdsOwner: true,
    });
    if (output) output.onBroken = () => void subprocess.stop();
    void subprocess.ended.then(() => {
      input?.abandon();
      output?.close();
    });
    return subprocess;
  }

  private subshell(run: (shell: Shell) => Promise<Status>): SubprocessOptions {
    const { withheld } = this;
    return { command: (process) => run(new Shell(process, withheld)), withheld, isPartOfCommand: true };
  }
}

/** After `PIPE NOSUCHVERB && WRITE ...`, V8.4 leaves 0 in $STATUS. */
function isSyntaxFault(status: Status): boolean {
  return severityOf(status) === WARNING && !wasShown(status) && facilityOf(status) === facilityOf(CLI.NORMAL.status);
}
