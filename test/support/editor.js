// A client of `dcl --lsp`, over the protocol library that VS Code's own client uses.
import { pathToFileURL } from 'node:url';
import { createProtocolConnection } from 'vscode-languageserver/node.js';

export class Editor {
  versions = new Map();
  /** What the server logged, which is only ever a failure of its own. */
  complaints = [];
  waiting = new Map();

  static async start(work) {
    const editor = new Editor(work);
    await editor.connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });
    return editor;
  }

  constructor(work) {
    this.work = work;
    this.child = work.start(['--lsp'], { joined: false });
    this.connection = createProtocolConnection(this.child.stdout, this.child.stdin);
    this.connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) =>
      this.waiting.get(uri)?.(diagnostics),
    );
    this.connection.onNotification('window/logMessage', ({ message }) => {
      this.complaints.push(message);
      for (const resolve of this.waiting.values()) resolve([]);
    });
    this.connection.listen();
  }

  uri(name) {
    return pathToFileURL(this.work.path(name)).href;
  }

  /** Opens a text, or replaces it, and gives its diagnostics. */
  show(name, text) {
    if (this.versions.has(name)) return this.change(name, { text });
    this.versions.set(name, 1);
    return this.notify('didOpen', { textDocument: { uri: this.uri(name), languageId: '', version: 1, text } });
  }

  change(name, change) {
    const version = this.versions.get(name) + 1;
    this.versions.set(name, version);
    return this.notify('didChange', { textDocument: { uri: this.uri(name), version }, contentChanges: [change] });
  }

  notify(method, parameters) {
    const published = new Promise((resolve) => this.waiting.set(parameters.textDocument.uri, resolve));
    this.connection.sendNotification(`textDocument/${method}`, parameters);
    return published;
  }

  ask(method, name, parameters = {}) {
    return this.connection.sendRequest(`textDocument/${method}`, {
      textDocument: { uri: this.uri(name) },
      ...parameters,
    });
  }

  /** Shows a text, and asks about the place that a `|` marks in it. */
  async askAt(method, marked, parameters = {}, name = 'a.com') {
    const lines = marked.slice(0, marked.indexOf('|')).split('\n');
    const position = { line: lines.length - 1, character: lines.at(-1).length };
    await this.show(name, marked.replace('|', ''));
    const context = { includeDeclaration: true, diagnostics: [] };
    return this.ask(method, name, { position, range: { start: position, end: position }, context, ...parameters });
  }

  /** Gives the exit code. */
  async stop() {
    const ended = new Promise((resolve) => this.child.on('close', resolve));
    await this.connection.sendRequest('shutdown');
    await this.connection.sendNotification('exit');
    return ended;
  }
}
