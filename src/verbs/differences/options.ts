/** DIFFERENCES' qualifiers: what they ask for, and the command that closes each listing to record them. */
import type { Command } from '../../cld/command.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { DIF } from '../../generated/messages/dif.ts';
import { DIFF } from '../../generated/messages/diff.ts';
import type { Process } from '../../process/process.ts';
import { atLeast } from '../../utility/report.ts';
import type { MatchRules } from './comparison.ts';
import { badSegment, DELIMITER_NAMES, delimitersOf } from './text.ts';

export const SIDES = ['master', 'revision'] as const;

export type Side = (typeof SIDES)[number];

export interface ChangeBar {
  character: string;
  /** Undefined leaves it to /NUMBER. */
  numbered: boolean | undefined;
}

export interface Options extends MatchRules {
  ignored: Set<string>;
  headerLength: number;
  delimiters: string[];
  /** Infinite if there is none. */
  maximum: number;
  /** How many matching records follow each section; undefined if that listing is not wanted. */
  merged: number | undefined;
  parallel: number | undefined;
  separated: Side[];
  changeBars: Record<Side, ChangeBar | undefined>;
  modes: string[];
  numbered: boolean;
  width: number | undefined;
}

const MINIMUM_WIDTH = 12;
const MAXIMUM_WIDTH = 65535;

export function readOptions(command: Command, process: Process): Options {
  const number = (path: string, least = 0): number | undefined => atLeast(least, command.integer(path), DIFF);
  // A negative number acts as zero, and is shown as the unsigned longword that it makes.
  const match = command.integer('MATCH') ?? 3;
  const context = (qualifier: 'MERGED' | 'PARALLEL', usual: number): number => {
    const wanted = command.integer(qualifier) ?? usual;
    const message = qualifier === 'MERGED' ? DIF.MRGGTMTCH : DIF.PARGTMTCH;
    if (wanted > match) process.signal(message.with(wanted, match >>> 0, match >>> 0));
    return Math.min(wanted, match);
  };
  const changeBars = { master: changeBarOf(command, 'MASTER_FILE'), revision: changeBarOf(command, 'REVISION_FILE') };
  const hasBars = changeBars.master !== undefined || changeBars.revision !== undefined;
  if (hasBars && command.has('SLP')) throw CLI.CONFLICT.at('SLP');
  const hasOtherListing = hasBars || ['PARALLEL', 'SEPARATED', 'SLP'].some((label) => command.has(label));
  const named = SIDES.filter((side) => command.has(`SEPARATED.${side.toUpperCase()}`));
  const width = number('WIDTH');
  return {
    match: Math.max(match, 0),
    window: number('WINDOW', 1) ?? Number.POSITIVE_INFINITY,
    ignored: new Set([...command.values('IGNORE'), ...(command.has('COMMENT_DELIMITERS') ? ['COMMENTS'] : [])]),
    headerLength: number('IGNORE.HEADER') ?? 0,
    delimiters: delimitersOf(command.values('COMMENT_DELIMITERS')),
    maximum: number('MAXIMUM_DIFFERENCES') || Number.POSITIVE_INFINITY,
    merged: command.has('MERGED') || !hasOtherListing ? context('MERGED', 1) : undefined,
    parallel: command.has('PARALLEL') ? Math.max(context('PARALLEL', 0), 0) : undefined,
    separated: command.has('SEPARATED') && named.length === 0 ? [...SIDES] : named,
    changeBars,
    modes: command.has('MODE') ? command.values('MODE') : ['ASCII'],
    numbered: command.has('NUMBER'),
    width: width === undefined ? width : Math.min(Math.max(width, MINIMUM_WIDTH), MAXIMUM_WIDTH),
  };
}

function changeBarOf(command: Command, parameter: string): ChangeBar | undefined {
  const [item] = command.items(parameter);
  if (!item?.has('CHANGE_BAR')) return undefined;
  const bar: ChangeBar = { character: '!', numbered: undefined };
  for (const value of item.values('CHANGE_BAR')) {
    if (value.length === 1) bar.character = value;
    else if (value !== '' && 'NUMBER'.startsWith(value)) bar.numbered = true;
    else if (value !== '' && 'NONUMBER'.startsWith(value)) bar.numbered = false;
    else throw badSegment(value);
  }
  return bar;
}

const IGNORED_IN_ORDER =
  'SPACING TRAILING_SPACES HEADER FORM_FEEDS CASE EXACT PRETTY COMMENTS BLANK_LINES WHITE_SPACE'.split(' ');

/** The qualifiers in VMS's order, cut into the pieces between which a line may break. */
export function echoQualifiers(command: Command, options: Options, outputName: string): string[] {
  const { ignored, delimiters, merged, parallel, separated, modes, width } = options;
  const keywords = IGNORED_IN_ORDER.filter((keyword) => ignored.has(keyword)).map((keyword) =>
    keyword === 'HEADER' ? `HEADER=${options.headerLength}` : keyword,
  );
  const radixes = ['HEXADECIMAL', 'OCTAL', 'ASCII'].filter((mode) => modes.includes(mode));
  const asGiven = (label: string): string | false =>
    command.has(label) && `/${label}=${(command.integer(label) ?? 0) >>> 0}`;
  return [
    ...list('/IGNORE', keywords),
    ...(delimiters.length > 0 ? list('/COMMENT_DELIMITERS', delimiters.map(delimiterName)) : []),
    width !== undefined && `/WIDTH=${width}`,
    asGiven('MATCH'),
    asGiven('MAXIMUM_DIFFERENCES'),
    merged !== undefined && `/MERGED=${merged >>> 0}`,
    ...(command.has('MODE') ? list('/MODE', radixes) : []),
    command.has('OUTPUT') && `/OUTPUT=${outputName}`,
    parallel !== undefined && `/PARALLEL${parallel > 0 ? `=${parallel}` : ''}`,
    separated.length > 0 && `/SEPARATED${separated.length === 1 ? `=${separated[0]?.toUpperCase()}` : ''}`,
    asGiven('WINDOW'),
    !options.numbered && '/NONUMBER',
  ].filter((piece) => piece !== false);
}

export function echoChangeBar(bar: ChangeBar | undefined): string[] {
  if (!bar) return [];
  const numbering = bar.numbered === undefined ? '' : bar.numbered ? ',NUMBER' : ',NONUMBER';
  return [`/CHANGE_BAR=("${bar.character}"${numbering})`];
}

function list(qualifier: string, values: readonly string[]): string[] {
  if (values.length === 0) return [`${qualifier}=()`];
  return values.map(
    (value, index) => `${index === 0 ? `${qualifier}=(` : ''}${value}${index < values.length - 1 ? ',' : ')'}`,
  );
}

/** VMS has a name for the semicolon, but does not echo it. */
function delimiterName(character: string): string {
  const name = Object.keys(DELIMITER_NAMES).find((each) => DELIMITER_NAMES[each] === character);
  return name === undefined || character === ';' ? `"${character}"` : name;
}
