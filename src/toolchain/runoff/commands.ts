/** The commands that set margins, spacing, pages and flags; and how a command is told by its name. */
import { RUNOFF } from '../../generated/messages/runoff.ts';
import { upcase } from '../../system/bytes.ts';
import type { Document } from './document.ts';
import { widthOf } from './filler.ts';
import { type Cell, FLAGS } from './flags.ts';
import type { Pages } from './pages.ts';
import type { Parameters } from './parameters.ts';
import { STRUCTURE_COMMANDS } from './structure.ts';

const WIDEST = 500;

type Action = (document: Document, parameters: Parameters) => void;

/** By name, with any abbreviations after commas. Each word of a name may also be cut short. */
export type Commands = Record<string, Action>;

/** A command and its negation. */
function pair(name: string, abbreviation: string, set: (document: Document, isOn: boolean) => void): Commands {
  return {
    [`${name},${abbreviation}`]: (document) => set(document, true),
    [`NO ${name},N${abbreviation}`]: (document) => set(document, false),
  };
}

function page(change: (parameters: Parameters, document: Document) => Partial<Pages>): Action {
  return (document, parameters) => void Object.assign(document.pages, change(parameters, document));
}

function margin(side: 'left' | 'right'): Action {
  return (document, parameters) => {
    const { settings, filler, pages } = document;
    const column = parameters.number(settings[side]) ?? (side === 'left' ? 0 : pages.width);
    if (column > WIDEST) throw RUNOFF.INM.with(`${column}`);
    filler.break();
    settings[side] = Math.max(0, column);
  };
}

/** The text follows the command, or else is the next line. */
function placing(place: (document: Document, cells: Cell[], number: number | undefined) => void, base = 0): Action {
  return (document, parameters) => {
    const number = /^\s*[+-]?\d+\s*(;|$)/.test(parameters.rest) ? parameters.number(base) : undefined;
    const text = parameters.text();
    document.filler.break();
    document.isAfterHeader = false;
    if (text === '') document.takeLine = (cells) => place(document, cells, number);
    else place(document, document.flags.cellsOf(text), number);
  };
}

function setParagraph({ paragraph }: Document, parameters: Parameters): void {
  for (const name of ['indent', 'skip', 'test'] as const) paragraph[name] = parameters.number() ?? paragraph[name];
}

function figure(document: Document, parameters: Parameters): void {
  const lines = parameters.number() ?? 1;
  document.test(lines);
  for (let left = lines; left > 0; left--) document.pages.put([]);
}

function flagCommands(): Commands {
  const commands = pair('FLAGS ALL', 'FL', ({ flags }, isOn) => {
    flags.areOn = isOn;
  });
  commands.FLAGS = commands['FLAGS ALL,FL'] as Action;
  commands['NO FLAGS'] = commands['NO FLAGS ALL,NFL'] as Action;
  for (const flag of FLAGS) {
    commands[`FLAGS ${flag}`] = ({ flags }, parameters) => flags.enable(flag, parameters.character());
    commands[`NO FLAGS ${flag}`] = ({ flags }) => void flags.recognized.delete(flag);
  }
  const features = {
    BOLDING: 'BO',
    HYPHENATION: 'HY',
    INDEXING: 'IX',
    OVERSTRIKING: 'OV',
    TOC: 'TC',
    UNDERLINING: 'UN',
  };
  for (const [feature, short] of Object.entries(features)) {
    commands[`ENABLE ${feature},E${short}`] = ({ flags }) => void flags.disabled.delete(feature);
    commands[`DISABLE ${feature},D${short}`] = ({ flags }) => void flags.disabled.add(feature);
  }
  return commands;
}

