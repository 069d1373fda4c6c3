/**
 * TPU's CALL_USER. The user's shareable image is loaded by a small program of its own, which lives as long as the
 * editing session and has all the services that any image has. src/services/syslib/services/calluser.c is that program.
 */

import { readFileSync } from 'node:fs';
import type { FileEntry } from '../files/entry.ts';
import { fileCondition, unlessFailing } from '../files/host-errors.ts';
import { fileStatus } from '../files/status.ts';
import { CLI } from '../generated/messages/cli.ts';
import { IMGACT } from '../generated/messages/imgact.ts';
import { LIB } from '../generated/messages/lib.ts';
import { SS } from '../generated/messages/ss.ts';
import { TOOL } from '../generated/messages/tool.ts';
import { TPU } from '../generated/messages/tpu.ts';
import type { Activation } from '../image/activation.ts';
import { describeFile } from '../image/elf/identify.ts';
import { Elf } from '../image/elf/reader.ts';
import { inspectImage } from '../image/header.ts';
import { findShareables } from '../image/shareables.ts';
import type { Target } from '../image/target.ts';
import { runHostProgram } from '../process/host/host-program.ts';
import { Scratch } from '../process/host/scratch.ts';
import { askTool } from '../process/host/tools.ts';
import type { Process } from '../process/process.ts';
import { upcase } from '../system/bytes.ts';
import { Condition, type Status, succeeded } from '../system/condition.ts';
import { host, native } from '../system/host.ts';
import { NULL_DEVICE, type RecordOutput } from '../system/streams.ts';
import { MAXIMUM_STRING } from '../system/values.ts';
import { decodeText, encodeText } from '../text/characters.ts';
import { encodeArchive } from '../toolchain/library/archive.ts';
import { compileSources } from '../toolchain/run-time-library.ts';
import { cachePath, openStarlet, SHARED_SYMBOLS, storeInCache } from '../toolchain/starlet.ts';
import type { UserRoutines } from '../tpu/call-user.ts';
import { EdxServices } from '../tpu/edx/services.ts';
import type { Session } from '../tpu/session.ts';
import { attempt, readBytes } from '../utility/whole-files.ts';
import { connectionOf } from './activation.ts';
import { type Address, bytesOf, type Call } from './call.ts';
import { type CallingEditor, callingEditor } from './calling-editor.ts';
import { ImageContext } from './image.ts';
import { ADDRESS, internal } from './routine.ts';
import { attachRunTime } from './run-time.ts';

const NAME = 'TPU$CALLUSER';
const NO_SYMBOL = new Condition(
  LIB.KEYNOTFOU.status,
  'LIB',
  'KEYNOTFOU',
  `${NAME} is not a universal symbol of the image`,
);
/** How long the image's exit handlers may take when the editor ends. */
const PATIENCE_MILLISECONDS = 2000;

async function hostProgram(process: Process, scratch: Scratch, target: Target): Promise<string> {
  const cached = cachePath(`calluser-${target.name}`, 'exe');
  if (attempt(() => new Elf(readFileSync(native(cached))))) return cached;
  const [services, starlet] = await Promise.all([
    compileSources(process, scratch, target, ['calluser.c', 'call.c']),
    openStarlet(process, scratch, target),
  ]);
  const members = [...services, ...starlet.members];
  const path = scratch.path('exe');
  const library = scratch.write('a', encodeArchive({ created: 0, members }));
  const options = `-Wl,--undefined=dcl$start,--wrap=_exit,${SHARED_SYMBOLS.join(',')}`;
  await askTool(process, 'gcc', [
    ...target.options,
    '-no-pie',
    '-o',
    path,
    options,
    library,
    '-ldl',
    '-lrt',
    '-lpthread',
  ]);
  storeInCache(cached, readFileSync(path), 0o700);
  return fileStatus(cached) ? cached : path;
}

/** Throws the reason why a file cannot serve. */
function activationOf(process: Process, entry: FileEntry): [Activation, routineName: string] {
  const { start, header } = inspectImage(entry.path);
  if (!header?.match) throw IMGACT.NOTNATIVE.because(TOOL.CONTENT.with(describeFile(start)));
  const symbol = new Elf(readBytes(entry)).exports().find(({ name }) => upcase(name) === NAME);
  if (!symbol) throw NO_SYMBOL;
  const shareables = findShareables(process, header);
  return [{ process, image: { entry, header }, shareables, invocation: { commandLine: '' } }, symbol.name];
}

function messageOutput(tpu: Session): RecordOutput {
  let partial = '';
  const write = (text: string): void => {
    const lines = (partial + text).split('\n');
    partial = (lines.pop() ?? '').slice(-MAXIMUM_STRING);
    for (const line of lines) tpu.messages.tell(decodeText(line));
  };
  return { write, put: (record) => write(`${record}\n`), flush() {}, close() {} };
}

