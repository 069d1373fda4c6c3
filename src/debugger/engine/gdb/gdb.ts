/**
 * All that the debugger asks of gdb. Requests are made of numbers, and of names that gdb itself has given: expressions
 * are evaluated on our side, so no text of the user's is ever sent.
 */

import { DEBUG } from '../../../generated/messages/debug.ts';
import { fromUnicode } from '../../../system/bytes.ts';
import { asCondition, type Condition } from '../../../system/condition.ts';
import { productFolder } from '../../../system/host.ts';
import type { Type } from '../expressions/types.ts';
import { hexAddress } from '../messages.ts';
import { architectureNamed, HOST_ARCHITECTURE } from './architectures.ts';
import { Connection, type MiTuple, quote } from './connection.ts';
import type { Frame, Location, ModuleRecord } from './records.ts';

/** A number runs until the frame at that level returns. `call` starts the request of rtl/debug.c. */
export type Motion = keyof typeof MOTIONS | number;

const MOTIONS = {
  go: '-exec-continue',
  over: '-exec-next',
  into: '-exec-step',
  overInstruction: '-exec-next-instruction',
  intoInstruction: '-exec-step-instruction',
  call: '-interpreter-exec console "signal SIG63"',
};

export interface Stop {
  readonly reason: 'step' | 'signal' | 'watch' | 'gone' | 'other';
  readonly pc: number;
  readonly signal: string;
  readonly source: { readonly file: string; readonly number: number } | undefined;
}

const REASONS: Record<string, Stop['reason']> = {
  'end-stepping-range': 'step',
  'signal-received': 'signal',
  'watchpoint-trigger': 'watch',
};

export interface Instruction {
  readonly address: number;
  readonly opcode: string;
  readonly operands: string;
}

export interface Thread {
  readonly number: number;
  readonly hostId: number;
}

/** SIGSTOP is how we interrupt the program. What the terminal sends it is meant for the debugger. */
const SET_UP = [
  'set language c',
  'set print frame-arguments none',
  'set print entry-values no',
  'set breakpoint always-inserted on',
  'set backtrace past-main on',
  'handle all nostop noprint pass',
  'handle SIGSEGV SIGBUS SIGFPE SIGILL SIGABRT stop print pass',
  'handle SIGINT SIGTSTP nostop noprint nopass',
  'handle SIGSTOP stop print nopass',
  'skip -gfi procedures/syslib/*/*',
];

/** A remote target is interrupted with SIGINT. */
const REMOTE_SET_UP = ['handle SIGINT stop print nopass', 'set tcp connect-timeout 3', 'set remotetimeout 10'];

/** Files of the run-time library are no part of the user's program. */
const FOREIGN_FILE = /\/procedures\/syslib\/|^\/usr\/(include|lib)\/|\/(lib\/gcc|include\/c\+\+|sysroot\/usr)\/|[<>]/;

function failingAs(condition: Condition): (thrown: unknown) => never {
  return (thrown) => {
    throw thrown === DEBUG.ENGINE ? condition : thrown;
  };
}

export class Gdb {
  readonly connection = new Connection(`${productFolder()}/procedures/debugger/symbols.py`);
  architecture = HOST_ARCHITECTURE;
  /** What the program gave the host, once it has gone. */
  exitCode: number | undefined;
  private thread = 1;
  private variables: Promise<MiTuple> | undefined;

  async setUp(): Promise<void> {
    for (const line of SET_UP) await this.send(`-interpreter-exec console ${quote(line)}`);
    await this.send('-dcl-frames 0').catch(failingAs(DEBUG.NOENGINE));
  }

  async learnArchitecture(): Promise<void> {
    this.architecture = architectureNamed(await this.ask('-dcl-architecture'));
  }

  async attach(pid: number): Promise<Stop> {
    return this.stopOf(await this.connection.run(`-target-attach ${pid}`).catch(failingAs(DEBUG.NOATTACH)));
  }

  /** `address` is `host:port`. */
  async connect(address: string): Promise<Stop> {
    for (const line of REMOTE_SET_UP) await this.send(`-interpreter-exec console ${quote(line)}`);
    await this.send(`-target-select extended-remote ${address}`).catch(failingAs(DEBUG.NOTARGET.with(address)));
    return this.currentStop().catch(failingAs(DEBUG.NOTARGET.with(address)));
  }

  /** Resets a machine that qemu emulates, or has gdbserver start its program again. */
  async restart(): Promise<Stop> {
    if (!(await this.ask<boolean>('-dcl-reset'))) await this.connection.run('-interpreter-exec console starti');
    return this.currentStop();
  }

