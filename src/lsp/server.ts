/** `dcl --lsp`: the protocol's side of the language server. Nothing that it is shown is ever run. */
import * as Lsp from 'vscode-languageserver/node.js';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Diagnostic } from '../check/diagnostic.ts';
import type { Interpreter } from '../dcl/interpreter.ts';
import { toUnicode } from '../system/bytes.ts';
import { host, productVersion } from '../system/host.ts';
import type { Position } from '../system/span.ts';
import { completionsAt } from './completion.ts';
import { fixesFor, rangeOfDiagnostic } from './fixes.ts';
import { hoverOver, signatureAt } from './help.ts';
import { findDefinitions, findReferences, rename, requireRenamable } from './navigation.ts';
import { type Occurrence, occurrenceAt } from './occurrences.ts';
import type { Source } from './source.ts';
import { foldsOf, outlineOf } from './structure.ts';
import { LEGEND, tokensOf } from './tokens.ts';
import { Workspace } from './workspace.ts';

const CAPABILITIES: Lsp.ServerCapabilities = {
  textDocumentSync: Lsp.TextDocumentSyncKind.Incremental,
  completionProvider: { triggerCharacters: ['/', '=', '$', '"', "'", '@'] },
  hoverProvider: true,
  signatureHelpProvider: { triggerCharacters: ['(', ','] },
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  foldingRangeProvider: true,
  semanticTokensProvider: { legend: LEGEND, full: true },
  codeActionProvider: { codeActionKinds: [Lsp.CodeActionKind.QuickFix] },
};

/** A file that is not what its type says would otherwise have a fault on every line. */
const MOST_DIAGNOSTICS = 1000;

/** Never settles: the connection ends the program, when the editor says so or goes away. */
export function serveEditor(interpreter: Interpreter): Promise<never> {
  const connection = Lsp.createConnection(host.stdin, host.stdout);
  const workspace = new Workspace(interpreter);
  connection.onInitialize(() => ({
    capabilities: CAPABILITIES,
    serverInfo: { name: 'dcl', version: productVersion() },
  }));
  followDocuments(connection, workspace);
  answerRequests(connection, workspace);
  // The shell's handlers would only unwind a command, and none is running.
  for (const signal of ['SIGTERM', 'SIGHUP', 'SIGINT']) host.on(signal, () => host.exit(1));
  connection.listen();
  return new Promise(() => {});
}

function editorDiagnostic(diagnostic: Diagnostic, source: Source): Lsp.Diagnostic {
  const { severity, code, message } = diagnostic;
  return {
    range: source.editorRange(rangeOfDiagnostic(diagnostic)),
    severity: severity === 'error' ? Lsp.DiagnosticSeverity.Error : Lsp.DiagnosticSeverity.Warning,
    code,
    source: 'dcl',
    message: toUnicode(message),
  };
}

function followDocuments(connection: Lsp.Connection, workspace: Workspace): void {
  const documents = new Lsp.TextDocuments(TextDocument);
  const timers = new Map<string, NodeJS.Timeout>();
  const publish = (uri: string): void => {
    try {
      const source = workspace.source(uri);
      const found = source
        ? workspace
            .diagnose(source)
            .slice(0, MOST_DIAGNOSTICS)
            .map((each) => editorDiagnostic(each, source))
        : [];
      void connection.sendDiagnostics({ uri, version: documents.get(uri)?.version, diagnostics: found });
    } catch (thrown) {
      connection.console.error(`${uri} could not be checked: ${thrown}`);
    }
  };
  // Edits that arrive together are checked once.
  const schedule = (uri: string): void => {
    clearTimeout(timers.get(uri));
    timers.set(uri, setTimeout(publish, 2, uri));
  };
  documents.onDidChangeContent(({ document }) => {
    workspace.update(document);
    schedule(document.uri);
  });
  documents.onDidClose(({ document }) => {
    workspace.close(document.uri);
    schedule(document.uri);
  });
  documents.listen(connection);
}

function answerRequests(connection: Lsp.Connection, workspace: Workspace): void {
  type InFile = { textDocument: Lsp.TextDocumentIdentifier };
  type AtPlace = Lsp.TextDocumentPositionParams;
  const inFile = <Result>({ textDocument }: InFile, answer: (source: Source) => Result): Result | undefined => {
    const source = workspace.source(textDocument.uri);
    return source && answer(source);
  };
  const atPlace = <Result>(request: AtPlace, answer: (source: Source, position: Position) => Result) =>
    inFile(request, (source) => answer(source, source.position(request.position)));
  const atName = <Result>(request: AtPlace, answer: (source: Source, name: Occurrence) => Result) =>
    atPlace(request, (source, position) => {
      const name = occurrenceAt(source, position);
      return name && answer(source, name);
    });
  const { process } = workspace;

  connection.onCompletion((request) => atPlace(request, (source, at) => completionsAt(workspace, source, at)));
  connection.onSignatureHelp((request) => atPlace(request, (source, at) => signatureAt(source, at, process)));
  connection.onHover((request) => atName(request, (source, name) => hoverOver(name, source, process)));
  connection.onDefinition((request) => atName(request, (source, name) => findDefinitions(workspace, source, name)));
  connection.onReferences((request) =>
    atName(request, (source, name) => findReferences(workspace, source, name, request.context.includeDeclaration)),
  );
  connection.onPrepareRename((request) =>
    atName(request, (source, name) => {
      requireRenamable(source, name);
      return source.editorRange(name.range);
    }),
  );
  connection.onRenameRequest((request) =>
    atName(request, (source, name) => rename(workspace, source, name, request.newName)),
  );
  connection.onDocumentSymbol((request) => inFile(request, outlineOf));
  connection.onFoldingRanges((request) => inFile(request, foldsOf));
  connection.languages.semanticTokens.on((request) => inFile(request, tokensOf) ?? { data: [] });
  connection.onCodeAction((request) =>
    inFile(request, (source) =>
      workspace
        .diagnose(source)
        .filter(({ line, endLine }) => line <= request.range.end.line + 1 && endLine >= request.range.start.line + 1)
        .slice(0, MOST_DIAGNOSTICS)
        .flatMap((each) =>
          fixesFor(each, source, workspace).map((fix) => ({ ...fix, diagnostics: [editorDiagnostic(each, source)] })),
        ),
    ),
  );
}
