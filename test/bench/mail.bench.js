import { dclPath } from '../support/workspace.js';
import { report, timeSideBySide } from './measure.js';

export default function bench(work, scale) {
  const count = 10_000 * scale;
  for (let number = 0; number < count; number++) {
    const header = `From: ann@example.org\nTo: me@example.org\nSubject: Run ${number}\nDate: Thu, 1 Jan 2015 10:00:00 +0000`;
    work.write(`box/cur/${1_420_000_000 + number}.x:2,S`, `${header}\n\n${'text\n'.repeat(50)}`);
  }
  work.write('list.com', '$ DEFINE MAIL$MAILDIR [.BOX]\n$ MAIL\nDIRECTORY\n');
  const [ours, grep] = timeSideBySide(work, [
    [dclPath, 'list.com'],
    ['grep', '-rh', '-m3', '-E', '^(From|Date|Subject):', 'box'],
  ]);
  report(`DIRECTORY of ${count} messages`, ours, grep, 'grep of each header', 'within 2 times');
}
