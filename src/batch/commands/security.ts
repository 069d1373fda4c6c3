/** SET SECURITY and SHOW SECURITY with /CLASS=QUEUE. */
import { describeProtection } from '../../files/protection.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { SET } from '../../generated/messages/set.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Utility } from '../../process/utility.ts';
import { upcase } from '../../system/bytes.ts';
import { ownerOf, protectionOf, withSecurity } from '../profile.ts';
import { changeQueues, findQueue, lookAtQueues } from '../queues.ts';

const QUEUE_QUALIFIERS = ['CLASS', 'LOG', 'OWNER', 'PROTECTION'];

export const queueSecurity: Utility = (command, process) => {
  const stray = command.parts.qualifiers.find(({ definition }) => !QUEUE_QUALIFIERS.includes(definition.name));
  if (stray) throw CLI.UNSUPQUAL.with(`/${stray.definition.name} on a queue`);
  for (const name of command.values('INPUT').map(upcase)) {
    if (command.verb === 'SET') {
      changeQueues((store) => store.record('queue', withSecurity(findQueue(store, process, name), command, 'OWNER')));
      if (command.has('LOG')) process.signal(SET.MODIFIED.with(name));
      continue;
    }
    const queue = findQueue(lookAtQueues(), process, name);
    process.print();
    process.print(`${queue.name} object of class QUEUE`);
    process.print(`     Owner: ${ownerOf(queue)}`);
    process.print(`     Protection: (${describeProtection(protectionOf(queue))})`);
    process.print('     Access Control List: <empty>');
  }
  return SS.NORMAL.status;
};
