/** The files that a new process takes its commands from and writes its log to, as SPAWN and RUN name them. */

import { CLI } from '../../generated/messages/cli.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { RecordWriter } from '../../rms/writer.ts';
import { duplicate } from '../../system/descriptors.ts';
import { quoted } from '../../system/quoting.ts';
import { NULL_DEVICE, type RecordInput, type RecordOutput } from '../../system/streams.ts';
import { PipeInput } from '../job/pipe.ts';
import { inheritedInput, Subprocess, type SubprocessOptions } from '../job/subprocess.ts';
import type { Process } from '../process.ts';

/** Streams opened for a subprocess, to be closed when it has ended. */
export class CommandFiles {
  private readonly opened: { close(): void }[] = [];

  constructor(private readonly owner: Process) {}

  /** Starts a subprocess on the files that `describe` opens. `waits` says whether the owner is going to wait for it. */
  static start(owner: Process, waits: boolean, describe: (files: CommandFiles) => SubprocessOptions): Subprocess {
    const files = new CommandFiles(owner);
    try {
      const options = describe(files);
      const subprocess = new Subprocess(owner, waits ? options : files.independent(options));
      subprocess.process.onExit(() => files.close());
      return subprocess;
    } catch (thrown) {
      files.close();
      throw thrown;
    }
  }

  input(spec: string, type: string): RecordInput {
    const { streams } = this.owner;
    const name = streams.parse(spec, { default: type }, CLI.OPENIN);
    const device = streams.device(name)?.input;
    if (device) return device === streams.input ? inheritedInput(this.owner) : device;
    if (name.isWild) throw CLI.OPENIN.with(`${name}`).because(RMS.WLD);
    return this.keep(streams.openInput(name));
  }

  output(spec: string): RecordOutput {
    const { streams } = this.owner;
    const name = streams.parse(spec, { default: '.LOG' }, CLI.OPENOUT);
    return streams.device(name)?.output ?? this.keep(streams.openOutput(name));
  }

  /**
   * The host path of a file of commands, if its lines begin with dollar signs. That makes it a procedure, with labels
   * and data lines; any other file is taken as if it were typed.
   */
  procedure(spec: string): string | undefined {
    const { streams } = this.owner;
    const name = streams.parse(spec, { default: '.COM' }, CLI.OPENIN);
    return streams.device(name) || !beginsWithDollar(this.input(spec, '.COM')) ? undefined : name.find().path;
  }

  /** For a subprocess that runs on by itself: the owner may close its own files at any time. */
  private independent(options: SubprocessOptions): SubprocessOptions {
    const { streams } = this.owner;
    const { output = streams.output, error = options.output ?? streams.error } = options;
    const { input = inheritedInput(this.owner) } = options;
    const isLasting =
      ('isTerminal' in input && input.isTerminal) ||
      ('mailbox' in input && input.mailbox) ||
      input instanceof PipeInput ||
      this.opened.includes(input);
    const ownOutput = this.duplicate(output);
    const ownError = error === output ? ownOutput : this.duplicate(error);
    return { ...options, input: isLasting ? input : NULL_DEVICE, output: ownOutput, error: ownError };
  }

  close(): void {
    for (const stream of this.opened.splice(0)) stream.close();
  }

  private duplicate(output: RecordOutput): RecordOutput {
    if (output.isTerminal || output.descriptor === undefined || this.opened.includes(output)) return output;
    output.flush();
    return this.keep(new RecordWriter(duplicate(output.descriptor)));
  }

  private keep<Stream extends { close(): void }>(stream: Stream): Stream {
    this.opened.push(stream);
    return stream;
  }
}

/** The command that runs the procedure at a host path. */
export function callOf(path: string): string {
  return `@${quoted(path)}`;
}

function beginsWithDollar(file: RecordInput): boolean {
  for (let record = file.read(); typeof record === 'string'; record = file.read()) {
    if (!/^\s*(!|#!|$)/.test(record)) return /^\s*\$/.test(record);
  }
  return false;
}