/** One life of the user's image, from its loading to the session's end or its own. */
class UserImage {
  isOver = false;
  private readonly ended: Promise<Status>;
  private readonly ready: Promise<{ call: Call; address: Address }>;
  private readonly editor: CallingEditor;
  private release = (): void => {};

  constructor(
    private readonly tpu: Session,
    private readonly activation: Activation,
    routineName: string,
  ) {
    let onReady: (loaded: Awaited<UserImage['ready']>) => void;
    this.ready = new Promise((resolve) => {
      onReady = resolve;
    });
    // This call lasts for the image's whole life, and each CALL_USER is a call back within it.
    const serve = internal([ADDRESS], (call, address) => {
      onReady({ call, address });
      return new Promise<void>((resolve) => {
        this.release = resolve;
      });
    });
    const context = new ImageContext(activation, { TPU$SERVE: serve });
    this.editor = Object.assign(context.state(callingEditor), { tpu });
    context.onSignal = (condition) => tpu.messages.signal(condition);
    attachRunTime(activation, context);
    this.ended = Scratch.use((scratch) => this.run(scratch, routineName)).finally(() => {
      this.isOver = true;
      return context.runDown();
    });
    this.ended.catch(() => {});
  }

  async call(code: number, text: string): Promise<string> {
    const called = this.ready.then(({ call, address }) =>
      (this.editor.calls.at(-1) ?? call).callBack(
        address,
        { reference: bytesOf(code, 4) },
        { descriptor: encodeText(text) },
        { descriptor: '' },
      ),
    );
    const died = this.ended.then((status) => Promise.reject(this.failure(status)));
    try {
      // If the image ends within the call, how it ended says more than the abandoned call does.
      const [status, , , result = ''] = await this.tpu.waitFor(Promise.race([called.catch(() => died), died]));
      // What the routine printed comes by another way, and may be a turn of the event loop behind.
      await new Promise(setImmediate);
      if (!succeeded(status)) throw TPU.CALLUSERFAIL.with(status);
      return decodeText(result);
    } catch (thrown) {
      if (thrown === TPU.CONTROLC) await this.kill();
      throw thrown;
    }
  }

  async close(): Promise<void> {
    const timer = setTimeout(() => this.kill(), PATIENCE_MILLISECONDS);
    this.release();
    await this.ended.catch(() => {}).finally(() => clearTimeout(timer));
  }

  private async kill(): Promise<void> {
    const { pid } = this.activation;
    if (pid !== undefined && !this.isOver) unlessFailing(() => host.kill(pid, 'SIGKILL'));
    if (pid !== undefined) await this.ended.catch(() => {});
  }

  private failure(status: Status): Condition {
    const { fault } = this.activation;
    return fault
      ? TPU.CALLUSERFAIL.with(fault.condition.status).because(fault.condition)
      : TPU.CALLUSERFAIL.with(status);
  }

  private async run(scratch: Scratch, routineName: string): Promise<Status> {
    const { activation } = this;
    const { process, image } = activation;
    const output = messageOutput(this.tpu);
    await runHostProgram(process, {
      path: await hostProgram(process, scratch, new Elf(readBytes(image.entry)).target),
      args: [image.entry.path, routineName],
      ...connectionOf(activation, scratch),
      isSupervised: true,
      input: NULL_DEVICE,
      output,
      error: output,
      onStart: (pid) => {
        activation.pid = pid;
      },
    });
    return activation.exitValue ?? SS.ABORT.status;
  }
}

export class CallUser implements UserRoutines {
  private readonly services: EdxServices;
  private image: UserImage | undefined;

  constructor(private readonly tpu: Session) {
    this.services = new EdxServices(tpu);
  }

  /** After a crash, the next call loads the image afresh. */
  async callUser(code: number, text: string): Promise<string> {
    if (encodeText(text).length > MAXIMUM_STRING) throw TPU.STRTOOLARGE;
    if (!this.image || this.image.isOver) this.image = this.load();
    return this.image ? this.image.call(code, text) : this.callServices(code, text);
  }

  callServices(code: number, text: string): Promise<string> {
    return this.services.call(code, text);
  }

  async close(): Promise<void> {
    this.services.close();
    await this.image?.close();
  }

  private load(): UserImage | undefined {
    const { process } = this.tpu;
    if (!process.logicals.translate(NAME)) return undefined;
    try {
      const name = process.files.parse(NAME, { default: 'SYS$SHARE:.EXE' });
      const entry = name.first();
      if (!entry) throw CLI.IMAGEFNF.with(`${name}`);
      return new UserImage(this.tpu, ...activationOf(process, entry));
    } catch (thrown) {
      throw TPU.NOCALLUSER.because(fileCondition(thrown));
    }
  }
}
