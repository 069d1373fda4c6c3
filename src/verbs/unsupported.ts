import type { Command } from '../cld/command.ts';
import { CLI } from '../generated/messages/cli.ts';
import type { Utility } from '../process/utility.ts';
import type { Condition } from '../system/condition.ts';

/** A command of OpenVMS that we lack says so by name. */
export function refusalOf(command: Command): Condition {
  const option = command.defines('OPTION') ? ` ${command.value('OPTION')}` : '';
  return CLI.UNSUPVERB.with(command.verb + option);
}

export const unsupported: Utility = (command) => {
  throw refusalOf(command);
};