const LAYOUT_COMMANDS: Commands = {
  'BLANK,B': (document, parameters) => document.skip(parameters.number() ?? 1),
  'SKIP,S': (document, parameters) => document.skip((parameters.number() ?? 1) * document.settings.spacing),
  'BREAK,BR': ({ filler }) => filler.break(),
  'CENTER,CENTRE,C': placing(({ filler }, cells, width) => filler.center(cells, width)),
  'RIGHT,R': placing(({ filler, settings }, cells, inset = 0) =>
    filler.place(cells, settings.right - inset - widthOf(cells)),
  ),
  'INDENT,I,LEFT,L': ({ filler, paragraph }, parameters) => {
    filler.break();
    filler.indent = parameters.number() ?? paragraph.indent;
  },
  'LEFT MARGIN,LM': margin('left'),
  'RIGHT MARGIN,RM': margin('right'),
  'PAGE,PG': ({ filler, pages }) => {
    filler.break();
    pages.end();
  },
  'PARAGRAPH,P': (document, parameters) => {
    setParagraph(document, parameters);
    document.beginParagraph();
  },
  'SET PARAGRAPH,SPR': setParagraph,
  'SPACING,SP': ({ filler, settings }, parameters) => {
    filler.break();
    settings.spacing = Math.min(5, Math.max(1, parameters.number() ?? 1));
  },
  'TEST PAGE,TP': (document, parameters) => document.test(parameters.number() ?? 1),
  'FIGURE,FG,FIGURE DEFERRED,FGD': figure,
  'LITERAL,LT': (document, parameters) => {
    document.test(parameters.number() ?? 0);
    document.isLiteral = true;
  },
  'END LITERAL,EL': (document) => {
    document.isLiteral = false;
  },
  'TAB STOPS,TS': ({ settings }, parameters) => {
    const stops: number[] = [];
    while (/^\s*[\d+,]/.test(parameters.rest)) {
      const before = parameters.rest;
      stops.push(parameters.number(stops.at(-1)) ?? settings.tabStops?.[stops.length] ?? 0);
      if (parameters.rest === before) break;
    }
    settings.tabStops = stops.map((stop) => stop - 1);
  },
  'REPEAT,RPT': ({ filler, flags, settings }, parameters) => {
    const count = Math.min(WIDEST, parameters.number() ?? 1);
    const text = parameters.quoted() ?? '';
    if (settings.fills) filler.add(flags.cellsOf(text.repeat(Math.max(0, count))));
    else for (let left = count; left > 0; left--) filler.add(flags.cellsOf(text));
  },
  'NO SPACE,NSP': ({ filler }) => filler.join(),
  ...pair('FILL', 'F', (document, isOn) => {
    document.filler.break();
    Object.assign(document.settings, { fills: isOn, justifies: isOn && document.wantsJustifying });
  }),
  ...pair('JUSTIFY', 'J', (document, isOn) => {
    document.filler.break();
    document.settings.justifies = isOn;
    document.wantsJustifying = isOn;
  }),
  ...pair('AUTOJUSTIFY', 'AJ', (document, autojustifies) => Object.assign(document, { autojustifies })),
  ...pair('AUTOPARAGRAPH', 'AP', (document, isOn) =>
    Object.assign(document, { automatic: isOn ? 'INDENTED' : undefined }),
  ),
  ...pair('AUTOTABLE', 'AT', (document, isOn) => Object.assign(document, { automatic: isOn ? 'FLUSH' : undefined })),
  ...pair('KEEP', 'K', (document, keepsBlankLines) => Object.assign(document, { keepsBlankLines })),
  ...pair('PERIOD', 'PR', ({ settings }, hasPeriods) => Object.assign(settings, { hasPeriods })),
  ...pair('PAGING', 'PA', ({ pages }, isPaging) => Object.assign(pages, { isPaging })),
  ...pair('DATE', 'D', ({ pages, flags }, isOn) =>
    Object.assign(pages, { date: isOn ? flags.substitutes.get('DATE') : '' }),
  ),
  'PAGE SIZE,PS,PAPER SIZE': (document, parameters) => {
    const { pages } = document;
    pages.length = Math.max(13, parameters.number(pages.length) ?? pages.length);
    pages.width = Math.min(WIDEST, parameters.number(pages.width) ?? pages.width);
    pages.isPaging = true;
  },
  'LAYOUT,LO': page((parameters) => {
    const layout = parameters.number() ?? 0;
    return { layout, foot: layout === 0 ? 0 : Math.min(10, parameters.number() ?? 2) };
  }),
  'TITLE,T': page((parameters, { flags }) => ({ title: flags.cellsOf(parameters.text()) })),
  'SUBTITLE,ST': page((parameters, { flags }) => ({ subtitle: flags.cellsOf(parameters.text()), hasSubtitles: true })),
  'NO SUBTITLE,NST': page(() => ({ hasSubtitles: false })),
  'FIRST TITLE,FT': page(() => ({ hasFirstTitle: true })),
  'HEADERS,HD,HEADERS ON': page(() => ({ hasHeaders: true })),
  'NO HEADERS,NHD': page(() => ({ hasHeaders: false })),
  'HEADERS UPPER,HD UPPER': page(() => ({ word: 'PAGE' })),
  'HEADERS LOWER,HD LOWER': page(() => ({ word: 'page' })),
  'HEADERS MIXED,HD MIXED': page(() => ({ word: 'Page' })),
  'NUMBER PAGE,NMPG,NUMBER,NM': page((parameters, { pages }) => {
    const number = parameters.number(pages.number);
    return { isNumbered: true, ...(pages.isAtTop ? { number: number ?? pages.number } : { nextNumber: number }) };
  }),
  'NO NUMBER,NNM': page(() => ({ isNumbered: false })),
  'DISPLAY NUMBER,DNM': page((parameters) => ({ numberStyle: parameters.word() ?? 'D' })),
  'SAVE,SA': (document) => {
    const { settings, flags, paragraph, automatic, keepsBlankLines, wantsJustifying, filler } = document;
    const kept = structuredClone({ settings, paragraph, recognized: flags.recognized, areOn: flags.areOn });
    document.saved.push(() => {
      filler.break();
      filler.settings = kept.settings;
      Object.assign(paragraph, kept.paragraph);
      Object.assign(flags, { recognized: kept.recognized, areOn: kept.areOn });
      Object.assign(document, { automatic, keepsBlankLines, wantsJustifying });
    });
  },
  'RESTORE,RE': ({ saved }) => {
    const restore = saved.pop();
    if (!restore) throw RUNOFF.NOTOPEN.with('SAVE');
    restore();
  },
  'REQUIRE,REQ': (document, parameters) => {
    document.required = parameters.quoted() ?? parameters.text();
  },
  // Change bars, and the marks of /DEBUG, are never printed.
  'COMMENT,VARIABLE,VR': (_, parameters) => void parameters.text(),
  'BEGIN BAR,BB,END BAR,EB,ENABLE BAR,EBB,DISABLE BAR,DBB,XLOWER,XL,XUPPER,XU': () => {},
};

