/** What one run of EDIT/FDL holds, and the questions for the settings that SET and the scripts share. */
import type { Process } from '../../../process/process.ts';
import type { Definition } from '../../../rms/fdl/definition.ts';
import { type Dialogue, heading, TWO_GIGA } from './dialogue.ts';

export interface Session {
  readonly process: Process;
  readonly dialogue: Dialogue;
  definition: Definition;
  /** Whether scripts take their defaults unasked. */
  isAutomatic: boolean;
  analysis: string | undefined;
  output: string | undefined;
  display: string;
  emphasis: string;
  granularity: string;
  numberOfKeys: number;
}

export const GRANULARITIES = ['ONE', 'TWO', 'THREE', 'FOUR', 'DOUBLE'];

/** `Flat` for FLATTER_FILES: a keyword as it stands in the brackets of a default. */
export function shortForm(keyword: string, length = 4): string {
  return keyword.charAt(0) + keyword.slice(1, length).toLowerCase();
}

/** A title, and a line for each choice with what it is for. */
export function menuOf(title: string, choices: Record<string, string>, width: number): string[] {
  return [heading(title), '', ...Object.entries(choices).map(([name, purpose]) => name.padEnd(width) + purpose), ''];
}

const GRAPHS = {
  Line: 'Bucket Size vs Index Depth      as a 2 dimensional plot',
  Fill: 'Bucket Size vs     Load Fill Percent     vs Index Depth',
  Key: 'Bucket Size vs         Key Length        vs Index Depth',
  Record: 'Bucket Size vs        Record Size        vs Index Depth',
  Init: 'Bucket Size vs Initial Load Record Count vs Index Depth',
  Add: 'Bucket Size vs  Additional Record Count  vs Index Depth',
};

/** An alternate key has only the first three. */
export function askDisplay({ dialogue, display }: Session, key: number): Promise<string> {
  const graphs = Object.entries(GRAPHS).slice(0, key === 0 ? undefined : 3);
  const names = graphs.map(([name]) => name);
  const standard = names.find((name) => name.toUpperCase() === display) ?? 'Line';
  const menu = menuOf(`${keyName(key)} Graph Type Selection`, Object.fromEntries(graphs), 8);
  return dialogue.keyword('Graph type to display', names.join(' '), standard, { menu });
}

export function askEmphasis({ dialogue, emphasis }: Session): Promise<string> {
  const help = ['Smaller_Buffers: takes less memory and processing', 'Flatter_Files:   takes fewer reads of the disk'];
  return dialogue.keyword('Emphasis for Default Bucket_Size', 'Smaller_Buffers Flatter_Files', shortForm(emphasis), {
    help,
  });
}

export function askNumberOfKeys({ dialogue, numberOfKeys }: Session): Promise<number> {
  return dialogue.number('Number of Keys to Define', [1, 255], numberOfKeys, {
    help: ['The primary key counts as one.'],
  });
}

export function askAnalysis({ dialogue }: Session): Promise<string | undefined> {
  return dialogue.text('Analysis File file-spec', 512);
}

export function askCluster({ dialogue }: Session): Promise<number> {
  const help = ['SHOW DEVICE/FULL gives it, on the system where the file will be.'];
  return dialogue.number('Target disk volume Cluster Size', [1, TWO_GIGA], 3, { help });
}

/** The questions that end each whole-file script. An empty answer leaves what the definition has. */
export async function askNames({ dialogue }: Session, definition: Definition, controls: string): Promise<void> {
  const title = await dialogue.text('Text for FDL Title Section', 126);
  if (title) definition.section('TITLE').text = title;
  const NAME = await dialogue.text('Data File file-spec', 512);
  if (NAME) definition.section('FILE').set({ NAME });
  const record = definition.section('RECORD');
  const present = record.word('CARRIAGE_CONTROL') ?? 'CARRIAGE_RETURN';
  const standard = shortForm(controls.toUpperCase().includes(present) ? present : 'NONE');
  record.set({ CARRIAGE_CONTROL: await dialogue.keyword('Carriage Control', controls, standard) });
  definition.section('SYSTEM').set({ SOURCE: 'OpenVMS' });
}

export function keyName(number: number): string {
  return `Key${`${number}`.padStart(3)}`;
}
