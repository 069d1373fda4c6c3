/** The design of one index: its questions, the plot that follows each change, and the choice of a bucket size. */
import type { Definition } from '../../../rms/fdl/definition.ts';
import { LARGEST_BUCKET, LARGEST_RECORD } from '../../../rms/fdl/structure.ts';
import { type Dialogue, keywordAmong, TWO_GIGA } from './dialogue.ts';
import type { KeyModel } from './key-model.ts';
import { linePlot, SURFACES, type Surface, surfacePlot } from './plots.ts';
import { askDisplay, askEmphasis, askNames, type Session, shortForm } from './session.ts';
import {
  breakpoints,
  fitToCluster,
  indexBuckets,
  indexEntriesPerBucket,
  indexLevels,
  smallestBucket,
} from './sizing.ts';

export interface DesignOptions {
  /** The first key of a script brings the questions about the whole file. */
  readonly isFirst: boolean;
  /** The records and keys are as they are; only their storage is open. */
  readonly isOptimizing: boolean;
}

/** By its mnemonic: a parameter's label, its value as shown, and the question that changes it. */
type Parameters = Record<string, readonly [label: string, value: string | number, ask: () => Promise<unknown>]>;

const SWEPT_MNEMONICS = { FILL: 'BF', KEY: 'KL', RECORD: 'RS', INIT: 'IL', ADD: 'AR' };

export class KeyDesign {
  private readonly dialogue: Dialogue;
  private surface: Surface | undefined;
  private bounds: [low: number, high: number] = [0, 0];

  constructor(
    private readonly session: Session,
    private readonly definition: Definition,
    private readonly key: KeyModel,
    private readonly options: DesignOptions,
  ) {
    this.dialogue = session.dialogue;
  }

  /** Fills in the key's section, but for its areas. Returns the bucket size. */
  async run(): Promise<number> {
    const { dialogue, key, definition } = this;
    const display = await askDisplay(this.session, key.number);
    this.surface = display in SURFACES && !dialogue.isAutomatic ? (display as Surface) : undefined;
    dialogue.print('');
    await this.askParameters();
    await this.explore();
    if (key.number === 0) await askNames(this.session, definition, 'Carriage_Return FORTRAN None');
    if (this.surface) await this.parameters()[SWEPT_MNEMONICS[this.surface]]?.[2]();
    const bucket = await this.askBucket();
    const standard = key.section.flag('CHANGES') ?? false;
    const asksChanges = key.number > 0 && !this.options.isOptimizing;
    key.section.set({
      CHANGES: asksChanges ? await dialogue.yesNo(`${key.name} Changes allowed`, standard) : standard,
    });
    key.section.set({ NAME: (await dialogue.text(`${key.name} Name`, 32)) ?? key.section.word('NAME') });
    if (key.number === 0 && !this.options.isOptimizing) await this.askGlobalBuffers();
    key.record();
    const depth = indexLevels(key.design, bucket).length;
    dialogue.say('', `The Depth of ${key.name} is Estimated to be No Greater`);
    dialogue.say(`than ${depth} Index levels, which is ${depth + 1} Total levels.`);
    await dialogue.pause();
    return bucket;
  }

  private async askParameters(): Promise<void> {
    const { key, surface } = this;
    const { file } = key;
    const { isFirst, isOptimizing } = this.options;
    if (isFirst) {
      await (surface === 'INIT' ? this.askBounds('Initial Load Count', 0, TWO_GIGA) : file.askInitial());
      await file.askLoadMethod();
      await (surface === 'ADD' ? this.askBounds('Additional Count', 0, TWO_GIGA) : file.askAdded());
    }
    await (surface === 'FILL' ? this.askBounds(`${key.name} Init Fill %`, 50, 100, 100) : key.askFill());
    if (isFirst && !isOptimizing) await file.askFormat();
    if (surface === 'RECORD') await this.askBounds('Record Size', 1, LARGEST_RECORD.IDX);
    else if (isFirst && !isOptimizing) await file.askSize();
    await key.askType();
    const wasSegmented = key.segments.length > 1;
    const isSegmented = await key.askSegmentation();
    const isKnown = isOptimizing && key.segments.length > 0 && isSegmented === wasSegmented;
    if (surface === 'KEY') {
      await this.askBounds(`${key.name} Length`, 1, key.longestKey);
      if (!isKnown) key.segments = [[key.segments[0]?.[0] ?? file.nextPosition, this.bounds[1]]];
    } else if (!isKnown) {
      await key.askLengths(isSegmented);
    }
    if (!isKnown) await key.askPositions();
    if (!isOptimizing) await key.askDuplicates();
    if (isFirst) await file.askProlog();
    await key.askCompression();
  }

  private async askBounds(what: string, least: number, most: number, standard?: number): Promise<void> {
    const low = await this.dialogue.number(`Low bound: ${what}`, [least, most], least);
    this.bounds = [low, await this.dialogue.number(`High bound: ${what}`, [low, most], standard)];
  }

  private async explore(): Promise<void> {
    const { dialogue, key, surface } = this;
    while (!dialogue.isAutomatic) {
      const parameters = this.parameters();
      const mnemonics = Object.keys(parameters).filter((each) => !surface || each !== SWEPT_MNEMONICS[surface]);
      dialogue.print(...(surface ? surfacePlot(key.design, surface, ...this.bounds) : linePlot(key.design)), '');
      for (let at = 0; at < mnemonics.length; at += 3) {
        const cells = mnemonics.slice(at, at + 3).map((mnemonic) => {
          const [label = '', value] = parameters[mnemonic] ?? [];
          return ` ${mnemonic}-${label}${`${value}`.padStart(22 - label.length)}`;
        });
        dialogue.print(cells.join('').replace(' EM-', '  EM-'));
      }
      const choice = await dialogue.ask({
        label: 'Which File Parameter',
        takes: 'Mnemonic',
        width: 24,
        standard: '',
        shown: 'refresh',
        hint: ['(Type "FD" to Finish Design)'],
        help: ['Give the two letters in front of the parameter to change.'],
        convert: (text) => text && keywordAmong(text, [...mnemonics, 'FD']),
      });
      if (choice === 'FD') return;
      await parameters[choice]?.[2]();
    }
  }

