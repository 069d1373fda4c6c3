/** The Sequential and Relative scripts. Each replaces the whole definition. */
import { Definition } from '../../../rms/fdl/definition.ts';
import { LARGEST_RECORD } from '../../../rms/fdl/structure.ts';
import { type Dialogue, TWO_GIGA } from './dialogue.ts';
import { askCluster, askNames, type Session } from './session.ts';
import { relativeExtent, sequentialExtent } from './sizing.ts';

const CONTROLS = 'Carriage_Return FORTRAN None Print';
const LARGEST_UNSPANNED = 512;

interface Sizes {
  readonly mean: number;
  readonly SIZE: number;
  readonly CONTROL_FIELD_SIZE?: number | undefined;
}

function askCapacity(dialogue: Dialogue): Promise<number> {
  const help = ['How many records the file will hold; 0 if that is not known.'];
  return dialogue.number('File Capacity in Records', [0, TWO_GIGA], undefined, { help });
}

function hasOneSize(format: string): boolean {
  return format === 'FIXED' || format === 'UNDEFINED';
}

async function askSizes(dialogue: Dialogue, format: string, largest: number, needsMaximum: boolean): Promise<Sizes> {
  if (hasOneSize(format)) {
    const SIZE = await dialogue.number('Record Size', [1, largest]);
    return { mean: SIZE, SIZE };
  }
  const isVfc = format === 'VFC';
  const mean = await dialogue.number(`Mean Record Size${isVfc ? ' w/fix' : ''}`, [1, largest]);
  const CONTROL_FIELD_SIZE = isVfc
    ? await dialogue.number('Control Field Size', [1, Math.min(mean, 255)], 2)
    : undefined;
  const range = [mean, Math.max(mean, largest - (CONTROL_FIELD_SIZE ?? 0))] as const;
  const SIZE = await dialogue.number('Maximum Record Size', range, needsMaximum ? undefined : 0, {
    allowsZero: !needsMaximum,
  });
  return { mean, SIZE, CONTROL_FIELD_SIZE };
}

export async function sequentialScript(session: Session): Promise<Definition> {
  const { dialogue } = session;
  const records = await askCapacity(dialogue);
  const formats = 'Fixed Stream Stream_CR Stream_LF Undefined Variable VFC';
  const FORMAT = await dialogue.keyword('Record Format', formats, 'Var');
  const BLOCK_SPAN = await dialogue.yesNo('Records can span disk blocks', true);
  const overhead = hasOneSize(FORMAT) ? 0 : 2;
  const largest = BLOCK_SPAN ? LARGEST_RECORD.SEQ : LARGEST_UNSPANNED - overhead;
  const { mean, ...sizes } = await askSizes(dialogue, FORMAT, largest, false);
  const definition = new Definition();
  await askNames(session, definition, CONTROLS);
  const extent = sequentialExtent(records, mean + overhead);
  definition.section('FILE').set({ ...extent, BEST_TRY_CONTIGUOUS: true, ORGANIZATION: 'SEQUENTIAL' });
  definition.section('RECORD').set({ BLOCK_SPAN, FORMAT, ...sizes });
  return definition;
}

export async function relativeScript(session: Session): Promise<Definition> {
  const { dialogue } = session;
  const MAX_RECORD_NUMBER = await askCapacity(dialogue);
  const FORMAT = await dialogue.keyword('Record Format', 'Fixed Variable VFC', 'Var');
  const overhead = hasOneSize(FORMAT) ? 0 : 2;
  const { SIZE, CONTROL_FIELD_SIZE } = await askSizes(dialogue, FORMAT, LARGEST_RECORD.REL - overhead, true);
  const definition = new Definition();
  await askNames(session, definition, CONTROLS);
  const cell = 1 + overhead + SIZE + (CONTROL_FIELD_SIZE ?? 0);
  const extent = relativeExtent(MAX_RECORD_NUMBER, cell, await askCluster(session));
  definition.section('FILE').set({ ...extent, BEST_TRY_CONTIGUOUS: true, MAX_RECORD_NUMBER, ORGANIZATION: 'RELATIVE' });
  definition.section('RECORD').set({ FORMAT, SIZE, CONTROL_FIELD_SIZE });
  return definition;
}
