/** Comments that silence warnings: `! dcl-check disable=UNSET,LEFTOPEN` for a command, and `disable-file=` for all. */
import type { Diagnostic } from '../diagnostic.ts';
import type { ProcedureModel } from '../model/procedure.ts';

const DIRECTIVE = /![ \t]*dcl-check:?[ \t]+disable(-file)?=(\w+(?:,[ \t]*\w+)*)/i;
const WHOLE_FILE = 0;

export function withoutSilenced(diagnostics: Diagnostic[], { records, commands }: ProcedureModel): Diagnostic[] {
  if (diagnostics.length === 0) return diagnostics;
  const silenced = new Set<string>();
  // Those of comment lines wait for the next command.
  const waiting = new Set<string>();
  for (const { entry } of commands) {
    for (let index = entry.index; index < entry.next; index++) {
      const [, isForFile, list] = DIRECTIVE.exec(records[index] ?? '') ?? [];
      for (const code of list?.toUpperCase().split(/,\s*/) ?? []) {
        if (isForFile) silenced.add(`${WHOLE_FILE} ${code}`);
        else waiting.add(code);
      }
    }
    if (waiting.size === 0 || !/\S/.test(entry.text)) continue;
    for (const code of waiting) {
      for (let line = entry.index + 1; line <= entry.next; line++) silenced.add(`${line} ${code}`);
    }
    waiting.clear();
  }
  const isSilenced = ({ line, code }: Diagnostic): boolean =>
    [line, WHOLE_FILE].some((place) => silenced.has(`${place} ${code}`) || silenced.has(`${place} ALL`));
  return diagnostics.filter((each) => each.severity === 'error' || !isSilenced(each));
}
