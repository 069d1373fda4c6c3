import { CLI } from '../../generated/messages/cli.ts';
import type { Condition } from '../../system/condition.ts';

export function cannotActivate(image: string, cause: Condition): Condition {
  return CLI.ACTIMAGE.with(image).because(cause).leaving(cause.status);
}
