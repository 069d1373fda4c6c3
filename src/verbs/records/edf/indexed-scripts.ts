/** The scripts for indexed files. Each works on a copy of the definition, so that Ctrl/Z leaves it as it was. */
import { HIGHEST_NUMBER } from '../../../rms/fdl/attributes.ts';
import { Definition, Section } from '../../../rms/fdl/definition.ts';
import { fdlName, readFdl } from '../read-fdl.ts';
import { TO_MAIN_MENU } from './dialogue.ts';
import { type DesignOptions, KeyDesign } from './key-design.ts';
import { FileModel, KeyModel } from './key-model.ts';
import { askAnalysis, askCluster, askNumberOfKeys, GRANULARITIES, keyName, type Session } from './session.ts';
import { addExtents, areaExtent, dataBuckets, type Extent, indexBuckets, prologBlocks } from './sizing.ts';

const AREA_ATTRIBUTES = ['DATA_AREA', 'INDEX_AREA', 'LEVEL1_INDEX_AREA'];

export async function indexedScript(session: Session): Promise<Definition> {
  const definition = new Definition();
  const file = new FileModel(session.dialogue, await askCluster(session));
  const count = await askNumberOfKeys(session);
  for (let number = 0; number < count; number++) {
    await designKey(session, definition, file, number, { isFirst: number === 0, isOptimizing: false });
  }
  return withProlog(definition, file);
}

export async function addKeyScript(session: Session): Promise<Definition> {
  const definition = indexedCopy(session);
  const number = definition.all('KEY').length;
  if (number > HIGHEST_NUMBER) refuse(session, 'A file can have no more than 255 keys.');
  const file = new FileModel(session.dialogue, await askCluster(session)).adopt(definition);
  await designKey(session, definition, file, number, { isFirst: true, isOptimizing: false });
  return definition;
}

export async function touchupScript(session: Session): Promise<Definition> {
  const definition = indexedCopy(session);
  const file = new FileModel(session.dialogue, await askCluster(session)).adopt(definition);
  const number = await session.dialogue.number('Key of Reference', [0, definition.all('KEY').length - 1], 0);
  await announceReplacement(session, number);
  for (const area of ownAreas(definition, number))
    area.set({ ALLOCATION: undefined, BUCKET_SIZE: undefined, EXTENSION: undefined });
  await designKey(session, definition, file, number, { isFirst: true, isOptimizing: false });
  return number === 0 ? withProlog(definition, file) : definition;
}

export async function deleteKeyScript(session: Session): Promise<Definition> {
  const { dialogue } = session;
  const definition = indexedCopy(session);
  const key = definition.all('KEY').at(-1) as Section;
  dialogue.say(`Deleting ${keyName(key.number ?? 0).toUpperCase()} primary section.`);
  await dialogue.pause();
  const unused = ownAreas(definition, key.number ?? 0);
  // Areas are numbered without gaps, so only the last can go.
  for (const area of definition.all('AREA').reverse()) {
    if (!unused.includes(area)) break;
    definition.remove(area);
  }
  definition.remove(key);
  session.definition = definition;
  dialogue.say('End of Delete_Key_Indexed Script.');
  await dialogue.pauseForMenu();
  return definition;
}

export async function optimizeScript(session: Session): Promise<Definition> {
  const definition = indexedCopy(session);
  const analysis = await readAnalysis(session);
  const file = new FileModel(session.dialogue, analysis.peek('FILE').integer('CLUSTER_SIZE') || 3, true).adopt(
    definition,
  );
  const primary = analysis.peek('ANALYSIS_OF_KEY', 0);
  file.initial = primary.integer('DATA_RECORD_COUNT') ?? 0;
  file.meanSize ||= primary.integer('MEAN_DATA_LENGTH') || file.maximumSize || 1;
  definition.remove(...['AREA', 'ANALYSIS_OF_AREA', 'ANALYSIS_OF_KEY'].flatMap((name) => definition.all(name)));
  for (const name of ['ALLOCATION', 'BEST_TRY_CONTIGUOUS', 'BUCKET_SIZE', 'CLUSTER_SIZE', 'EXTENSION']) {
    definition.section('FILE').values.delete(name);
  }
  for (const { number = 0 } of definition.all('KEY')) {
    await announceReplacement(session, number);
    const options = { isFirst: number === 0, isOptimizing: true };
    await designKey(session, definition, file, number, options, analysis.peek('ANALYSIS_OF_KEY', number));
  }
  return withProlog(definition, file);
}

