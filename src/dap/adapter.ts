/**
 * `dcl --dap`: the protocol's side of the debug adapter. What is debugged runs in a second `dcl` (session.ts), which
 * never has the editor's streams. So nothing that it prints or reads can disturb the protocol, and its death is noticed.
 */
import { closeSync } from 'node:fs';
import type { Duplex } from 'node:stream';
import { DebugSession, InitializedEvent, OutputEvent, Response, TerminatedEvent } from '@vscode/debugadapter';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { CLI } from '../generated/messages/cli.ts';
import { SS } from '../generated/messages/ss.ts';
import { openChannel } from '../process/host/host-pipes.ts';
import { fromUnicode } from '../system/bytes.ts';
import { host, productFolder, startFolder } from '../system/host.ts';
import { type Child, type HostExit, spawn } from '../system/spawn.ts';
import { receiveMessages, sendMessage } from './channel.ts';

const CAPABILITIES: Dap.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsConditionalBreakpoints: true,
  supportsEvaluateForHovers: true,
  supportsSetVariable: true,
};

/** Milliseconds that the session has for closing its files and ending its programs. */
const PATIENCE = 3000;

/** Two turns of the event loop read all the output that was written before a message was. */
function afterOutput(work: () => void): void {
  setImmediate(() => setImmediate(work));
}

class Adapter extends DebugSession {
  private readonly session: Child;
  private readonly channel: Duplex;
  private readonly unanswered = new Map<number, Dap.Request>();
  private isLeaving = false;
  /** Why the session is gone, once it is. */
  private loss: string | undefined;

  constructor() {
    super();
    const output = openChannel();
    const channel = openChannel();
    const session = spawn({
      argv: [fromUnicode(host.execPath), `${productFolder()}/bin/dcl`, '--debug-session'],
      folder: startFolder(),
      environment: {},
      descriptors: [undefined, output.farEnd, output.farEnd, channel.farEnd],
      leads: 'session',
    });
    for (const { farEnd } of [output, channel]) closeSync(farEnd);
    if (typeof session === 'string') throw CLI.HOSTERR.with(session);
    this.session = session;
    this.channel = channel.socket;
    output.socket.setEncoding('utf8').on('data', (text: string) => this.sendEvent(new OutputEvent(text, 'stdout')));
    receiveMessages<Dap.Response | Dap.Event>(this.channel, (message) => afterOutput(() => this.passOn(message)));
    void session.ended.then((exit) => afterOutput(() => this.mourn(exit)));
  }

  override shutdown(): void {
    void this.endSession().then(() => this.exit());
  }

  protected override dispatchRequest(request: Dap.Request): void {
    const response: Dap.Response = new Response(request);
    if (request.command === 'disconnect') {
      void this.endSession().then(() => {
        this.sendResponse(response);
        this.exit();
      });
    } else if (request.command === 'initialize' && request.arguments?.pathFormat === 'uri') {
      this.refuse(request, 'dcl takes paths, not URIs');
    } else if (this.loss) {
      this.refuse(request, this.loss);
    } else {
      this.unanswered.set(request.seq, request);
      sendMessage(this.channel, request);
    }
  }

  private passOn(message: Dap.Response | Dap.Event): void {
    if ('event' in message) {
      this.sendEvent(message);
      return;
    }
    const isGreeting = message.command === 'initialize';
    this.unanswered.delete(message.request_seq);
    this.sendResponse(isGreeting ? { ...message, body: CAPABILITIES } : message);
    if (isGreeting) this.sendEvent(new InitializedEvent());
  }

  private refuse(request: Dap.Request, message: string): void {
    this.sendResponse(new Response(request, message));
  }

  private mourn({ code, signal }: HostExit): void {
    if (this.isLeaving) return;
    const cause = CLI.HOSTERR.with(`the process being debugged ended by ${signal ?? `exit code ${code}`}`);
    this.loss = SS.ABORT.because(cause).format().join('\n');
    this.killLeftovers();
    for (const request of this.unanswered.values()) this.refuse(request, this.loss);
    this.sendEvent(new OutputEvent(`${this.loss}\n`, 'stderr'));
    this.sendEvent(new TerminatedEvent());
  }

  private async endSession(): Promise<void> {
    this.isLeaving = true;
    if (this.session.hasEnded) return;
    this.channel.end();
    const timer = setTimeout(() => this.killLeftovers(), PATIENCE);
    await this.session.ended;
    clearTimeout(timer);
  }

  private killLeftovers(): void {
    try {
      host.kill(-this.session.pid, 'SIGKILL');
    } catch {
      // Its process group is empty already.
    }
  }

  private exit(): void {
    host.stdout.write('', () => host.exit(0));
  }
}

/** Never settles: the adapter ends the program, when the editor says so or goes away. */
export function serveDebugAdapter(): Promise<never> {
  const adapter = new Adapter();
  for (const signal of ['SIGTERM', 'SIGHUP', 'SIGINT']) host.on(signal, () => adapter.shutdown());
  host.stdin.on('end', () => adapter.shutdown());
  adapter.start(host.stdin, host.stdout);
  return new Promise(() => {});
}
