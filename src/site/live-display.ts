/** A page that is drawn anew at intervals, as by MONITOR and SHOW PROCESS/CONTINUOUS. */
import { RMS } from '../generated/messages/rms.ts';
import { SS } from '../generated/messages/ss.ts';
import type { Process } from '../process/process.ts';
import { upcase } from '../system/bytes.ts';
import { hasScreen } from '../terminal/terminal.ts';

const LEAVING = ['CTRL_Z', 'E', 'Q'];

export function canShowLive({ terminal, streams }: Process): boolean {
  return hasScreen(terminal) && streams.output.isTerminal === true;
}

/** Goes on until the user leaves, or `nextPage` gives nothing. */
export async function showLive(
  process: Process,
  interval: number,
  nextPage: () => string[] | undefined,
): Promise<void> {
  const { terminal, interrupts } = process;
  const screen = terminal.openScreen();
  let isOver = false;
  interrupts.onControlC = () => interrupts.failWith(SS.CONTROLC);
  try {
    for (let page = nextPage(); page && !isOver; page = nextPage()) {
      screen.fit();
      for (let row = 0; row < screen.rows; row++) screen.putLine(row, page[row] ?? '');
      screen.moveCursor(screen.rows - 1, 0);
      screen.paint();
      for (const end = Date.now() + interval; !isOver && Date.now() < end; ) {
        try {
          const key = await interrupts.wait((signal) => terminal.readKey({ signal, timeout: end - Date.now() }));
          isOver = key === null || LEAVING.includes(key.name === 'TEXT' ? upcase(key.text) : key.name);
        } catch (thrown) {
          if (thrown === SS.CONTROLC) return;
          if (thrown !== RMS.TMO) throw thrown;
        }
      }
    }
  } finally {
    screen.close();
  }
}