async function readAnalysis(session: Session): Promise<Definition> {
  const { dialogue, process } = session;
  if (!session.analysis) dialogue.say('An Input Analysis File is necessary for Optimizing Keys.', '');
  const spec = session.analysis ?? (await askAnalysis(session));
  dialogue.say('Parsing Analysis File');
  const reading = spec === undefined ? undefined : await readFdl(process, fdlName(process, spec));
  if (reading?.failure) throw reading.failure;
  if (!reading?.definition.find('ANALYSIS_OF_KEY', 0)) {
    refuse(session, 'The Analysis File must contain ANALYSIS_OF_KEY primary sections.');
  }
  dialogue.say('Analysis Parse Complete', '');
  return reading.definition;
}

/** This is said even under /NOINTERACTIVE. */
function refuse({ process }: Session, reason: string): never {
  process.print(` ${reason} `);
  throw TO_MAIN_MENU;
}

function indexedCopy(session: Session): Definition {
  const { definition } = session;
  if (definition.peek('FILE').word('ORGANIZATION') !== 'INDEXED')
    refuse(session, 'The current file organization is not Indexed.');
  if (!definition.find('KEY', 0)) refuse(session, 'The current definition has no KEY primary sections.');
  return definition.copy();
}

async function announceReplacement({ dialogue }: Session, number: number): Promise<void> {
  dialogue.say(`The Definition of ${keyName(number)} will be replaced.`);
  await dialogue.pause();
}

/** The areas that no other key has a part in. */
function ownAreas(definition: Definition, number: number): Section[] {
  const uses = (key: Section, area: Section): boolean =>
    AREA_ATTRIBUTES.some((name) => (key.integer(name) ?? 0) === area.number);
  const keys = definition.all('KEY');
  return definition.all('AREA').filter((area) => keys.every((key) => uses(key, area) === (key.number === number)));
}

async function designKey(
  session: Session,
  definition: Definition,
  file: FileModel,
  number: number,
  options: DesignOptions,
  analysis = new Section('ANALYSIS_OF_KEY'),
): Promise<void> {
  const key = new KeyModel(session.dialogue, file, definition.section('KEY', number), analysis);
  const bucket = await new KeyDesign(session, definition, key, options).run();
  const [data, index] = areasOf(number, session.granularity);
  key.section.set({ DATA_AREA: data, INDEX_AREA: index, LEVEL1_INDEX_AREA: index });
  // Keys that named no area have been in area 0, with the file's bucket size.
  for (let area = 0; area < data; area++) {
    if (!definition.find('AREA', area))
      definition.section('AREA', area).set({ BUCKET_SIZE: definition.peek('FILE').integer('BUCKET_SIZE') ?? 0 });
  }
  enlarge(definition.section('AREA', data), areaExtent(dataBuckets(key.design, bucket), bucket, file.cluster), bucket);
  enlarge(
    definition.section('AREA', index),
    areaExtent(indexBuckets(key.design, bucket), bucket, file.cluster),
    bucket,
  );
  if (number > 0 && options.isFirst) return;
  const flags = definition.peek('FILE').word('GLBUFF_FLAGS_V83') ?? 'NONE';
  definition.section('FILE').set({ ORGANIZATION: 'INDEXED', GLBUFF_FLAGS_V83: flags });
  definition.section('RECORD').set({ FORMAT: file.isFixed ? 'FIXED' : 'VARIABLE', SIZE: file.maximumSize });
}

/** The primary key's data and index, and then the alternates' data and index, have an area each for as far as they go. */
function areasOf(key: number, granularity: string): [data: number, index: number] {
  const last = granularity === 'DOUBLE' ? HIGHEST_NUMBER : GRANULARITIES.indexOf(granularity);
  const first = 2 * (granularity === 'DOUBLE' ? key : Math.min(key, 1));
  return [Math.min(first, last), Math.min(first + 1, last)];
}

function enlarge(area: Section, extent: Extent, bucket = 0): void {
  const before = { ALLOCATION: area.integer('ALLOCATION') ?? 0, EXTENSION: area.integer('EXTENSION') ?? 0 };
  const BUCKET_SIZE = Math.max(bucket, area.integer('BUCKET_SIZE') ?? 0);
  area.set({ ...addExtents(before, extent), BEST_TRY_CONTIGUOUS: true, BUCKET_SIZE });
}

function withProlog(definition: Definition, { cluster }: FileModel): Definition {
  const ALLOCATION = prologBlocks(definition.all('KEY').length, definition.all('AREA').length, cluster);
  enlarge(definition.section('AREA', 0), { ALLOCATION, EXTENSION: 0 });
  return definition;
}
