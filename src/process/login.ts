/** The procedures that run when a process logs in. */
import { unlessFailing } from '../files/host-errors.ts';
import type { Process } from './process.ts';

const USER_PROCEDURE = 'SYS$LOGIN:LOGIN.COM';

/** The site's, and then the user's. A captive login has a procedure of its own in place of the user's. */
export async function runLoginProcedures(process: Process): Promise<void> {
  const { logicals, files, cli } = process;
  if (logicals.value('SYS$SYLOGIN') !== undefined) await cli.execute('@SYS$SYLOGIN');
  if (process.isLoggedOut || process.isCaptive) return;
  if (unlessFailing(() => files.parse(USER_PROCEDURE).first())) await cli.execute(`@${USER_PROCEDURE}`);
}
