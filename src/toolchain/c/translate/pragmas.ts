/** DEC's pragmas that hold for a stretch of the unit, and can be saved and restored. */
import { lowercase, upcase } from '../../../system/bytes.ts';
import { ERROR, FATAL, INFORMATIONAL, WARNING } from '../../../system/condition.ts';
import type { Diagnostic } from '../../compile/diagnostics.ts';
import type { Directive } from '../syntax/lexer.ts';
import type { Program } from './program.ts';

export interface Settings {
  readonly names: string;
  readonly extern_model: string;
  /** The program section that the model names, in its quotes. */
  readonly psect?: string | undefined;
  readonly extern_prefix: string;
  /** By ident, or ALL: the new severity, `disable` or `enable`. */
  readonly message: Readonly<Record<string, number | string>>;
  /** The greatest alignment of a member, as `#pragma pack` takes it; empty for the natural one. */
  readonly member_alignment: string;
}

type Setting = Exclude<keyof Settings, 'psect'>;

const SETTINGS: readonly Setting[] = ['names', 'extern_model', 'extern_prefix', 'message', 'member_alignment'];
const MESSAGE_ACTIONS = new Map<string, number | string>([
  ['disable', 'disable'],
  ['enable', 'enable'],
  ['informational', INFORMATIONAL],
  ['warning', WARNING],
  ['error', ERROR],
  ['fatal', FATAL],
]);

function plain(word = ''): string {
  return lowercase(word).replace(/^__/, '');
}

export class Pragmas {
  /** The settings from each offset in the text on. */
  private readonly changes: [offset: number, Settings][] = [];
  private readonly saved = new Map<Setting, Settings[]>(SETTINGS.map((setting) => [setting, []]));
  private current: Settings;

  /** `initial` is what the command line says. */
  constructor(
    private readonly program: Program,
    private readonly initial: Settings,
  ) {
    this.current = initial;
    for (const directive of program.pragmas) {
      const before = this.current;
      if (!this.read(directive)) continue;
      const { member_alignment } = this.current;
      const text = member_alignment === before.member_alignment ? '' : `#pragma pack(${member_alignment})`;
      program.edits.replaceRange(directive.start, directive.end, text);
      this.changes.push([directive.start, this.current]);
    }
    this.alignSystemHeaders();
  }

  at(offset: number): Settings {
    return this.changes.findLast(([start]) => start <= offset)?.[1] ?? this.initial;
  }

  /** What `#pragma message` says of a diagnostic, at its line. */
  actionFor({ path, line, ident }: Diagnostic): number | string | undefined {
    const { markers, text } = this.program;
    const marker = markers.findLast((each) => each.path === path && each.line <= line);
    if (!marker || this.changes.length === 0) return undefined;
    let offset = marker.directive.end;
    for (let passed = marker.line; passed <= line; passed++) offset = text.indexOf('\n', offset) + 1 || text.length;
    const { message } = this.at(offset);
    return message[ident] ?? message.ALL;
  }

  /** False for a pragma that is not one of these. */
  private read({ tokens, start }: Directive): boolean {
    const [name, first] = [plain(tokens[1]?.text), plain(tokens[2]?.text)];
    const settings = SETTINGS.filter((each) => each === name || name === 'environment');
    if (first === 'save' || first === 'restore') {
      for (const setting of settings) this[first](setting);
      return settings.length > 0;
    }
    const change = (values: Partial<Settings>): true => {
      this.current = { ...this.current, ...values };
      return true;
    };
    if (name === 'environment') {
      const defaults = { extern_model: 'relaxed_refdef', extern_prefix: '', member_alignment: '' };
      return change(first === 'command_line' ? this.initial : defaults);
    }
    if (name === 'nomember_alignment') return change({ member_alignment: '1' });
    if (name === 'member_alignment') return change({ member_alignment: '' });
    if (name === 'extern_model') return change({ extern_model: first, psect: tokens[3]?.text });
    if (name === 'extern_prefix') return change({ extern_prefix: tokens[2]?.text.slice(1, -1) ?? '' });
    if (name === 'names') return change(/^(as_is|uppercase|lowercase)$/.test(first) ? { names: first } : {});
    if (name !== 'message') return false;
    const action = MESSAGE_ACTIONS.get(first);
    const idents = tokens
      .slice(3)
      .flatMap(({ kind, text }) => (kind === 'word' ? upcase(text).replace(/\d$/, '') : []));
    if (action === undefined) {
      const text = tokens.find(({ kind }) => kind === 'string')?.text.slice(1, -1);
      if (text) this.program.report(start, INFORMATIONAL, 'SIMPLEMESSAGE', text);
      return true;
    }
    const kept = idents.includes('ALL') ? {} : this.current.message;
    return change({ message: { ...kept, ...Object.fromEntries(idents.map((ident) => [ident, action])) } });
  }

  private save(setting: Setting): void {
    this.saved.get(setting)?.push(this.current);
  }

  private restore(setting: Setting): void {
    const saved = this.saved.get(setting)?.pop() ?? this.initial;
    const { psect } = setting === 'extern_model' ? saved : this.current;
    this.current = { ...this.current, [setting]: saved[setting], psect };
  }

  /** DEC's headers keep their own alignment, and the host's structures must too. A line marker follows each addition. */
  private alignSystemHeaders(): void {
    const { markers, edits } = this.program;
    // The first two markers name the source and its directory, and must stay first.
    let wasSystem = true;
    for (const { directive, isSystem } of markers.slice(2)) {
      const { member_alignment } = this.at(directive.start);
      if (isSystem !== wasSystem && member_alignment !== '') {
        edits.addBefore(directive, `#pragma pack(${isSystem ? '' : member_alignment})\n`);
      }
      wasSystem = isSystem;
    }
  }
}
