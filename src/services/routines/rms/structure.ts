/** Between a FAB with its XABs and an FDL definition, which is how the record layer is told what file to make. */
import { RMS } from '../../../generated/messages/rms.ts';
import { MAXIMUM_SEGMENTS } from '../../../rms/fdl/attributes.ts';
import { Definition, type Section } from '../../../rms/fdl/definition.ts';
import {
  CARRIAGE_CONTROLS,
  ORGANIZATIONS as FDL_ORGANIZATIONS,
  FORMATS,
  keyFrom,
  keywordFor,
} from '../../../rms/fdl/structure.ts';
import { type Key, keyEnd, keySize } from '../../../rms/keyed/keys.ts';
import type { FileStructure } from '../../../rms/keyed/record-file.ts';
import { ORGANIZATIONS, RAT, RECORD_FORMATS } from '../../definitions/rms.ts';
import { KEY_FLAGS, KEY_TYPES, XABS } from '../../definitions/xabs.ts';
import type { Block } from './blocks.ts';

export const KEY_NAME_SIZE = 32;

/** By a key's code, as FDL spells its type. */
const TYPE_NAMES = new Map(
  Object.entries(KEY_TYPES).map(([name, code]) => [
    code,
    name
      .replace('STG', 'STRING')
      .replace(/IN(?=\d)/, 'INT')
      .replace('BN', 'BIN')
      .replace('PAC', 'DECIMAL')
      .replace('COL', 'COLLATED'),
  ]),
);

/** For use within `call.reading`. */
export function definitionOf(fab: Block, xabs: readonly Block[]): Definition {
  const definition = new Definition();
  const organization = Object.entries(ORGANIZATIONS).find(([, code]) => code === fab.get('org'))?.[0];
  const format = RECORD_FORMATS[fab.get('rfm')];
  const controls = (['FTN', 'CR', 'PRN'] as const).filter((each) => fab.get('rat') & RAT[each]);
  if (!organization) throw RMS.ORG;
  if (!format) throw RMS.RFM;
  definition.section('FILE').set({
    ORGANIZATION: keywordFor(FDL_ORGANIZATIONS, organization),
    ALLOCATION: fab.get('alq'),
    EXTENSION: fab.get('deq'),
    GLOBAL_BUFFER_COUNT: fab.get('gbc'),
    BUCKET_SIZE: organization === 'SEQ' ? undefined : fab.get('bks'),
    MAX_RECORD_NUMBER: organization === 'REL' ? fab.get('mrn') : undefined,
  });
  definition.section('RECORD').set({
    BLOCK_SPAN: !(fab.get('rat') & RAT.BLK),
    CARRIAGE_CONTROL: keywordFor(CARRIAGE_CONTROLS, controls[0] ?? ''),
    CONTROL_FIELD_SIZE: format === 'VFC' ? fab.get('fsz') || 2 : undefined,
    FORMAT: keywordFor(FORMATS, format),
    SIZE: fab.get('mrs'),
  });
  if (organization !== 'IDX') return definition;
  for (const xab of xabs.filter(({ layout }) => layout === XABS.ALL)) {
    const area = { ALLOCATION: xab.get('alq'), BUCKET_SIZE: xab.get('bkz'), EXTENSION: xab.get('deq') };
    definition.section('AREA', xab.get('aid')).set(area);
  }
  for (const xab of xabs.filter(({ layout }) => layout === XABS.KEY)) {
    if (definition.find('KEY', xab.get('ref'))) throw RMS.REF.with(xab.address);
    describeKey(definition.section('KEY', xab.get('ref')), xab);
  }
  const astray = definition.all('KEY').find(({ number }, place) => number !== place);
  if (astray) throw definition.find('KEY', 0) ? RMS.REF.with(astray.number ?? 0) : RMS.NPK;
  return definition;
}

function describeKey(section: Section, xab: Block): void {
  const flags = xab.get('flg');
  const TYPE = TYPE_NAMES.get(xab.get('dtp'));
  if (!TYPE) throw RMS.DTP.with(xab.get('ref'));
  const name = xab.get('knm') ? xab.call.read(xab.get('knm'), KEY_NAME_SIZE).replace(/\0.*/s, '') : '';
  section.set({
    TYPE,
    NAME: name.replace(/[^ -\xff]/g, ' ').trimEnd() || undefined,
    DUPLICATES: !!(flags & KEY_FLAGS.DUP),
    CHANGES: !!(flags & KEY_FLAGS.CHG),
    NULL_KEY: !!(flags & KEY_FLAGS.NUL),
    NULL_VALUE: flags & KEY_FLAGS.NUL ? xab.get('nul') : undefined,
    DATA_AREA: xab.get('dan'),
    INDEX_AREA: xab.get('ian'),
    LEVEL1_INDEX_AREA: xab.get('lan'),
    PROLOG: section.number === 0 ? xab.get('prolog') || undefined : undefined,
  });
  for (let at = 0; at < MAXIMUM_SEGMENTS && (at === 0 || xab.get(`siz${at}`)); at++) {
    section.set({ [`SEG${at}_LENGTH`]: xab.get(`siz${at}`), [`SEG${at}_POSITION`]: xab.get(`pos${at}`) });
  }
}

/** What a FAB says of a file. */
export function fileFields({ ORG = 'SEQ', RFM, RAT: control, ...rest }: FileStructure['attributes']) {
  return {
    org: ORGANIZATIONS[ORG],
    rfm: Math.max(0, RECORD_FORMATS.indexOf(`${RFM}`)),
    rat: (RAT as Record<string, number>)[`${control}`.toUpperCase()] ?? 0,
    mrs: rest.MRS ?? 0,
    fsz: RFM === 'VFC' ? (rest.FSZ ?? 2) : 0,
    bks: rest.BKS ?? 0,
    mrn: rest.MRN ?? 0,
    deq: rest.DEQ ?? 0,
    gbc: rest.GBC ?? 0,
  };
}

/** What a XABKEY says of a key. */
export function keyFields(section: Section, key: Key = keyFrom(section)): Record<string, number> {
  const flags = [
    key.duplicates && KEY_FLAGS.DUP,
    key.changes && KEY_FLAGS.CHG,
    key.nullByte !== undefined && KEY_FLAGS.NUL,
  ];
  const fields: Record<string, number> = {
    flg: flags.reduce<number>((all, flag) => all | (flag || 0), 0),
    dtp: [...TYPE_NAMES].find(([, name]) => name === key.type)?.[0] ?? 0,
    nul: key.nullByte ?? 0,
    nsg: key.segments.length,
    tks: keySize(key),
    mrl: keyEnd(key),
    dan: section.integer('DATA_AREA') ?? 0,
    ian: section.integer('INDEX_AREA') ?? 0,
    lan: section.integer('LEVEL1_INDEX_AREA') ?? 0,
  };
  for (let at = 0; at < MAXIMUM_SEGMENTS; at++) {
    [fields[`pos${at}`], fields[`siz${at}`]] = key.segments[at] ?? [0, 0];
  }
  return fields;
}