  /** The target's own path for its program, if it tells. */
  executable(): Promise<string> {
    return this.ask('-dcl-executable');
  }

  async loadSymbols(path: string): Promise<void> {
    await this.send(`-dcl-load ${quote(path)}`).catch(failingAs(DEBUG.NOIMAGEPATH.with(path)));
  }

  /** The host's name for the routine that each return address is in, or nothing. */
  routineNames(pcs: readonly number[]): Promise<string[]> {
    return this.ask(['-dcl-names', ...pcs].join(' '));
  }

  async detach(): Promise<void> {
    await this.send('-target-detach');
  }

  async resume(motion: Motion): Promise<Stop> {
    const isFinish = typeof motion === 'number';
    const request = isFinish ? `-exec-finish --thread ${this.thread} --frame ${motion}` : MOTIONS[motion];
    return this.stopOf(await this.connection.run(request));
  }

  async modules(): Promise<ModuleRecord[]> {
    const { files } = await this.send('-file-list-exec-source-files');
    const paths = (files as MiTuple[]).map(({ fullname, file }) => `${fullname ?? file}`);
    const own = new Set(paths.filter((path) => !FOREIGN_FILE.test(path)));
    for (const path of await this.ask<string[]>(['-dcl-unfound', ...[...own].map(quote)].join(' ')))
      await this.findFile(path);
    const modules = await this.ask<ModuleRecord[]>(['-dcl-modules', ...[...own].map(quote)].join(' '));
    return modules.map((module) => ({
      ...module,
      image: fromUnicode(module.image),
      files: module.files.map(fromUnicode),
    }));
  }

  frames(limit: number): Promise<Frame[]> {
    return this.ask(`-dcl-frames ${limit}`);
  }

  /** Where each active call of each thread is. */
  activePcs(): Promise<number[]> {
    return this.ask('-dcl-pcs');
  }

  async depth(): Promise<number> {
    return Number((await this.send('-stack-info-depth')).depth);
  }

  locate(symbol: number, level = -1): Promise<Location> {
    return this.ask(`-dcl-locate ${symbol} ${level}`);
  }

  type(number: number): Promise<Type> {
    return this.ask(`-dcl-type ${number}`);
  }

  /** For routines and data that have no debugging records: those of the C library, and of our own. */
  addressOf(name: string): Promise<number | undefined> {
    return this.integer(`&'${name}'`).then(Number, (thrown) => void asCondition(thrown));
  }

  async read(address: number, size: number): Promise<Buffer> {
    if (size === 0) return Buffer.alloc(0);
    const denied = (at: number): Condition => DEBUG.NOACCESSR.with(hexAddress(at));
    const { memory } = await this.send(`-data-read-memory-bytes 0x${hexAddress(address)} ${size}`).catch(
      failingAs(denied(address)),
    );
    const [block] = memory as MiTuple[];
    const bytes = Buffer.from(Number(block?.offset) === 0 ? `${block?.contents}` : '', 'hex');
    if (bytes.length < size) throw denied(address + bytes.length);
    return bytes;
  }

  async write(address: number, bytes: Buffer): Promise<void> {
    await this.send(`-data-write-memory-bytes 0x${hexAddress(address)} ${bytes.toString('hex')}`).catch(
      failingAs(DEBUG.NOACCESSW.with(hexAddress(address))),
    );
  }

  /** For a variable that is kept in a register. */
  async assign(variable: string, level: number, value: bigint | number): Promise<void> {
    await this.evaluate(`'${variable}' = ${value}`, level).catch(failingAs(DEBUG.UNALLOCATED.with(variable)));
  }

  register(name: string, level = 0): Promise<bigint> {
    return this.integer(`($${name} + 0)`, level);
  }

  async setRegister(name: string, value: bigint | number, level = 0): Promise<void> {
    await this.evaluate(`$${name} = ${value}`, level);
  }

  /** The signal that the program has stopped at. `value` is what sigqueue sent with it. */
  async signalFacts(): Promise<{ code: number; address: number; value: number }> {
    const fields = ['si_code', '_sifields._sigfault.si_addr', '_sifields._rt.si_sigval.sival_int'];
    const [code = 0, address = 0, value = 0] = await Promise.all(
      fields.map(async (field) => Number(await this.integer(`$_siginfo.${field}`))),
    );
    return { code: code | 0, address, value: value >>> 0 };
  }