interface Name {
  readonly pattern: RegExp;
  readonly letters: string;
  readonly action: Action;
}

/** `BLANK` gives `B(?:L(?:A...)?)?`. */
function anyStart(word: string): string {
  return word.length === 1 ? word : `${word.charAt(0)}(?:${anyStart(word.slice(1))})?`;
}

const NAMES = Object.entries({ ...LAYOUT_COMMANDS, ...STRUCTURE_COMMANDS, ...flagCommands() }).flatMap(
  ([names, action]) =>
    names.split(',').map((name): Name => {
      const pattern = new RegExp(`^\\s*${name.split(' ').map(anyStart).join('\\s*')}(?![A-Z])`, 'i');
      return { pattern, letters: name.replaceAll(' ', ''), action };
    }),
);

/** Takes a command's name from the parameters. The longest reading wins, and then one that is spelled out. */
export function takeCommand(parameters: Parameters): Action | undefined {
  let best: { rank: number; name: Name } | undefined;
  for (const name of NAMES) {
    const typed = name.pattern.exec(parameters.rest)?.[0];
    if (typed === undefined) continue;
    const rank = 2 * typed.length + Number(upcase(typed.replace(/\s/g, '')) === name.letters);
    if (!best || rank > best.rank) best = { rank, name };
  }
  if (best) parameters.take(best.name.pattern);
  return best?.name.action;
}
