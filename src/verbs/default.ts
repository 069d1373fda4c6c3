/** SET DEFAULT and SHOW DEFAULT. */

import { CLI } from '../generated/messages/cli.ts';
import type { Utility } from '../process/utility.ts';

export const setDefault: Utility = (command, { files }) => {
  files.setDefault(command.required('DIRECTORY'));
  return CLI.NORMAL.status;
};

export const showDefault: Utility = (_, process) => {
  const { files } = process;
  const { elements } = files.parse({});
  process.print(`  ${files.defaultText}`);
  const places = new Set(elements.map((element) => files.formatPlace(element)));
  if (places.size > 1) for (const place of places) process.print(`  =   ${place}`);
  if (!files.defaultFolder()) process.signal(CLI.INVDEF.with(files.defaultText));
  return CLI.NORMAL.status;
};
