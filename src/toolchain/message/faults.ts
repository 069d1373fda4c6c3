import { MESSAGE } from '../../generated/messages/message.ts';
import type { Condition } from '../../system/condition.ts';
import type { Fault } from './compiler.ts';

export function conditionOf({ ident, args }: Fault): Condition {
  return MESSAGE[ident].with(...args);
}
