/** The VS Code extension. It only starts `dcl`: as a language server, as a debug adapter, and in a terminal. */
import * as vscode from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node.js';
import manifest from './manifest.json';

let client: LanguageClient | undefined;

function program(): string {
  return vscode.workspace.getConfiguration('dcl').get<string>('path') || 'dcl';
}

export async function activate({ subscriptions }: vscode.ExtensionContext): Promise<void> {
  subscriptions.push(
    vscode.debug.registerDebugAdapterDescriptorFactory('dcl', {
      createDebugAdapterDescriptor: () => new vscode.DebugAdapterExecutable(program(), ['--dap']),
    }),
    vscode.window.registerTerminalProfileProvider('dcl', {
      provideTerminalProfile: () => new vscode.TerminalProfile({ name: 'dcl', shellPath: program() }),
    }),
  );
  const documentSelector = manifest.contributes.languages.map(({ id }) => ({ language: id }));
  client = new LanguageClient('dcl', 'DCL', { command: program(), args: ['--lsp'] }, { documentSelector });
  await client.start();
}

export async function deactivate(): Promise<void> {
  await client?.stop();
}
