/** Brings the views of the debugger's window up to date, after each request. */
import type { DebuggerState } from '../../windows/protocol/debugger.ts';
import {
  type Debuggee,
  type Engine,
  instructionsAround,
  inThread,
  registersOf,
  type StackFrame,
  stackOf,
  threadsOf,
} from '../engine/index.ts';
import { hexAddress } from '../engine/messages.ts';
import { EventpointView } from './eventpoint-view.ts';
import { SourceView, type StateHolder } from './source-view.ts';
import { Changes, ValueView } from './value-view.ts';

const NOT_STOPPED = { pointer: null, calls: [], scope: 0, locals: [], registers: [], instructions: [], threads: [] };

export const INITIAL_STATE: DebuggerState = {
  ...NOT_STOPPED,
  isKept: false,
  isBusy: true,
  showsNumbers: true,
  view: 'Breakpoints',
  program: null,
  transcript: [],
  source: null,
  sourceFailure: '',
  focus: { line: 1, serial: 0 },
  eventpoints: [],
  monitored: [],
};

function placeOf(frame: StackFrame | undefined): string {
  return frame?.source ? `${frame.name}\\%LINE ${frame.source.number}` : (frame?.name ?? '');
}

export class Views {
  readonly source: SourceView;
  readonly eventpoints: EventpointView;
  readonly values: ValueView;
  private readonly changes = new Changes();
  /** Whether the source view is to go to the current location. */
  private hasMoved = true;

  constructor(
    private readonly engine: Engine,
    private readonly window: StateHolder,
  ) {
    this.source = new SourceView(engine, window);
    this.eventpoints = new EventpointView(engine);
    this.values = new ValueView(engine, this.changes);
    engine.subscribe((event) => {
      if (event.kind === 'stopped') this.changes.beginStop();
      const isNewScope = event.kind === 'changed' && (event.what === 'scope' || event.what === 'processes');
      this.hasMoved ||= event.kind === 'stopped' || isNewScope;
    });
  }

  async refresh(): Promise<void> {
    const { window } = this;
    const debuggee = this.engine.visible;
    const { program, lastRun } = debuggee;
    const image = program?.target.image?.fileName ?? debuggee.name;
    const commandLine = lastRun?.invocation.commandLine ?? '';
    window.update({
      program: program ? { image, commandLine, hasEnded: program.state !== 'stopped' } : null,
      eventpoints: this.eventpoints.rows(),
    });
    if (!program) this.source.clear();
    if (program?.state !== 'stopped' || program.isMoving) {
      const monitored = program?.state === 'exited' ? await this.values.monitored() : [];
      return window.update({ ...NOT_STOPPED, monitored });
    }
    // The place comes first, since that is what the eye is waiting for.
    const frame = await this.showPlace(debuggee);
    const monitored = await this.values.monitored();
    window.update({ monitored, locals: window.state.calls.length > 0 ? await this.values.locals() : [] });
    if (window.state.view === 'Registers') await this.showRegisters(debuggee);
    if (window.state.view === 'Instructions') await this.showInstructions(debuggee, frame?.pc ?? program.pc);
    if (window.state.view === 'Threads') await this.showThreads(debuggee);
  }

  /** Gives the frame whose instructions are to be shown. */
  private async showPlace(debuggee: Debuggee): Promise<StackFrame | undefined> {
    const stack = await stackOf(debuggee);
    const own = stack.filter(({ call }) => call !== undefined);
    const scope = debuggee.currentScope;
    const { symbols } = debuggee.needProgram();
    // Before the main program has been called, its heading stands for the place.
    const start = debuggee.halt?.reason === 'entry' && symbols.main ? symbols.lineAt(symbols.main.start) : undefined;
    const { source = start, level } = own.slice(scope).find((frame) => frame.source) ?? {};
    if (source && this.hasMoved) this.source.show(source.file, source.number);
    else this.source.renew();
    this.hasMoved = false;
    const pointer = source ? { file: source.file, line: source.number, isFilled: level === 0 } : null;
    this.window.update({ pointer, scope, calls: own.map(placeOf) });
    return scope === 0 ? stack[0] : own[scope];
  }

  private async showRegisters(debuggee: Debuggee): Promise<void> {
    const registers = (await registersOf(debuggee)).map(({ name, value }) => {
      const text = hexAddress(value).slice(-2 * debuggee.addressSize);
      return { name, text, isNew: this.changes.note(`%${name}`, text) };
    });
    this.window.update({ registers });
  }

  private async showInstructions(debuggee: Debuggee, pc: number): Promise<void> {
    const instructions = (await instructionsAround(debuggee, pc)).map(({ address, text, line }) => ({
      address: hexAddress(address).replace(/^0{8}/, ''),
      line: line?.number ?? null,
      text,
      isCurrent: address === pc,
    }));
    this.window.update({ instructions });
  }

  private async showThreads(debuggee: Debuggee): Promise<void> {
    const threads = [];
    for (const { number, state, isHeld } of await threadsOf(debuggee)) {
      const stack = await inThread(debuggee, number, () => stackOf(debuggee));
      threads.push({ number, state, isHeld, place: placeOf(stack.find(({ source }) => source) ?? stack[0]) });
    }
    this.window.update({ threads });
  }
}
