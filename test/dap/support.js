import { DebugClient } from '@vscode/debugadapter-testsupport';

/** An editor that has started `dcl --dap` in a workspace. */
export class Editor extends DebugClient {
  output = '';

  constructor(t, work) {
    super('', '', 'dcl');
    this.work = work;
    this.defaultTimeout = 60_000;
    this.adapter = work.start(['--dap'], { joined: false });
    this.exited = new Promise((resolve) => this.adapter.on('close', resolve));
    this.connect(this.adapter.stdout, this.adapter.stdin);
    this.on('output', ({ body }) => (this.output += body.output));
    t.teardown(() => this.adapter.stdin.end() && this.exited);
  }

  async open(program, more = {}) {
    await this.initializeRequest();
    await this.launchRequest({ program, cwd: this.work.folder, ...more });
  }

  /** Each is a line, or a line with a condition. Gives the lines that they came to be on. */
  async breakAt(file, ...wanted) {
    const breakpoints = wanted.map((each) => (each.line ? each : { line: each }));
    const { body } = await this.setBreakpointsRequest({ source: { path: this.work.path(file) }, breakpoints });
    return body.breakpoints.map(({ verified, line, message }) => (verified ? line : message));
  }

  /** Makes a request, and gives the reason and the place of the stop that follows. */
  async move(command, args = { threadId: 1 }) {
    const [{ body }] = await Promise.all([this.waitForEvent('stopped'), this.send(command, args)]);
    this.frames = (await this.stackTraceRequest({ threadId: body.threadId })).body.stackFrames;
    const { source, line } = this.frames.find((frame) => frame.source);
    return `${body.reason} ${source.name}:${line}`;
  }

  /** Makes a request, and gives the exit code once the program has ended. */
  async finish(command = 'continue', args = { threadId: 1 }) {
    const events = [this.waitForEvent('exited'), this.waitForEvent('terminated')];
    const [{ body }] = await Promise.all([...events, this.send(command, args)]);
    return body.exitCode;
  }

  async printed(text) {
    while (!this.output.includes(text)) await this.waitForEvent('output');
  }

  async scope(name, frame = 0) {
    const { scopes } = (await this.scopesRequest({ frameId: this.frames[frame].id })).body;
    return scopes.find((scope) => scope.name === name);
  }

  /** By name. */
  async members({ variablesReference }) {
    const { variables } = (await this.variablesRequest({ variablesReference })).body;
    return Object.fromEntries(variables.map((variable) => [variable.name, variable]));
  }

  async set({ variablesReference }, name, value) {
    return (await this.setVariableRequest({ variablesReference, name, value })).body.value;
  }

  async watch(expression, frame = 0) {
    return (await this.evaluateRequest({ expression, context: 'watch', frameId: this.frames[frame].id })).body.result;
  }

  async type(expression) {
    return (await this.evaluateRequest({ expression, context: 'repl' })).body.result;
  }
}
