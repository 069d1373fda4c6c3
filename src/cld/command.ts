/** A parsed command, and the questions that CLI$PRESENT and CLI$GET_VALUE answer about it. */

import { CLI } from '../generated/messages/cli.ts';
import { NOWHERE, type Span } from '../system/span.ts';
import { type Delta, parseDelta, parseTime, type Time } from '../system/time.ts';
import { parseInteger } from '../system/values.ts';
import { type EntityDefinition, keywordsOf, labelOf, type Module, type SyntaxDefinition } from './definition.ts';

export type Presence = 'present' | 'defaulted' | 'negated' | 'absent';

/** Its span leaves out the qualifiers after it. A default's is NOWHERE. */
export interface ParsedValue extends Span {
  /** In upper case, but for what was quoted, and without the quotes. A file specification stays as it was typed. */
  text: string;
  typed: string;
  /** The name in `&name`, where the definition says DEFERRED: the routine looks it up each time that it runs. */
  readonly symbol?: string;
  /** What follows it in its list. */
  separator: ',' | '+' | '';
  readonly keyword?: Entity;
  /** The qualifiers written after this value of a parameter. */
  readonly qualifiers: Entity[];
}

/** One appearance of a parameter, qualifier or keyword. Its span reaches from its slash, if any, over its values. */
export interface Entity extends Span {
  readonly definition: EntityDefinition;
  /** Its name as it was written, in upper case. */
  readonly word: string;
  readonly wordSpan: Span;
  readonly negated: boolean;
  readonly values: ParsedValue[];
}

/** All that was written in a command, each list in its order. A qualifier is there even if a change of syntax dropped it. */
export interface Parts {
  readonly verb: Span;
  readonly parameters: readonly Entity[];
  readonly qualifiers: readonly Entity[];
}

interface Finding {
  readonly presence: Presence;
  readonly definition: EntityDefinition;
  readonly entity: Entity | undefined;
}

interface Setting {
  readonly module: Module;
  readonly isBatch: boolean;
  /** The values of an entity that was written without any, or not at all. */
  defaultValues(definition: EntityDefinition): ParsedValue[];
}

/** How far below a qualifier a keyword is sought, when a path leaves out its first labels. */
const MAXIMUM_OMITTED = 3;

function isThere(presence: Presence): boolean {
  return presence === 'present' || presence === 'defaulted';
}

/**
 * Entities, looked up by label. A keyword has a path, as in `SIZE.USED`. Where one was written twice, the last counts.
 * A label that the definition lacks throws CLI$_ENTNF.
 */
export class Entities {
  /** A command in a loop is asked the same questions in every round. */
  private findings: Map<string, Finding | undefined> | undefined;

  constructor(
    protected readonly setting: Setting,
    protected readonly definitions: readonly EntityDefinition[],
    protected readonly entities: readonly Entity[],
    private readonly takesDefaults = true,
  ) {}

  /** Whether the definition has such an entity. For code that serves several verbs. */
  defines(path: string): boolean {
    return this.seek(path) !== undefined;
  }

  definitionOf(path: string): EntityDefinition {
    return this.find(path).definition;
  }

  presence(path: string): Presence {
    return this.find(path).presence;
  }

  /** Written, or there by default. */
  has(path: string): boolean {
    return isThere(this.presence(path));
  }

  /** True if written, false if written with NO, and undefined if not written. */
  flag(path: string): boolean | undefined {
    const { entity } = this.find(path);
    return entity && !entity.negated;
  }

  /** Empty if it is absent or negated. A keyword gives its full label, with NO before it if it is negated. */
  values(path: string): string[] {
    return this.parsedValues(path).map((value) => value.text);
  }

  value(path: string): string | undefined {
    return this.parsedValues(path)[0]?.text;
  }

  /** For a required parameter, or a value that has a default. */
  required(path: string): string {
    const value = this.value(path);
    if (value === undefined) throw CLI.INSFPRM;
    return value;
  }

  integer(path: string): number | undefined {
    return this.converted(path, parseInteger);
  }

  time(path: string): Time | undefined {
    return this.converted(path, parseTime);
  }

  delta(path: string): Delta | undefined {
    return this.converted(path, parseDelta);
  }

  parsedValues(path: string): ParsedValue[] {
    return this.valuesOf(this.find(path));
  }

  /** The place of the first value. */
  spanOf(path: string): Span {
    return this.parsedValues(path)[0] ?? NOWHERE;
  }

  /** The keywords of each appearance of a qualifier that may be repeated, such as SORT's /KEY. */
  each(label: string): Entities[] {
    const { definition } = this.find(label);
    return this.entities
      .filter((entity) => entity.definition === definition && !entity.negated)
      .map((entity) => this.keywordsIn({ presence: 'present', definition, entity }));
  }

