/** An FDL definition in memory, and as text. */

import { lowercase } from '../../system/bytes.ts';
import { quoted } from '../../system/quoting.ts';
import { type AttributeType, PRIMARIES } from './attributes.ts';

/** A keyword is held in upper case. */
export type Value = string | number | boolean;

/** ANALYZE/RMS_FILE lines up its values with blanks, and EDIT/FDL with tabs. */
export type Style = 'analysis' | 'editor';

const VALUE_COLUMN = 24;

/** A primary attribute with its secondaries. */
export class Section {
  readonly values = new Map<string, Value>();
  /** The comments before or beside each secondary, and under '', the primary's. */
  readonly comments = new Map<string, string[]>();
  /** The string of TITLE and IDENT; for another section, a comment that stands for its secondaries. */
  text = '';

  constructor(
    readonly primary: string,
    readonly number?: number,
  ) {}

  get title(): string {
    return this.number === undefined ? this.primary : `${this.primary} ${this.number}`;
  }

  /** An undefined value takes the attribute away. */
  set(values: Record<string, Value | undefined>): this {
    for (const [name, value] of Object.entries(values)) {
      if (value === undefined) this.values.delete(name);
      else this.values.set(name, value);
    }
    return this;
  }

  /** An ACL has many entries, which are held as lines. Any other attribute keeps its last value. */
  add(name: string, value: Value): void {
    const before = this.primary === 'ACL' ? this.values.get(name) : undefined;
    this.values.set(name, before === undefined ? value : `${before}\n${value}`);
  }

  integer(name: string): number | undefined {
    return this.values.get(name) as number | undefined;
  }

  flag(name: string): boolean | undefined {
    return this.values.get(name) as boolean | undefined;
  }

  word(name: string): string | undefined {
    return this.values.get(name) as string | undefined;
  }

  lines(style: Style = 'editor'): string[] {
    const lines = [...(this.comments.get('') ?? []), this.heading(style)];
    const types = PRIMARIES[this.primary] ?? {};
    const names = style === 'analysis' ? [...this.values.keys()] : Object.keys(types);
    for (const name of names.filter((each) => this.values.has(each))) {
      lines.push(...(this.comments.get(name) ?? []).map((comment) => `\t${comment}`), this.line(name, style));
    }
    return lines;
  }

  line(name: string, style: Style = 'editor'): string {
    const value = this.values.get(name);
    const type = PRIMARIES[this.primary]?.[name] as AttributeType;
    const isBare = style === 'analysis' && name === 'SOURCE';
    const text = value === undefined ? '' : isBare ? value : formatValue(value, type);
    const tabs = '\t'.repeat(Math.ceil((VALUE_COLUMN - name.length) / 8));
    const start = `\t${style === 'analysis' ? name.padEnd(VALUE_COLUMN) : name + tabs}`;
    return start + `${text}`.replaceAll('\n', `"\n${start}"`);
  }

  private heading(style: Style): string {
    if (this.primary === 'TITLE') return `TITLE\t${quoted(this.text)}`;
    if (this.primary !== 'IDENT') return this.text ? `${this.title}\n\t${this.text}` : this.title;
    return `IDENT\tFDL_VERSION 02${style === 'analysis' ? ' ' : '\t'}${quoted(this.text)}`;
  }
}

function formatValue(value: Value, { kind }: AttributeType): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (kind === 'string' || kind === 'date') return quoted(`${value}`);
  return kind === 'keyword' && value !== 'VFC' && value !== 'FORTRAN' ? lowercase(`${value}`) : `${value}`;
}

export class Definition {
  private readonly byTitle = new Map<string, Section>();

  /** In the order in which they are written. */
  get sections(): Section[] {
    const order = Object.keys(PRIMARIES);
    const rank = ({ primary, number = 0 }: Section): number => order.indexOf(primary) * 1000 + number;
    return [...this.byTitle.values()].sort((a, b) => rank(a) - rank(b));
  }

  all(primary: string): Section[] {
    return this.sections.filter((section) => section.primary === primary);
  }

  find(primary: string, number?: number): Section | undefined {
    return this.byTitle.get(new Section(primary, number).title);
  }

  /** For reading: an empty section stands for one that is not there. */
  peek(primary: string, number?: number): Section {
    return this.find(primary, number) ?? new Section(primary, number);
  }

  /** For writing: a section that is not there is added. */
  section(primary: string, number?: number): Section {
    return this.put(this.peek(primary, number));
  }

  put(section: Section): Section {
    this.byTitle.set(section.title, section);
    return section;
  }

  remove(...sections: Section[]): void {
    for (const { title } of sections) this.byTitle.delete(title);
  }

  copy(): Definition {
    const copy = new Definition();
    for (const { primary, number, text, values, comments } of this.sections) {
      const section = copy.section(primary, number).set(Object.fromEntries(values));
      section.text = text;
      for (const [name, lines] of comments) section.comments.set(name, lines);
    }
    return copy;
  }

  lines(style: Style = 'editor'): string[] {
    return this.sections.flatMap((section) => ['', ...section.lines(style)]).slice(1);
  }
}
