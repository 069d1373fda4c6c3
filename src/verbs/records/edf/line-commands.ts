/** ADD, MODIFY and DELETE, which work on one line of the definition. */

import {
  type AttributeType,
  HIGHEST_NUMBER,
  isNumbered,
  PRIMARIES,
  secondariesMatching,
} from '../../../rms/fdl/attributes.ts';
import { Section, type Value } from '../../../rms/fdl/definition.ts';
import { parseValue } from '../../../rms/fdl/parser.ts';
import { upcase } from '../../../system/bytes.ts';
import { asCondition } from '../../../system/condition.ts';
import { heading, keywordAmong, Objection, outOfPlace } from './dialogue.ts';
import { menuOf, type Session } from './session.ts';

const PURPOSES = {
  ACCESS: 'how a program may use the file',
  'AREA x': 'the space of one part of an indexed file',
  CONNECT: 'the options of a record stream',
  DATE: "the file's dates",
  FILE: 'the file as a whole',
  'KEY y': 'one key of an indexed file',
  NETWORK: 'access from another node',
  RECORD: 'the format and size of records',
  SHARING: 'what others may do meanwhile',
  SYSTEM: 'the systems that the definition is from and for',
  TITLE: 'a heading for the definition',
};

export class LineCommands {
  private lastPrimary = 'FILE';

  constructor(private readonly session: Session) {}

  async add(): Promise<void> {
    const { dialogue, definition } = this.session;
    const section = await this.askPrimary(false);
    if (section.primary === 'TITLE') return this.changeTitle();
    const name = await this.askSecondary(section, false);
    dialogue.say(section.title, new Section(section.primary).line(name));
    const isThere = section.values.has(name);
    if (isThere && !(await dialogue.yesNo('Replace this existing secondary', false))) return dialogue.pauseForMenu();
    definition.put(section.set({ [name]: await this.askValue(section, name) }));
    return this.showResult(section);
  }

  async modify(): Promise<void> {
    const section = await this.askPrimary(true);
    if (section.primary === 'TITLE') return this.changeTitle();
    const name = await this.askSecondary(section, true);
    this.session.dialogue.say(section.title, section.line(name), '');
    return this.showResult(section.set({ [name]: await this.askValue(section, name) }));
  }

  /** A primary goes with its last secondary, unless that would leave a gap among the keys or areas. */
  async delete(): Promise<void> {
    const { dialogue, definition } = this.session;
    const section = await this.askPrimary(true);
    const name = section.values.size > 0 ? await this.askSecondary(section, true) : undefined;
    dialogue.say(...(name ? [section.title, section.line(name)] : section.lines()), '');
    await dialogue.pause();
    if (name) section.values.delete(name);
    if (section.values.size > 0 || definition.all(section.primary).at(-1) !== section) return this.showResult(section);
    definition.remove(section);
    dialogue.say(`The ${section.title} primary section has been deleted.`);
    return dialogue.pauseForMenu();
  }

  private async changeTitle(): Promise<void> {
    const { dialogue, definition } = this.session;
    const text = await dialogue.text('Text for FDL Title Section', 126);
    if (text) await this.showResult(Object.assign(definition.section('TITLE'), { text }));
  }

  private showResult(section: Section): Promise<void> {
    const { dialogue } = this.session;
    dialogue.say(heading('Resulting Primary Section'), '', ...section.lines(), '');
    return dialogue.pauseForMenu();
  }

