import type { Condition } from '../../system/condition.ts';
import { CLI } from '../../system/messages/cli.ts';

export function cannotActivate(image: string, cause: Condition): Condition {
  return CLI.ACTIMAGE.with(image).because(cause).leaving(cause.status);
}
