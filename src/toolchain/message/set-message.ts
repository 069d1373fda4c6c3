/** SET MESSAGE: the parts of a message that are shown, and the process's own message file. */

import { CLI } from '../../generated/messages/cli.ts';
import type { Utility } from '../../process/utility.ts';

export const setMessage: Utility = (command, process) => {
  const { messageParts } = process;
  const finish = (): number => {
    for (const part of ['facility', 'severity', 'identification', 'text'] as const) {
      messageParts[part] = command.flag(part.toUpperCase()) ?? messageParts[part];
    }
    return CLI.NORMAL.status;
  };
  if (command.has('DELETE')) process.messageFile = undefined;
  if (!command.has('FILE')) return finish();
  return import('./message-file.ts').then(({ openMessageFile }) => {
    process.messageFile = openMessageFile(process, command.required('FILE'));
    return finish();
  });
};