  /** Of qualifiers that exclude one another, the one written last. */
  lastOf(labels: readonly string[]): string | undefined {
    const last = this.entities.findLast(({ negated, definition }) => !negated && labels.includes(labelOf(definition)));
    return last && labelOf(last.definition);
  }

  /** The entity that was written for a path, if one was. */
  written(path: string): Entity | undefined {
    return this.seek(path)?.entity;
  }

  private converted(path: string, convert: (text: string) => number | undefined): number | undefined {
    const text = this.value(path);
    const value = text === undefined ? undefined : convert(text);
    if (text !== undefined && value === undefined) throw CLI.IVVALU.at(text).within(this.spanOf(path));
    return value;
  }

  private find(path: string): Finding {
    const finding = this.seek(path);
    if (!finding) throw CLI.ENTNF.at(path);
    return finding;
  }

  private seek(path: string): Finding | undefined {
    this.findings ??= new Map();
    const known = this.findings.get(path);
    if (known || this.findings.has(path)) return known;
    const finding = this.lookUp(path.split('.'));
    this.findings.set(path, finding);
    return finding;
  }

  private lookUp(path: readonly string[], omitted = 0): Finding | undefined {
    const [label, ...rest] = path;
    const { definitions } = this;
    const definition =
      definitions.find((each) => labelOf(each) === label) ?? definitions.find((each) => each.name === label);
    if (definition) {
      const finding = this.examine(definition);
      return rest.length === 0 ? finding : this.keywordsIn(finding).lookUp(rest, omitted);
    }
    for (const parent of omitted < MAXIMUM_OMITTED ? definitions : []) {
      if (!keywordsOf(parent, this.setting.module)) continue;
      const finding = this.keywordsIn(this.examine(parent)).lookUp(path, omitted + 1);
      if (finding) return finding;
    }
    return undefined;
  }

  private examine(definition: EntityDefinition): Finding {
    const entity = this.entities.findLast((each) => each.definition === definition);
    if (entity) return { presence: entity.negated ? 'negated' : 'present', definition, entity };
    const isDefaulted = this.takesDefaults && (definition.default || (definition.batch && this.setting.isBatch));
    return { presence: isDefaulted ? 'defaulted' : 'absent', definition, entity };
  }

  private valuesOf({ presence, definition, entity }: Finding): ParsedValue[] {
    if (entity?.values.length) return entity.values;
    return isThere(presence) ? this.setting.defaultValues(definition) : [];
  }

  private keywordsIn(finding: Finding): Entities {
    const keywords = this.valuesOf(finding).flatMap((value) => value.keyword ?? []);
    // VMS gives a negated qualifier its default keywords too. Built-in verbs take /NOx to turn them all off.
    const takesDefaults = isThere(finding.presence) || (finding.presence === 'negated' && !this.setting.module.builtIn);
    const isBare = takesDefaults && !finding.entity?.values.length;
    return new Entities(this.setting, keywordsOf(finding.definition, this.setting.module) ?? [], keywords, isBare);
  }
}

/** One value of a parameter. Its qualifiers are those written after it, and then the command's. */
export class Item extends Entities {
  readonly separator: ',' | '+' | '';

  constructor(
    setting: Setting,
    definitions: readonly EntityDefinition[],
    entities: readonly Entity[],
    private readonly parsed: ParsedValue,
  ) {
    super(setting, definitions, [...entities, ...parsed.qualifiers]);
    this.separator = parsed.separator;
  }

  get text(): string {
    return this.parsed.text;
  }

  /** Whether a qualifier was written after this very value. */
  isLocal(label: string): boolean {
    return this.parsed.qualifiers.some((entity) => labelOf(entity.definition) === label);
  }
}

/** A procedure's line is parsed only once. Substituted values change between its runs, so keep none beyond a run's end. */
export class Command extends Entities {
  readonly module: Module;
  private knownItems: Map<string, Item[]> | undefined;

  constructor(
    setting: Setting,
    definitions: readonly EntityDefinition[],
    entities: readonly Entity[],
    /** The verb's full name. */
    readonly verb: string,
    /** What follows the verb, as it was typed. */
    public rest: string,
    /** The syntax that the command ended in, with what it inherits. */
    readonly syntax: SyntaxDefinition,
    /** Set if a change of syntax dropped qualifiers, which DCL reports. */
    readonly ignoredQualifiers: boolean,
    readonly parts: Parts,
  ) {
    super(setting, definitions, entities);
    this.module = setting.module;
  }

  /** A parameter's values, each with its local and positional qualifiers. */
  items(label: string): Item[] {
    this.knownItems ??= new Map();
    let items = this.knownItems.get(label);
    if (!items) {
      items = this.parsedValues(label).map((value) => this.item(value));
      this.knownItems.set(label, items);
    }
    return items.slice();
  }

  item(value: ParsedValue): Item {
    return new Item(this.setting, this.definitions, this.entities, value);
  }
}
