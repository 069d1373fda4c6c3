/** What a procedure does with its symbols, wherever in it that is. */
import { hasHoles } from '../../dcl/holes.ts';
import { upcase } from '../../system/bytes.ts';
import { namesIn } from '../model/names.ts';
import type { ProcedureModel } from '../model/procedure.ts';
import type { Statement } from '../model/statement.ts';

const TYPE_TEST = /F\$TYP?E?[ \t]*\([ \t]*([\w$]+)/gi;
const FIXED_START = /^[\w$]*/;
/** Which parameter is the logical name that a verb defines. */
const LOGICAL_NAME_AT: Record<string, number> = { DEFINE: 0, ASSIGN: 1, OPEN: 0 };

export class SymbolFacts {
  /** With the record at which each is first assigned. */
  readonly assigned = new Map<string, number>();
  readonly read = new Set<string>();
  /** Those that it defines or opens. One may be spelt like a symbol. */
  readonly logicalNames = new Set<string>();
  /** Whether substitution puts some of those together. */
  makesLogicalNames = false;
  /** Those that may come from elsewhere: the heading names them, F$TYPE asks for them, or a program is given them. */
  private expected: Set<string> | undefined;
  /** The texts that those are in. Most procedures never need them taken apart. */
  private readonly mentions: string[] = [];
  /** `ITEM_` for `ITEM_'n' = ...`. */
  private readonly prefixes = new Set<string>();

  constructor(private readonly model: ProcedureModel) {
    const headingEnd = model.commands.find(({ entry }) => /\S/.test(entry.text))?.entry.index;
    this.mentions.push(model.records.slice(0, headingEnd).join(' '));
    for (const { analysis, entry } of model.commands) {
      for (const { role, name } of namesIn(analysis)) {
        if (role === 'assigned' && !this.assigned.has(name)) this.assigned.set(name, entry.index);
        if (role === 'symbol') this.read.add(name);
      }
      if (/F\$TY/i.test(entry.text)) {
        for (const [, name = ''] of entry.text.matchAll(TYPE_TEST)) this.mentions.push(name);
      }
      for (const statement of analysis.statements) {
        this.noteHiddenAssignments(statement, entry.text);
        const { verb = '', parts } = statement.command ?? {};
        const at = LOGICAL_NAME_AT[verb];
        if (at === undefined) continue;
        const name = parts?.parameters[at]?.values[0]?.text ?? '';
        if (hasHoles(name)) this.makesLogicalNames = true;
        else this.logicalNames.add(name);
      }
    }
  }

  /** Whether anything that the check can see may give it a value. */
  mayBeSet(name: string): boolean {
    if (this.assigned.has(name) || this.model.globals.has(name)) return true;
    this.expected ??= new Set(upcase(this.mentions.join(' ')).match(/[\w$]+/g));
    if (this.expected.has(name)) return true;
    for (let length = 0; length <= name.length; length++) if (this.prefixes.has(name.slice(0, length))) return true;
    return false;
  }

  private noteHiddenAssignments({ syntax, command, firstWord }: Statement, text: string): void {
    if (syntax.kind === 'assignment') {
      const name = upcase(syntax.name);
      if (hasHoles(name)) this.prefixes.add(FIXED_START.exec(name)?.[0] ?? '');
      else if (syntax.shortest > 0) this.prefixes.add(name.slice(0, syntax.shortest));
    } else if (command?.verb === 'READ' || command?.verb === 'INQUIRE') {
      const name = command.value('SYMBOL') ?? '';
      if (hasHoles(name)) this.prefixes.add(FIXED_START.exec(name)?.[0] ?? '');
    } else if (firstWord !== 'alias' && (!command || command.syntax.image !== undefined || command.verb === 'CALL')) {
      // A procedure or a program may be told the name of the symbol that it is to set.
      this.mentions.push(text);
    }
  }
}
