/** The options of SET that change how DCL itself behaves. */

import { CLI } from '../generated/messages/cli.ts';
import type { Utility } from '../process/utility.ts';
import { FaoError, fao } from '../system/fao.ts';

const DONE = CLI.NORMAL.status;
const MAXIMUM_PROMPT = 64;

export const setVerify: Utility = (command, { verify }) => {
  if (command.written('OPTION.VERIFY')?.values.length) {
    verify.procedure = command.flag('OPTION.VERIFY.PROCEDURE') ?? verify.procedure;
    verify.image = command.flag('OPTION.VERIFY.IMAGE') ?? verify.image;
  } else {
    verify.procedure = verify.image = command.has('OPTION.VERIFY');
  }
  return DONE;
};

export const setPrefix: Utility = (command, { verify }) => {
  const prefix = command.has('OPTION.PREFIX') ? command.required('STRING') : '';
  // Only the directives that take no argument, and the times, make sense here.
  if (/!\d*[ABOXZUS][A-Z]/.test(prefix.replaceAll('!!', ''))) throw CLI.INVPREFIX;
  try {
    fao(prefix, []);
  } catch (error) {
    throw error instanceof FaoError ? CLI.INVPREFIX : error;
  }
  verify.prefix = prefix;
  return DONE;
};

export const setControl: Utility = (command, { interrupts, cli }) => {
  const option = command.written('OPTION.CONTROL') ?? command.written('OPTION.CONTROL_Y');
  const keys = option?.values.length ? option.values.map(({ text }) => text) : ['Y'];
  if (keys.includes('Y')) interrupts.controlY = !option?.negated;
  if (!interrupts.controlY) cli.level.onControlY = undefined;
  if (keys.includes('T')) interrupts.controlT = !option?.negated;
  return DONE;
};

export const setPrompt: Utility = (command, process) => {
  const prompt = command.value('OPTION.PROMPT') ?? '$ ';
  if (prompt.length > MAXIMUM_PROMPT) throw CLI.STRTOOLNG.at(prompt);
  process.prompt = prompt;
  return DONE;
};
