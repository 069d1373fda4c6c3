/** The `dcl` in which a procedure or an image is debugged. It answers the requests that adapter.ts passes on. */
import { Socket } from 'node:net';
import { basename } from 'node:path';
import { Event, Handles, Response } from '@vscode/debugadapter';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { conditionOf, type Interpreter } from '../dcl/interpreter.ts';
import { DAP } from '../generated/messages/dap.ts';
import { fromUnicode, toUnicode } from '../system/bytes.ts';
import { exitCodeOf, type Status } from '../system/condition.ts';
import type { Waitable } from '../system/streams.ts';
import { receiveMessages, sendMessage } from './channel.ts';
import { launch } from './launch.ts';
import { placeInProcedure } from './procedure/listing.ts';
import type { Breakpoint, Frame, Listener, Motion, Placement, Stop, Target, Variable } from './target.ts';

const CHANNEL = 3;
const MOTIONS = ['continue', 'next', 'stepIn', 'stepOut'];

/** A variable that has been shown closed, and what it was last opened into. */
interface Container {
  readonly open: () => Waitable<Variable[]>;
  members?: Variable[];
}

class Session implements Listener {
  private target: Target | undefined;
  private stopsOnEntry = false;
  private isConfigured = false;
  private state: 'waiting' | 'started' | 'ended' = 'waiting';
  /** What the editor calls the first line, and the first column. */
  private first = { line: 1, column: 1 };
  private lastBreakpoint = 0;
  /** Those that were set before the launch, by file. */
  private readonly early = new Map<string, Breakpoint[]>();
  private readonly frames = new Handles<Frame>();
  private readonly containers = new Handles<Container>();
  private queue = Promise.resolve();

  constructor(
    private readonly interpreter: Interpreter,
    private readonly channel: Socket,
  ) {}

  /** The debugger's engine takes one request at a time. */
  take(request: Dap.Request): void {
    this.queue = this.queue.then(() => this.serve(request));
  }

  async close(): Promise<void> {
    await this.target?.close();
  }

  say(line: string): void {
    this.emit('output', { category: 'console', output: `${toUnicode(line)}\n` });
  }

  continued(): void {
    this.emit('continued', { threadId: 1, allThreadsContinued: true });
  }

  stopped({ reason, thread, breakpoint, text }: Stop): void {
    this.frames.reset();
    this.containers.reset();
    const hitBreakpointIds = breakpoint && [breakpoint];
    const details = { text: text && toUnicode(text), hitBreakpointIds };
    this.emit('stopped', { reason, threadId: thread, allThreadsStopped: true, ...details });
  }

  ended(status: Status): void {
    if (this.state === 'ended') return;
    this.state = 'ended';
    this.emit('exited', { exitCode: exitCodeOf(status) });
    this.emit('terminated');
  }

  private emit(event: string, body?: object): void {
    this.send(new Event(event, body));
  }

  private send(message: Dap.ProtocolMessage): void {
    this.interpreter.process.terminal.flush();
    sendMessage(this.channel, message);
  }

  /** A request is answered before anything that it sets going is heard of. */
  private async serve(request: Dap.Request): Promise<void> {
    const { command, arguments: args } = request;
    try {
      this.send({ ...new Response(request), body: await this.answer(command, args ?? {}) } as Dap.Response);
    } catch (thrown) {
      this.send(new Response(request, toUnicode(conditionOf(thrown).format().join('\n'))));
      return;
    }
    if (MOTIONS.includes(command)) this.target?.resume(command as Motion, args?.threadId);
    if (command === 'pause') this.target?.pause();
    if (this.target && this.isConfigured && this.state === 'waiting') {
      this.state = 'started';
      this.target.start(this.stopsOnEntry);
    }
  }

  private async answer(command: string, args: Dap.Request['arguments']): Promise<object | undefined> {
    if (MOTIONS.includes(command)) return this.stoppedTarget() && { allThreadsContinued: true };
    switch (command) {
      case 'initialize':
        this.first = { line: args.linesStartAt1 === false ? 0 : 1, column: args.columnsStartAt1 === false ? 0 : 1 };
        return undefined;
      case 'launch':
        return this.launch(args);
      case 'configurationDone':
        this.isConfigured = true;
        return undefined;
      case 'setBreakpoints':
        return this.setBreakpoints(args);
      case 'setExceptionBreakpoints':
      case 'pause':
        return undefined;
      case 'threads':
        return { threads: (await this.target?.threads()) ?? [] };
      case 'stackTrace':
        return this.stackTrace(args);
      case 'scopes':
        return { scopes: (await this.frame(args.frameId)).scopes.map((scope) => this.showScope(scope)) };
      case 'variables':
        return { variables: (await this.members(args.variablesReference)).map((each) => this.show(each)) };
      case 'setVariable':
        return this.setVariable(args);
      case 'evaluate':
        return this.evaluate(args);
      default:
        throw DAP.BADREQUEST.with(fromUnicode(command), 'it is not supported');
    }
  }

  private stoppedTarget(): Target {
    if (this.state === 'ended' || !this.target?.isStopped) throw DAP.NOTSTOPPED;
    return this.target;
  }