  private parameters(): Parameters {
    const { key, session } = this;
    const { file, design, name } = key;
    const emphasis =
      shortForm(session.emphasis, 7) + (this.surface ? '' : ` (${`${this.standardBucket}`.padStart(2)})`);
    const askType = async (): Promise<void> => {
      await key.askType();
      await key.askLengths(key.segments.length > 1);
      await key.askPositions();
      await key.askCompression();
    };
    return {
      PV: ['Prolog Version', file.prolog, () => file.askProlog().then(() => key.askCompression())],
      KT: [`${name} Type`, shortForm(key.type, 9), askType],
      EM: ['Emphasis', emphasis, async () => Object.assign(session, { emphasis: await askEmphasis(session) })],
      DK: [`Dup ${name} Values`, key.duplicates ? 'Yes' : 'No', () => key.askDuplicates()],
      KL: [`${name} Length`, design.keyLength, () => key.askLengths(key.segments.length > 1)],
      KP: [`${name} Position`, key.segments[0]?.[0] ?? 0, () => key.askPositions()],
      RC: ['Data Record Comp', `${key.recordSaving ?? 0}%`, () => key.askSaving('recordSaving', 'Data Record')],
      KC: ['Data Key Comp', `${key.keySaving ?? 0}%`, () => key.askSaving('keySaving', 'Data Key')],
      IC: ['Index Record Comp', `${key.indexSaving ?? 0}%`, () => key.askSaving('indexSaving', 'Index')],
      BF: ['Bucket Fill', `${key.fill}%`, () => key.askFill()],
      RF: [
        'Record Format',
        file.isFixed ? 'Fixed' : 'Variable',
        () => file.askFormat().then(() => file.askSize(key.end)),
      ],
      RS: [file.isFixed ? 'Record Size' : 'Mean Record Size', design.meanSize, () => file.askSize(key.end)],
      LM: [
        'Load Method',
        { F: 'Fast_Conv', N: 'NoFast_Con' }[file.loadMethod.charAt(0)] ?? 'RMS_Puts',
        () => file.askLoadMethod(),
      ],
      IL: ['Initial Load', design.initial, () => file.askInitial()],
      AR: ['Added Records', design.added, () => file.askAdded()],
    };
  }

  /** As on VMS, only a script's first key is fitted to the disk's clusters. */
  private get suggestions(): number[] {
    const { design, file } = this.key;
    const sizes = breakpoints(design).map((size) => Math.max(size, this.leastBucket));
    return this.options.isFirst ? sizes.map((size) => fitToCluster(size, file.cluster)) : sizes;
  }

  /** The primary key's bucket must hold the longest record. */
  private get leastBucket(): number {
    const { design, file, number } = this.key;
    return smallestBucket({ ...design, meanSize: number === 0 ? file.maximumSize || design.meanSize : 0 });
  }

  private get standardBucket(): number {
    return this.suggestions[this.session.emphasis === 'SMALLER_BUFFERS' ? 0 : 1] as number;
  }

  private askBucket(): Promise<number> {
    const { dialogue, key, suggestions } = this;
    const { design } = key;
    const row = (label: string, figure: (bucket: number) => number): string =>
      `${label.padEnd(40)}( ${suggestions.map((bucket) => `${figure(bucket)}`.padStart(7)).join('')} )`;
    const depth = (bucket: number): number => indexLevels(design, bucket).length;
    // The steps of a binary search through a bucket that is six sevenths full.
    const steps = (bucket: number): number => Math.ceil(Math.log2((indexEntriesPerBucket(design, bucket) * 6) / 7)) + 1;
    dialogue.say(
      `Emphasis Used In Defining Default:      (     ${shortForm(this.session.emphasis, 15).padEnd(18)})`,
      row('Suggested Bucket Sizes:', (bucket) => bucket),
      row('Number of Levels in Index:', depth),
      row('Number of Buckets in Index:', (bucket) => indexBuckets(design, bucket)),
      row('Pages Required to Cache Index:', (bucket) => bucket * indexBuckets(design, bucket)),
      row('Processing Used to Search Index:', (bucket) => depth(bucket) * steps(bucket)),
      '',
    );
    return dialogue.number(`${key.name} Bucket Size`, [this.leastBucket, LARGEST_BUCKET], this.standardBucket);
  }

  private async askGlobalBuffers(): Promise<void> {
    const { dialogue } = this;
    const file = this.definition.section('FILE');
    const askCount = async (system: string, attribute: string, most: number): Promise<void> => {
      if (!(await dialogue.yesNo(`Global Buffers desired for ${system} system`.padEnd(56), false))) return;
      file.set({ [attribute]: await dialogue.number('Number of Global Buffers', [0, most]) });
    };
    await askCount('pre-V8.3', 'GLOBAL_BUFFER_COUNT', 32_767);
    const label = 'Global Buffer flags value for V8.3+'.padEnd(48);
    file.set({
      GLBUFF_FLAGS_V83: await dialogue.keyword(label, 'Default None Percent', 'none', {
        takes: 'default/percent',
        hint: [],
      }),
    });
    await askCount('V8.3+', 'GLBUFF_CNT_V83', TWO_GIGA);
  }
}
