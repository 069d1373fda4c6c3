/** The debugger's DECwindows interface: it takes the page's requests one at a time, and shows what came of each. */
import * as v from 'valibot';
import { DEBUG } from '../../generated/messages/debug.ts';
import { quoted } from '../../system/quoting.ts';
import type { Display } from '../../windows/display.ts';
import { editFile } from '../../windows/editor.ts';
import { listFiles } from '../../windows/file-list.ts';
import { type DebuggerRequests, type DebuggerState, VIEWS } from '../../windows/protocol/debugger.ts';
import { type Answers, COUNT, FLAG, TEXT, Window } from '../../windows/window.ts';
import type { Interpreter } from '../command/interpreter.ts';
import { HeapWindow } from './heap-window.ts';
import { helpPage } from './help.ts';
import { browseImages } from './source-view.ts';
import { INITIAL_STATE, Views } from './views.ts';

/** The commands that are about a terminal. */
const TERMINAL_COMMANDS =
  /^(SET (KEY|MARGINS|WINDOW)|SHOW (KEY|MARGINS|DISPLAY|TERMINAL|WINDOW)|CANCEL WINDOW|DISPLAY|SAVE|SCROLL|SPAWN)$/;
const MOST_WAITING = 1000;

type Work = () => unknown;

function unavailable(name: string) {
  return DEBUG.UNSUPPORTED.with(name, 'it is not available in the DECwindows interface');
}

export class MainWindow {
  private readonly window: Window<DebuggerState, DebuggerRequests>;
  private readonly views: Views;
  private readonly heap: HeapWindow;
  private readonly waiting: Work[] = [];
  private wake = (): void => {};
  /** Lines that the page has not been sent yet. */
  private unsent: string[] = [];

  constructor(
    private readonly display: Display,
    private readonly interpreter: Interpreter,
    isKept: boolean,
  ) {
    const { engine, console, process } = interpreter;
    display.announce(process);
    this.window = new Window(display, 'debugger', 'Debugger', { ...INITIAL_STATE, isKept }, this.answers());
    this.views = new Views(engine, this.window);
    this.heap = new HeapWindow(display, engine, (file, line) => {
      this.views.source.show(file, line);
      this.window.raise();
    });
    console.diversion = (line) => this.print(line);
    interpreter.vet = (name) => {
      if (TERMINAL_COMMANDS.test(name)) throw unavailable(name);
    };
  }

  /** Until EXIT or QUIT. */
  async converse(): Promise<void> {
    const { interpreter, window } = this;
    for (;;) {
      await interpreter.guarded(() => this.leaveScreenMode());
      await interpreter.guarded(() => this.views.refresh());
      await interpreter.guarded(() => this.heap.refresh());
      interpreter.console.flush();
      if (this.waiting.length === 0) {
        window.update({ isBusy: false });
        await interpreter.process.interrupts.waitFor(new Promise<void>((resolve) => (this.wake = resolve)));
      }
      window.update({ isBusy: true });
      await interpreter.guarded(async () => this.waiting.shift()?.());
    }
  }

  close(): void {
    this.interpreter.console.diversion = undefined;
    this.heap.close();
    this.window.close();
  }

  private leaveScreenMode(): Promise<void> {
    const { screen } = this.interpreter;
    if (!screen.isOn) return Promise.resolve();
    screen.turn(false);
    return Promise.reject(unavailable('SET MODE SCREEN'));
  }

  private print(line: string): void {
    if (this.unsent.push(line) > 1) return;
    setImmediate(() => {
      this.window.append('transcript', this.unsent);
      this.unsent = [];
    });
  }

  /** Makes an answer that waits its turn, since the engine takes one request at a time. */
  private inTurn<Args extends unknown[]>(work: (...args: Args) => unknown): (...args: Args) => void {
    return (...args) => {
      if (this.waiting.length < MOST_WAITING) this.waiting.push(() => work(...args));
      this.wake();
    };
  }

  private command(line: string): Promise<void> {
    this.print(`${this.interpreter.settings.prompt}${line}`);
    this.interpreter.console.record(line);
    return this.interpreter.execute(line);
  }

  private stop(): void {
    if (!this.window.state.isBusy) return;
    this.waiting.length = 0;
    this.interpreter.engine.abort();
  }

  private run(how: 'image' | 'command', name: string, commandLine: string, analyzesHeap: boolean): Promise<void> {
    const given = commandLine ? `/ARGUMENTS=${quoted(commandLine)}` : '';
    // Whatever is in a name, it must not be taken for a second command.
    const spec = /^[\w$:[\].-]+$/.test(name) ? name : quoted(name);
    return this.command(
      `RUN${analyzesHeap ? '/HEAP_ANALYZER' : ''}${given}${how === 'image' ? ' ' : '/COMMAND='}${spec}`,
    );
  }

  private rerun(commandLine: string, keepsEventpoints: boolean, analyzesHeap: boolean): Promise<void> {
    const qualifiers = `${keepsEventpoints ? '' : '/NOSAVE'}${analyzesHeap ? '/HEAP_ANALYZER' : ''}`;
    return this.command(`RERUN${qualifiers}/ARGUMENTS=${quoted(commandLine)}`);
  }

  private editFile(): void {
    const { entry } = this.views.source;
    // The source on display is of the version that was compiled. The one to change is the newest.
    const newest = entry && this.interpreter.process.files.parse(`${entry}`.replace(/;\d+$/, '')).first();
    editFile(this.display, this.interpreter.process, newest, this.window.state.focus.line);
  }

  private answers(): Answers<DebuggerRequests> {
    const { engine, process } = this.interpreter;
    const points = () => this.views.eventpoints;
    return {
      command: [[TEXT], this.inTurn((line) => this.command(line))],
      stop: [[], () => this.stop()],
      run: [[v.picklist(['image', 'command']), TEXT, TEXT, FLAG], this.inTurn(this.run.bind(this))],
      rerun: [[TEXT, FLAG, FLAG], this.inTurn(this.rerun.bind(this))],
      toggleBreakpoint: [[TEXT, COUNT], this.inTurn((file, line) => points().toggle(file, line))],
      goUntil: [[TEXT, COUNT], this.inTurn((file, line) => points().goUntil(file, line))],
      activate: [[COUNT, FLAG], this.inTurn((id, isActive) => points().activate(id, isActive))],
      modify: [[COUNT, TEXT, TEXT], this.inTurn((id, when, action) => points().modify(id, when, action))],
      cancel: [[COUNT], this.inTurn((id) => points().cancel(id))],
      openValue: [[TEXT, FLAG], this.inTurn((key, isOpen) => this.views.values.open(key, isOpen))],
      changeValue: [[TEXT, TEXT], this.inTurn((key, expression) => this.views.values.change(key, expression))],
      showView: [[v.picklist(VIEWS)], this.inTurn((view) => this.window.update({ view }))],
      showNumbers: [[FLAG], (showsNumbers) => this.window.update({ showsNumbers })],
      showSource: [[TEXT, COUNT], (file, line) => this.views.source.show(file, line)],
      images: [[], () => browseImages(engine.visible.program)],
      files: [[TEXT], (filter) => listFiles(process, filter)],
      editFile: [[], () => this.editFile()],
      help: [[v.array(TEXT)], helpPage],
    };
  }
}
