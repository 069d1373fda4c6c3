/** Between the adapter and its session, each message of the protocol is a line of JSON. */
import { createInterface } from 'node:readline';
import type { Duplex } from 'node:stream';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';

export function sendMessage(channel: Duplex, message: Dap.ProtocolMessage): void {
  if (channel.writable) channel.write(`${JSON.stringify(message).replace(/[\u2028\u2029]/g, escaped)}\n`);
}

/** JSON lets these two stand for themselves, but readline may take them for the end of a line. */
function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16)}`;
}

export function receiveMessages<Message>(channel: Duplex, take: (message: Message) => void): void {
  createInterface({ input: channel })
    .on('line', (line) => line.endsWith('}') && take(JSON.parse(line)))
    // Each end learns in its own way that the other has gone.
    .on('error', () => {});
}