  private async launch(args: unknown): Promise<undefined> {
    if (this.target) throw DAP.BADREQUEST.with('launch', 'a program has been launched already');
    const { target, stopOnEntry } = await launch(this.interpreter, args, this);
    this.target = target;
    this.stopsOnEntry = stopOnEntry;
    for (const [path, breakpoints] of this.early) {
      for (const breakpoint of await this.place(path, breakpoints))
        this.emit('breakpoint', { reason: 'changed', breakpoint });
    }
  }

  private async setBreakpoints({ source, breakpoints, lines }: Dap.SetBreakpointsArguments): Promise<object> {
    if (typeof source?.path !== 'string') throw DAP.BADREQUEST.with('setBreakpoints', 'the source has no path');
    const path = fromUnicode(source.path);
    const given: Dap.SourceBreakpoint[] = breakpoints ?? lines?.map((line) => ({ line })) ?? [];
    const wanted = given.map(({ line, condition }) => ({
      id: ++this.lastBreakpoint,
      line: line + 1 - this.first.line,
      condition: condition?.trim() ? fromUnicode(condition) : undefined,
    }));
    if (!this.target) this.early.set(path, wanted);
    return { breakpoints: await this.place(path, wanted) };
  }

  private async place(path: string, wanted: readonly Breakpoint[]): Promise<Dap.Breakpoint[]> {
    const placements = await (this.target?.setBreakpoints(path, wanted) ?? this.foresee(path, wanted));
    return wanted.map(({ id }, at) => {
      const placement = placements[at] as Placement;
      if ('fault' in placement) return { id, verified: false, message: toUnicode(placement.fault) };
      return { id, verified: true, line: placement.line - 1 + this.first.line };
    });
  }

  /** Before the launch, only a procedure's text says where a breakpoint will be. */
  private foresee(path: string, wanted: readonly Breakpoint[]): Placement[] {
    if (/\.com$/i.test(path)) return placeInProcedure(this.interpreter.process, path, wanted);
    return wanted.map(() => ({ fault: 'The program has not been launched yet.' }));
  }

  private async stackTrace({ threadId, startFrame = 0, levels }: Dap.StackTraceArguments): Promise<object> {
    const frames = await this.stoppedTarget().frames(threadId);
    const stackFrames = frames.slice(startFrame, levels ? startFrame + levels : undefined).map((frame) => {
      const shown = { id: this.frames.create(frame), name: toUnicode(frame.name) };
      if (!frame.source) return { ...shown, line: 0, column: 0, presentationHint: 'subtle' };
      const path = toUnicode(frame.source.path);
      const line = frame.source.line - 1 + this.first.line;
      return { ...shown, source: { name: basename(path), path }, line, column: this.first.column };
    });
    return { stackFrames, totalFrames: frames.length };
  }

  /** Without a number, it is the innermost that has a source. */
  private async frame(id: number | undefined): Promise<Frame> {
    const target = this.stoppedTarget();
    const frame = id ? this.frames.get(id) : (await target.frames(undefined)).find(({ source }) => source);
    if (!frame) throw DAP.BADREQUEST.with('for a frame', 'there is no such frame');
    return frame;
  }

  private container(reference: number): Container {
    this.stoppedTarget();
    const container = this.containers.get(reference);
    if (!container) throw DAP.BADREQUEST.with('for variables', 'there are no such variables');
    return container;
  }

  private async members(reference: number): Promise<Variable[]> {
    const container = this.container(reference);
    container.members = await container.open();
    return container.members;
  }

  private show({ name, text, open }: Variable): Dap.Variable {
    const variablesReference = open ? this.containers.create({ open }) : 0;
    return { name: toUnicode(name), value: toUnicode(text), variablesReference };
  }

  private showScope(scope: Variable): Dap.Scope {
    const { name, variablesReference } = this.show(scope);
    return { name, variablesReference, expensive: false };
  }

  private async setVariable({ variablesReference, name, value }: Dap.SetVariableArguments): Promise<object> {
    const members = this.container(variablesReference).members ?? (await this.members(variablesReference));
    const assign = members.find((member) => toUnicode(member.name) === name)?.assign;
    if (!assign) throw DAP.BADREQUEST.with('setVariable', `${fromUnicode(name)} cannot be given a value`);
    return this.show(await assign(fromUnicode(value)));
  }

  private async evaluate({ expression, frameId, context }: Dap.EvaluateArguments): Promise<object> {
    const text = fromUnicode(expression);
    if (context === 'repl')
      return { result: toUnicode(await this.stoppedTarget().command(text)), variablesReference: 0 };
    const { value, variablesReference } = this.show(await (await this.frame(frameId)).evaluate(text));
    return { result: value, variablesReference };
  }
}

/** Until the adapter closes its end. */
export async function serveDebugSession(interpreter: Interpreter): Promise<void> {
  const channel = new Socket({ fd: CHANNEL });
  const session = new Session(interpreter, channel);
  receiveMessages<Dap.Request>(channel, (request) => session.take(request));
  await new Promise((resolve) => channel.on('close', resolve));
  await session.close();
}
