/** The commands that reach outside the debugger. */

import { browseHelp } from '../../../help/browser.ts';
import { shippedHelp } from '../../../help/libraries.ts';
import { unquoted } from '../../engine/expressions/syntax.ts';
import type { Session } from '../session.ts';
import type { Handlers } from './handler.ts';

/** Runs a DCL command in the middle of the session. */
export async function runDcl(session: Session, command: string): Promise<void> {
  const { cli, interrupts } = session.process;
  session.screen.suspend();
  session.console.flush();
  interrupts.onControlC = undefined;
  try {
    await cli.execute(command);
  } finally {
    session.console.armControlC();
  }
}

export const OUTSIDE: Handlers = {
  SPAWN(session, command, text) {
    const files = ['INPUT', 'OUTPUT'].flatMap((name) => (command.has(name) ? `/${name}=${command.value(name)}` : []));
    return runDcl(session, `SPAWN${command.has('WAIT') ? '/NOLOG' : '/NOWAIT'}${files.join('')} ${unquoted(text)}`);
  },

  ATTACH: (session, _, text) => runDcl(session, `ATTACH ${text}`),

  async HELP({ process, screen, console }, _, text) {
    screen.suspend();
    await browseHelp(process, [shippedHelp('procedures/syshlp/dbg$help.hlp')], text, {
      prompts: console.isInteractive && console.isOrdinary,
      ...(!console.isOrdinary && { output: console.asOutput() }),
    });
  },
};
