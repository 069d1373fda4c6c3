/** How SEARCH shows a record: /FORMAT and /HIGHLIGHT. */
import type { Command } from '../../cld/command.ts';
import { restoreLineFeeds } from '../../rms/blocks.ts';
import type { Matcher } from './matcher.ts';

const LOW_CONTROLS =
  'NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US';
const HIGH_CONTROLS =
  'DEL X80 X81 X82 X83 IND NEL SSA ESA HTS HTJ VTS PLD PLU RI SS2 SS3 ' +
  'DCS PU1 PU2 STS CCH MW SPA EPA X98 X99 X9A CSI ST OSC PM APC';
const MNEMONICS = `${LOW_CONTROLS} ${HIGH_CONTROLS}`.split(' ');

/** What each format spells out. The usual ones leave 8-bit codes alone, since those may be parts of UTF-8. */
const SPELLED_OUT: Record<string, RegExp> = {
  TEXT: /[\0-\x08\x0e-\x1f\x7f]/g,
  NOFF: /[\0-\x08\f\x0e-\x1f\x7f]/g,
  DUMP: /[\0-\x1f\x7f-\x9f]/g,
  NONULLS: /[\0-\x1f\x7f-\x9f]/g,
};

const RENDITIONS: Record<string, number> = { BOLD: 1, UNDERLINE: 4, BLINK: 5, REVERSE: 7 };

export interface Display {
  plain(record: string): string;
  /** `margin` is what goes before the record on its line. */
  matched(margin: string, record: string): string;
}

export function displayFor(command: Command, matcher: Matcher, isScreen: boolean): Display {
  const format = formatter(command.value('FORMAT') ?? 'TEXT');
  const plain = (record: string): string => format(restoreLineFeeds(record));
  // Saved pages are painted from plain text.
  const highlights = (command.flag('HIGHLIGHT') ?? isScreen) && !(isScreen && command.has('PAGE.SAVE'));
  if (!highlights) return { plain, matched: (margin, record) => margin + plain(record) };
  const parts = (record: string): string[] => matcher.split(record).map(plain);
  if (command.has('HIGHLIGHT.HARDCOPY')) {
    const underlines = command.has('HIGHLIGHT.HARDCOPY.UNDERLINE');
    return { plain, matched: (margin, record) => overprinted(margin, parts(record), underlines) };
  }
  const rendition = command.values('HIGHLIGHT').map((keyword) => RENDITIONS[keyword]);
  const start = `\x1b[${rendition.join(';') || RENDITIONS.BOLD}m`;
  const mark = (part: string, index: number): string => (index % 2 === 1 ? `${start}${part}\x1b[0m` : part);
  return { plain, matched: (margin, record) => margin + parts(record).map(mark).join('') };
}

function formatter(format: string): (text: string) => string {
  const controls = SPELLED_OUT[format];
  if (!controls) return (text) => text;
  const spell = (character: string): string => {
    const code = character.charCodeAt(0);
    return code === 0 && format === 'NONULLS' ? '' : `<${MNEMONICS[code < 32 ? code : code - 127 + 32]}>`;
  };
  return (text) => (text.search(controls) < 0 ? text : text.replace(controls, spell));
}

/** For a printer: the carriage goes back, and strikes the strings again or underlines them. */
function overprinted(margin: string, parts: readonly string[], underlines: boolean): string {
  const line = margin + parts.join('');
  if (parts.length === 1) return line;
  const cover = (text: string, character: string): string => text.replace(/[^\t]/g, character);
  const again = parts.slice(0, -1).map((part, index) => {
    if (index % 2 === 0) return cover(part, ' ');
    return underlines ? cover(part, '_') : part;
  });
  return `${line}\r${cover(margin, ' ')}${again.join('')}`;
}
