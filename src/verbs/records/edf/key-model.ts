/** The parameters of an index that is being designed, and the question for each. */

import { KEY_TYPES, MAXIMUM_SEGMENTS } from '../../../rms/fdl/attributes.ts';
import type { Definition, Section } from '../../../rms/fdl/definition.ts';
import { keyFrom, LARGEST_RECORD, sizeOfType } from '../../../rms/fdl/structure.ts';
import { keyEnd, keySize } from '../../../rms/keyed/keys.ts';
import { type Dialogue, TWO_GIGA } from './dialogue.ts';
import { keyName, shortForm } from './session.ts';
import type { Design } from './sizing.ts';

const LOAD_METHODS = 'Fast_Convert NoFast_Convert RMS_Puts';
const SHORTEST_COMPRESSED = 6;

/** The answers that hold for every key of a file. */
export class FileModel {
  initial: number | undefined;
  added = 0;
  loadMethod = 'FAST_CONVERT';
  isLoadOrdered = true;
  isAddingOrdered = false;
  isFixed = false;
  meanSize: number | undefined;
  maximumSize = 0;
  prolog = 3;
  /** Where the last key ended, which is where the next is likely to start. */
  nextPosition = 0;

  /** `isReload` changes the wording, for a file that has its records already. */
  constructor(
    private readonly dialogue: Dialogue,
    readonly cluster: number,
    private readonly isReload = false,
  ) {}

  /** Takes the record format from a definition that is being changed. */
  adopt(definition: Definition): this {
    const record = definition.peek('RECORD');
    this.isFixed = record.word('FORMAT') === 'FIXED';
    this.maximumSize = record.integer('SIZE') ?? 0;
    this.meanSize = this.isFixed ? this.maximumSize : undefined;
    this.prolog = definition.peek('KEY', 0).integer('PROLOG') ?? 3;
    return this;
  }

  get longest(): number {
    return this.maximumSize || LARGEST_RECORD.IDX;
  }

  async askInitial(): Promise<void> {
    const label = `Number of Records that will be ${this.isReload ? 'Reloaded' : 'Initially Loaded'}\ninto the File`;
    const help = ['How many records go in when the file is made; 0 if it starts empty.'];
    this.initial = await this.dialogue.number(label, [0, TWO_GIGA], this.initial, { help });
  }

  async askLoadMethod(): Promise<void> {
    const label = this.isReload ? 'File Reloading Method' : 'Initial File Load Method';
    this.loadMethod = await this.dialogue.keyword(label, LOAD_METHODS, shortForm(this.loadMethod));
    const question = 'Will Initial Records Typically be Loaded in Order\nby Ascending Primary Key';
    this.isLoadOrdered = this.loadMethod === 'FAST_CONVERT' || (await this.dialogue.yesNo(question, false));
  }

  async askAdded(): Promise<void> {
    const after = this.isReload ? 'the Reloading the File' : 'the Initial File Load';
    const most = Math.max(0, TWO_GIGA - 2 - (this.initial ?? 0));
    this.added = await this.dialogue.number(
      `Number of Additional Records to be Added After\n${after}`,
      [0, most],
      this.added,
    );
    const question = 'Will Additional Records Typically be Added in\nOrder by Ascending Primary Key';
    this.isAddingOrdered = this.added > 0 && (await this.dialogue.yesNo(question, false));
  }

  async askFormat(): Promise<void> {
    this.isFixed =
      (await this.dialogue.keyword('Record Format', 'Fixed Variable', this.isFixed ? 'Fix' : 'Var')) === 'FIXED';
  }

  /** `least` keeps a record long enough for the keys that it has already. */
  async askSize(least = 1): Promise<void> {
    const { dialogue, isFixed } = this;
    const label = isFixed ? 'Record Size' : 'Mean Record Size';
    this.meanSize = await dialogue.number(label, [least, LARGEST_RECORD.IDX], this.meanSize);
    const range = [this.meanSize, LARGEST_RECORD.IDX] as const;
    this.maximumSize = isFixed
      ? this.meanSize
      : await dialogue.number('Maximum Record Size', range, this.maximumSize, { allowsZero: true });
  }

  async askProlog(): Promise<void> {
    this.prolog = await this.dialogue.number('File Prolog Version', [0, 3], this.prolog);
  }
}

export class KeyModel {
  readonly name: string;
  fill: number;
  type: string;
  segments: (readonly [position: number, length: number])[];
  duplicates: boolean;
  keySaving: number | undefined;
  recordSaving: number | undefined;
  indexSaving: number | undefined;
  /** An alternate index has a record for each different value, where an analysis has counted them. */
  private readonly values: number | undefined;

  /** `section` has the defaults, and `analysis` the savings that were measured. */
  constructor(
    private readonly dialogue: Dialogue,
    readonly file: FileModel,
    readonly section: Section,
    private readonly analysis: Section,
  ) {
    const key = keyFrom(section);
    this.name = keyName(this.number);
    this.fill = Math.max(50, section.integer('DATA_FILL') || 100);
    this.type = key.type;
    this.segments = [...key.segments];
    this.duplicates = section.flag('DUPLICATES') ?? (this.number > 0 && key.segments.length === 0);
    this.values = this.number > 0 ? analysis.integer('DATA_RECORD_COUNT') : undefined;
  }

  get number(): number {
    return this.section.number ?? 0;
  }

  get end(): number {
    return keyEnd(this);
  }