  async disassemble(start: number, end: number): Promise<Instruction[]> {
    const reply = await this.send(`-data-disassemble -s ${start} -e ${end} -- 0`).catch(
      failingAs(DEBUG.NOACCESSR.with(hexAddress(start))),
    );
    return (reply.asm_insns as MiTuple[]).map(({ address, inst }) => {
      const [, opcode = '', operands = ''] = /^(?:(?:repz|bnd|notrack) )?(\S*)\s*(.*)$/.exec(`${inst}`) ?? [];
      return { address: Number(address), opcode: opcode.toUpperCase(), operands };
    });
  }

  /** It must be in code: gdb keeps a breakpoint that it could not insert, and then refuses to go on. */
  async setBreak(address: number): Promise<number> {
    const { bkpt } = await this.send(`-break-insert *${address}`).catch(
      failingAs(DEBUG.NOACCESSW.with(hexAddress(address))),
    );
    return Number((bkpt as MiTuple).number);
  }

  async setWatch(address: number, size: number): Promise<number> {
    return Number(((await this.send(`-break-watch "*(char(*)[${size}])${address}"`)).wpt as MiTuple).number);
  }

  async remove(number: number): Promise<void> {
    await this.send(`-break-delete ${number}`);
  }

  async threads(): Promise<Thread[]> {
    return ((await this.send('-thread-info')).threads as MiTuple[]).map((thread) => ({
      number: Number(thread.id),
      hostId: Number(/(?:LWP|process) (\d+)/.exec(`${thread['target-id']}`)?.[1]),
    }));
  }

  get visibleThread(): number {
    return this.thread;
  }

  /** Gives the thread's PC. */
  async selectThread(number: number): Promise<number> {
    const { frame } = await this.send(`-thread-select ${number}`).catch(failingAs(DEBUG.NOSUCHTASK));
    this.thread = number;
    return Number((frame as MiTuple).addr);
  }

  /** gdb 16 and later find no file by its first line, and no gdb finds one with a quote in its name. */
  private async findFile(path: string): Promise<void> {
    const file = quote(fromUnicode(path));
    const listing = await this.send(`-symbol-list-lines ${file}`).catch((thrown) => void asCondition(thrown));
    const [first] = (listing?.lines ?? []) as MiTuple[];
    if (first) return void (await this.send(`-dcl-find-code ${Number(first.pc)}`));
    if (!/\.(c|cc|cxx|cpp|f|for|ftn|f\d\d)$/i.test(path)) return;
    this.variables ??= this.send('-symbol-info-variables');
    const files = (((await this.variables).symbols as MiTuple).debug ?? []) as MiTuple[];
    const [variable] = (files.find(({ fullname }) => fullname === fromUnicode(path))?.symbols ?? []) as MiTuple[];
    if (variable) await this.send(`-dcl-find-data ${file} ${quote(`${variable.name}`)}`);
  }

  private async currentStop(): Promise<Stop> {
    const { 'current-thread-id': thread } = await this.send('-thread-list-ids');
    const { frame } = await this.send('-stack-info-frame');
    return this.stopOf({ frame, 'thread-id': thread });
  }

  private send(request: string): Promise<MiTuple> {
    return this.connection.send(request);
  }

  private async ask<Answer>(request: string): Promise<Answer> {
    return JSON.parse(`${(await this.send(request)).json}`);
  }

  private async evaluate(expression: string, level: number): Promise<string> {
    const place = `--thread ${this.thread} --frame ${level}`;
    const { value } = await this.send(`-data-evaluate-expression ${place} ${quote(expression)}`);
    if (level > 0) await this.send('-stack-select-frame 0');
    return `${value}`;
  }

  private async integer(expression: string, level = 0): Promise<bigint> {
    const value = await this.evaluate(`(long) ${expression}`, level);
    if (!/^-?\d+$/.test(value)) throw DEBUG.NOVALUE;
    return this.architecture.addressSize === 4 ? BigInt.asUintN(32, BigInt(value)) : BigInt(value);
  }

  private stopOf(record: MiTuple): Stop {
    const { addr, line, fullname } = (record.frame ?? {}) as MiTuple;
    const why = `${record.reason}`;
    if (why === 'exited' || why === 'exited-normally')
      this.exitCode = Number.parseInt(`${record['exit-code'] ?? 0}`, 8);
    this.thread = Number(record['thread-id'] ?? this.thread);
    return {
      reason: why.startsWith('exited') ? 'gone' : (REASONS[why] ?? 'other'),
      pc: Number(addr ?? 0),
      signal: `${record['signal-name'] ?? ''}`,
      source: line ? { file: `${fullname}`, number: Number(line) } : undefined,
    };
  }
}
