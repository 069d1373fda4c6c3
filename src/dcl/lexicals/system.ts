/** Lexical functions about the system as a whole. */

import type * as Getqui from '../../batch/getqui.ts';
import { SS } from '../../generated/messages/ss.ts';
import { requireThisNode, systemItems } from '../../process/information/system-items.ts';
import { upcase } from '../../system/bytes.ts';
import { environment, host } from '../../system/host.ts';
import { item, type Lexicals, lexical } from './lexical.ts';

/** A lexical function cannot wait for an import(). The build makes this part load on first use all the same. */
const loadQueues = (): typeof Getqui => require('../../batch/getqui.ts');

export const SYSTEM_LEXICALS: Lexicals = {
  F$GETSYI: lexical(['string', 'string?', 'string?'], (process, name, node = '', clusterId = '') => {
    const answer = item(systemItems(), name);
    requireThisNode(node);
    if (!/^0*$/.test(clusterId)) throw SS.NOSUCHNODE;
    return answer(process);
  }),
  // Outside a cluster the list of members is empty.
  F$CSID: lexical(['symbol'], () => ''),
  // The host's environment stands in for the console's.
  F$GETENV: lexical(['string'], (_, name) => variable(name) ?? variable(upcase(name)) ?? ''),
  F$LICENSE: lexical(['string', 'string?'], () => 'FALSE'),
  F$UNIQUE: lexical([], () => upcase(host.getBuiltinModule('node:crypto').randomUUID().replaceAll('-', ''))),
  F$GETQUI: lexical(['string', 'string?', 'value?', 'string?'], (process, name, item, object, flags) =>
    loadQueues().answerQueueQuestion(process, { function: name, item, object, flags }),
  ),
};

function variable(name: string): string | undefined {
  return Object.hasOwn(host.env, name) ? environment(name) : undefined;
}
