/** ANALYZE/RMS_FILE/FDL: the definition of a file that exists. */
import type { FileEntry } from '../../../files/entry.ts';
import { formatOwner } from '../../../process/identity.ts';
import { Definition, type Section, type Value } from '../../../rms/fdl/definition.ts';
import { parseFdl, protectionValue } from '../../../rms/fdl/parser.ts';
import { CARRIAGE_CONTROLS, FORMATS, keywordFor, ORGANIZATIONS } from '../../../rms/fdl/structure.ts';
import { isStringKey, type Key, keySize } from '../../../rms/keyed/keys.ts';
import type { FileStructure } from '../../../rms/keyed/record-file.ts';
import { formatTime, now } from '../../../system/time.ts';
import type { IndexFacts, Survey } from './survey.ts';

export function describe(entry: FileEntry, layout: FileStructure, survey: Survey): Definition {
  const { ORG, RFM, RAT, MRS = 0, BKS, DEQ = 0, MRN, GBC = 0, FSZ } = layout.attributes;
  const definition = new Definition();
  definition.section('IDENT').text =
    `${formatTime(now()).slice(0, -3).padStart(20)}   OpenVMS ANALYZE/RMS_FILE Utility`;
  definition.section('SYSTEM').set({ SOURCE: 'OpenVMS' });
  definition.section('FILE').set({
    ALLOCATION: entry.allocatedBlocks,
    BEST_TRY_CONTIGUOUS: false,
    BUCKET_SIZE: BKS,
    CLUSTER_SIZE: Math.ceil(entry.status.blksize / 512),
    CONTIGUOUS: false,
    EXTENSION: DEQ,
    FILE_MONITORING: false,
    MAX_RECORD_NUMBER: MRN,
    NAME: `${entry}`,
    ORGANIZATION: keywordFor(ORGANIZATIONS, ORG),
    OWNER: formatOwner(entry.status),
    PROTECTION: protectionValue(entry.protection),
    GLOBAL_BUFFER_COUNT: GBC,
    GLBUFF_CNT_V83: 0,
    GLBUFF_FLAGS_V83: 'NONE',
  });
  definition.section('RECORD').set({
    BLOCK_SPAN: true,
    CARRIAGE_CONTROL: keywordFor(CARRIAGE_CONTROLS, RAT),
    CONTROL_FIELD_SIZE: FSZ,
    FORMAT: keywordFor(FORMATS, RFM),
    SIZE: MRS,
  });
  if (ORG === 'IDX') describeIndexes(definition, entry, layout, survey);
  return definition;
}

function describeIndexes(definition: Definition, entry: FileEntry, layout: FileStructure, survey: Survey): void {
  const { BKS, DEQ = 0, NOA, PVN } = layout.attributes;
  const created = parseFdl(layout.fdl.split('\n')).definition;
  for (let number = 0; number < Number(NOA); number++) {
    const area = created.peek('AREA', number);
    definition.section('AREA', number).set({
      ALLOCATION: NOA === 1 ? entry.allocatedBlocks : (area.integer('ALLOCATION') ?? 0),
      BUCKET_SIZE: area.integer('BUCKET_SIZE') || BKS,
      EXTENSION: area.integer('EXTENSION') ?? DEQ,
    });
    definition.section('ANALYSIS_OF_AREA', number).set({ RECLAIMED_SPACE: 0 });
  }
  for (const [number, key] of layout.keys.entries()) {
    definition.section('KEY', number).set(keyValues(key, created.peek('KEY', number), Number(PVN)));
    const facts = survey.indexes[number] as IndexFacts;
    const analysis = definition.section('ANALYSIS_OF_KEY', number);
    if (facts.entries > 0) analysis.set(keyAnalysis(key, number, facts, survey));
    else analysis.text = '! This index is uninitialized - there are no records.';
  }
}

/** With RMS's defaults for what the file's own definition left out. */
function keyValues(key: Key, given: Section, prolog: number): Record<string, Value | undefined> {
  const isPrimary = given.number === 0;
  const compresses = prolog === 3 && isStringKey(key) && keySize(key) >= 6;
  const segments = key.segments.flatMap(([position, length], at) => [
    [`SEG${at}_LENGTH`, length],
    [`SEG${at}_POSITION`, position],
  ]);
  return {
    CHANGES: key.changes,
    DATA_KEY_COMPRESSION: given.flag('DATA_KEY_COMPRESSION') ?? compresses,
    DATA_RECORD_COMPRESSION: isPrimary ? (given.flag('DATA_RECORD_COMPRESSION') ?? prolog === 3) : undefined,
    DATA_AREA: given.integer('DATA_AREA') ?? 0,
    DATA_FILL: given.integer('DATA_FILL') || 100,
    DUPLICATES: key.duplicates,
    INDEX_AREA: given.integer('INDEX_AREA') ?? 0,
    INDEX_COMPRESSION: given.flag('INDEX_COMPRESSION') ?? compresses,
    INDEX_FILL: given.integer('INDEX_FILL') || 100,
    LEVEL1_INDEX_AREA: given.integer('LEVEL1_INDEX_AREA') || (given.integer('INDEX_AREA') ?? 0),
    NAME: given.word('NAME') ?? '',
    NULL_KEY: key.nullByte !== undefined,
    NULL_VALUE: key.nullByte,
    PROLOG: isPrimary ? prolog : undefined,
    ...Object.fromEntries(segments),
    TYPE: key.type,
  };
}

/** What follows from the records themselves. There are no buckets here whose depth and fill could be told. */
function keyAnalysis(key: Key, number: number, facts: IndexFacts, survey: Survey): Record<string, Value | undefined> {
  const size = keySize(key);
  const saving = (after: number, before: number): number => (before > 0 ? Math.trunc(100 - (100 * after) / before) : 0);
  const DATA_KEY_COMPRESSION = isStringKey(key) ? saving(facts.compressedKeyBytes, facts.values * size) : 0;
  if (number > 0) {
    return {
      DATA_KEY_COMPRESSION,
      DATA_RECORD_COUNT: facts.values,
      DUPLICATES_PER_SIDR: Math.floor(facts.entries / facts.values) - 1,
      MEAN_INDEX_LENGTH: size + 2,
    };
  }
  return {
    DATA_KEY_COMPRESSION,
    DATA_RECORD_COMPRESSION: saving(survey.compressedBytes, survey.bytes - survey.records * size),
    DATA_RECORD_COUNT: survey.records,
    MEAN_DATA_LENGTH: Math.round(survey.bytes / survey.records),
    MEAN_INDEX_LENGTH: size + 2,
    LONGEST_RECORD_LENGTH: survey.longest,
  };
}