  get design(): Design {
    const { file, number, fill, keySaving, recordSaving, indexSaving } = this;
    return {
      number,
      fill,
      keySaving,
      recordSaving,
      indexSaving,
      initial: this.values ?? file.initial ?? 0,
      added: file.added,
      // Only a fast load sorts the records for the alternate keys too.
      isLoadOrdered: number === 0 ? file.isLoadOrdered : file.loadMethod === 'FAST_CONVERT',
      isAddingOrdered: number === 0 && file.isAddingOrdered,
      isFixed: file.isFixed,
      meanSize: file.meanSize ?? 1,
      keyLength: keySize(this) || 1,
    };
  }

  get longestKey(): number {
    return Math.min(this.type.endsWith('DECIMAL') ? 16 : 255, this.file.longest);
  }

  async askFill(): Promise<void> {
    const help = ['Room that is left in each bucket takes later records without a split.'];
    this.fill = await this.dialogue.number(`${this.name} Load Fill Percent`, [50, 100], this.fill, { help });
  }

  async askType(): Promise<void> {
    const choices = KEY_TYPES.replace(' Dbin2', '\nDbin2');
    const standard = this.type === 'STRING' ? 'Str' : shortForm(this.type, 9);
    const hint = [
      '(Bin2  Bin4  Bin8  Int2  Int4  Int8  Decimal  String  Collated',
      ' Dbin2 Dbin4 Dbin8 Dint2 Dint4 Dint8 Ddecimal Dstring Dcollated)',
    ];
    const before = this.type;
    this.type = await this.dialogue.keyword(`${this.name} Data Type`, choices, standard, { hint });
    if (this.type !== before) this.segments = [];
  }

  async askSegmentation(): Promise<boolean> {
    return (
      this.type.endsWith('STRING') && this.dialogue.yesNo(`${this.name} Segmentation desired`, this.segments.length > 1)
    );
  }

  /** A length of 0 ends the segments. */
  async askLengths(isSegmented: boolean): Promise<void> {
    const lengths: number[] = [];
    for (let left = this.longestKey; left > 0 && lengths.length < (isSegmented ? MAXIMUM_SEGMENTS : 1); ) {
      const at = lengths.length;
      const label = this.segmentLabel('Length', at, isSegmented);
      const length =
        sizeOfType(this.type) ??
        (await this.dialogue.number(label, [1, left], this.segments[at]?.[1], { allowsZero: at > 0 }));
      if (length === 0) break;
      lengths.push(length);
      left -= length;
    }
    let next = this.file.nextPosition;
    this.segments = lengths.map((length, at) => {
      const position = Math.max(0, Math.min(this.segments[at]?.[0] ?? next, this.file.longest - length));
      next = position + length;
      return [position, length];
    });
  }

  async askPositions(): Promise<void> {
    for (const [at, [standard, length]] of this.segments.entries()) {
      const label = this.segmentLabel('Position', at, this.segments.length > 1);
      this.segments[at] = [
        await this.dialogue.number(label, [0, Math.max(0, this.file.longest - length)], standard),
        length,
      ];
    }
  }

  async askDuplicates(): Promise<void> {
    this.duplicates = await this.dialogue.yesNo(`${this.name} Duplicates allowed`, this.duplicates);
  }

  /** Only prolog 3 compresses, and of keys, only strings of some length. */
  async askCompression(): Promise<void> {
    const canCompress = this.file.prolog === 3 || this.file.prolog === 0;
    const isWorthIt = canCompress && this.type.endsWith('STRING') && keySize(this) >= SHORTEST_COMPRESSED;
    const ask = async (isPossible: boolean, kind: string, attribute: string, standard: boolean) => {
      const label = `${kind} Compression desired`;
      const isWanted = isPossible && (await this.dialogue.yesNo(label, this.section.flag(attribute) ?? standard));
      return isWanted ? Math.max(-99, Math.min(this.analysis.integer(attribute) ?? 0, 99)) : undefined;
    };
    this.keySaving = await ask(isWorthIt, 'Data Key', 'DATA_KEY_COMPRESSION', true);
    this.recordSaving = await ask(canCompress && this.number === 0, 'Data Record', 'DATA_RECORD_COMPRESSION', true);
    this.indexSaving = await ask(isWorthIt, 'Index', 'INDEX_COMPRESSION', false);
  }

  async askSaving(field: 'keySaving' | 'recordSaving' | 'indexSaving', kind: string): Promise<void> {
    if (this[field] === undefined) this.dialogue.say(`${kind} Compression is not in use.`);
    else this[field] = await this.dialogue.number(`${kind} Compression`, [0, 99], this[field]);
  }

  /** Puts the answers into its KEY section. */
  record(): void {
    const { section, fill, number } = this;
    for (let at = 0; at < MAXIMUM_SEGMENTS; at++) {
      section.set({ [`SEG${at}_POSITION`]: this.segments[at]?.[0], [`SEG${at}_LENGTH`]: this.segments[at]?.[1] });
    }
    section.set({
      DATA_FILL: fill,
      DATA_KEY_COMPRESSION: this.keySaving !== undefined,
      DATA_RECORD_COMPRESSION: number === 0 ? this.recordSaving !== undefined : undefined,
      DUPLICATES: this.duplicates,
      INDEX_COMPRESSION: this.indexSaving !== undefined,
      INDEX_FILL: fill,
      PROLOG: number === 0 ? this.file.prolog : undefined,
      TYPE: this.type,
    });
    this.file.nextPosition = this.end;
  }

  private segmentLabel(what: string, at: number, isSegmented: boolean): string {
    return isSegmented ? `${`${this.name} ${what}`.padEnd(24)}SEG${at}` : `${this.name} ${what}`;
  }
}