  private async askPrimary(mustExist: boolean): Promise<Section> {
    const { dialogue, definition } = this.session;
    const present = definition.sections.filter(({ primary }) => primary !== 'IDENT');
    const names = [
      ...Object.keys(PURPOSES).map((name) => name.replace(/ .$/, '')),
      ...present.map(({ primary }) => primary),
    ];
    const convert = (text: string): Section => {
      const [word = '', digits = '', extra] = text.split(/[ \t]+/);
      const primary = keywordAmong(word, [...new Set(names)]);
      if (extra !== undefined || !(isNumbered(primary) ? /^\d+$/ : /^$/).test(digits)) throw new Objection(digits);
      const number = digits === '' ? undefined : Number(digits);
      const isInReach = mustExist
        ? definition.find(primary, number)
        : (number ?? 0) <= Math.min(HIGHEST_NUMBER, definition.all(primary).length);
      if (!isInReach) throw outOfPlace(digits || word);
      return definition.peek(primary, number);
    };
    const section = await dialogue.ask({
      label: 'Enter Desired Primary',
      takes: 'Keyword',
      standard: this.lastPrimary,
      hint: mustExist
        ? ['(Type "?" for a list of existing Primary Attributes)']
        : ['(ACCESS AREA CONNECT DATE FILE', ' KEY NETWORK RECORD SHARING SYSTEM TITLE)'],
      menu: mustExist
        ? [heading('Current Primary Attributes'), '', ...present.map(({ title }) => title), '']
        : menuOf('Legal Primary Attributes', PURPOSES, 8),
      convert,
    });
    this.lastPrimary = section.title;
    return section;
  }

  private askSecondary(section: Section, mustExist: boolean): Promise<string> {
    const title = section.primary === 'KEY' ? `KEY${`${section.number}`.padStart(3)}` : section.title;
    const convert = (text: string): string => {
      const names = secondariesMatching(section.primary, upcase(text));
      const [name, rival] = mustExist ? names.filter((each) => section.values.has(each)) : names;
      if (name === undefined) throw names.length > 0 ? outOfPlace(text) : new Objection(text);
      if (rival !== undefined) throw new Objection(text, 'is ambiguous');
      return name;
    };
    const lines = mustExist ? section.lines() : legalSecondaries(section.primary);
    return this.session.dialogue.ask({
      label: `Enter ${title} Attribute`,
      takes: 'Keyword',
      hint: ['(Type "?" for list of Keywords)'],
      menu: [heading(`${mustExist ? 'Current' : 'Legal'} ${title} Secondary Attributes`), '', ...lines, ''],
      convert,
    });
  }

  private askValue(section: Section, name: string): Promise<Value> {
    const { dialogue } = this.session;
    const type = PRIMARIES[section.primary]?.[name] as AttributeType;
    const label = 'Enter value for this Secondary';
    const help = ['What you give goes into the definition.', ''];
    dialogue.print('');
    if (type.kind === 'yes/no') return dialogue.yesNo(label, undefined, { help });
    if (type.kind === 'number')
      return dialogue.number(label, [Math.max(0, type.minimum), type.maximum], undefined, { help });
    if (type.kind === 'keyword')
      return dialogue.keyword(label, type.choices.join(' ').replace(/(.{50}\S*) /, '$1\n'), undefined, { help });
    const convert = (text: string): Value => {
      try {
        return type.kind === 'string' && !text.startsWith('"') ? text : parseValue(text, type);
      } catch (thrown) {
        asCondition(thrown);
        throw new Objection(text);
      }
    };
    const isDate = type.kind === 'date';
    const hint = isDate ? ['(dd-mmm-yyyy hh:mm:ss.cc)'] : [];
    return dialogue.ask({ label, takes: isDate ? 'Date-str' : type.kind, hint, help, convert });
  }
}

/** In two columns where there are many. */
function legalSecondaries(primary: string): string[] {
  const cells = Object.entries(PRIMARIES[primary] ?? {})
    .filter(([name]) => !/^SEG[1-9]/.test(name))
    .map(([name, { kind }]) => `${name.replace('SEG0', 'SEGn').padEnd(24)}${kind}`);
  const height = cells.length > 10 ? Math.ceil(cells.length / 2) : cells.length;
  return cells.slice(0, height).map((cell, at) => `${cell.padEnd(35)}${cells[at + height] ?? ''}`.trimEnd());
}
