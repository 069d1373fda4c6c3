/** SET, SHOW and CANCEL of the debugger's plain settings. */

import { DEBUG } from '../../../generated/messages/debug.ts';
import { trim, upcase } from '../../../system/bytes.ts';
import { unquoted } from '../../engine/expressions/syntax.ts';
import { LANGUAGES } from '../../engine/languages/table.ts';
import { refusal } from '../../engine/messages.ts';
import { defaultModes, RADIXES, type Settings } from '../../engine/settings.ts';
import type { Session } from '../session.ts';
import type { CommandSettings } from '../settings.ts';
import type { Handler, Handlers } from './handler.ts';

/** A SHOW that prints what a function of the settings gives. */
const showing =
  (lines: (settings: CommandSettings) => string | string[]): Handler =>
  ({ settings, console }) => {
    console.print(...[lines(settings)].flat());
  };

/** Each keyword of a list, without its NO, and whether it is turned on. */
function switches(keywords: readonly string[]): [string, boolean][] {
  return keywords.map((keyword) => [keyword.replace(/^NO/, ''), !keyword.startsWith('NO')]);
}

const word = (name: string, isOn: boolean): string => `${isOn ? '' : 'no'}${name}`;
const radixName = (radix: number): string =>
  Object.keys(RADIXES)
    .find((name) => RADIXES[name] === radix)
    ?.toLowerCase() ?? 'none';
const radixLines = ({ radix }: Settings): string[] => [
  `input radix : ${radixName(radix.input)}`,
  `output radix: ${radixName(radix.output)}`,
];

function logState({ console, settings }: Session): string {
  return settings.output.LOG ? `logging to ${console.fullLogName}` : `not logging to ${upcase(console.logName)}`;
}

export const SETTINGS: Handlers = {
  'SET ABORT_KEY'({ process: { terminal } }, command) {
    const key = command.value('OPTION.ABORT_KEY') ?? (command.value('TEXT') ?? '').replace(/^=\s*/, '').toUpperCase();
    // The others are Return, Tab and the like, flow control, or DCL's own.
    if (!/^(CTRL_[A-GKLNPRU-X])?$/.test(key)) throw DEBUG.UNREC_KEY.with(key);
    terminal.settings.abortKey = key === '' || key === 'CTRL_C' ? undefined : key;
  },
  'SHOW ABORT_KEY': ({ process, console }) =>
    console.print(`Abort Command Key is ${process.terminal.settings.abortKey ?? 'CTRL_C'}`),

  'SET ATSIGN'({ settings, process }, _, text) {
    settings.atSign = `${process.files.parse(trim(text), { default: 'SYS$DISK:[]DEBUG.COM' })}`;
  },
  'SHOW ATSIGN': showing(({ atSign }) => `Indirect command file default file spec is ${atSign}`),

  'SET EDITOR'({ settings }, command, text) {
    const kind = command.lastOf(['CALLABLE_EDT', 'CALLABLE_TPU']);
    const startsAtLine = command.has('START_POSITION');
    if (!kind && text === '' && command.flag('START_POSITION') === undefined) throw DEBUG.NEEDMORE;
    if (!kind && text === '') settings.editor.startsAtLine = startsAtLine;
    else
      settings.editor = {
        kind: kind ?? 'SPAWNed',
        command: unquoted(trim(text)) || `${kind?.slice(-3)}`,
        startsAtLine,
      };
  },
  'SHOW EDITOR': showing(({ editor: { kind, command, startsAtLine } }) => {
    const line = `"${command}${startsAtLine ? '/START_POSITION=(n,1)' : ''}"`;
    const start = `The editor is ${kind}, with command line`;
    return startsAtLine ? [start, `    ${line}`] : `${start} ${line}`;
  }),

  'SET LANGUAGE'({ settings }, command) {
    const name = command.required('KEYWORDS');
    const language = LANGUAGES.find((each) => each.name === name);
    if (!language) throw refusal(`LANGUAGE ${name}`);
    settings.setLanguage(language);
  },
  'SHOW LANGUAGE': showing(({ language }) => `language: ${language.name}`),

  'SET LOG'({ console, settings, process }, _, text) {
    process.files.parse(trim(text));
    console.logName = trim(text);
    if (settings.output.LOG) console.openLog();
  },
  'SHOW LOG': (session) => session.console.print(logState(session)),

  'SET MARGINS'({ settings }, _, text) {
    const [whole, first, colon, second] = /^(\d{0,5})\s*(:?)\s*(\d{0,5})\s*$/.exec(text) ?? [];
    if (!whole || (second && !colon)) throw DEBUG.SYNTAX.with(text);
    const { margins } = settings;
    const [left, right] = colon ? [Number(first || margins.left), Number(second || margins.right)] : [1, Number(first)];
    if (left < 1 || right < left) throw DEBUG.INVRANGE.with('the margin');
    settings.margins = { left, right };
  },
  'SHOW MARGINS': showing(({ margins }) => `left margin: ${margins.left} , right margin: ${margins.right}`),

  async 'SET MODE'({ settings, screen, console }, command) {
    for (const [mode, isOn] of switches(command.values('KEYWORDS'))) {
      if (mode === 'SCREEN') screen.turn(isOn);
      else if (mode === 'SEPARATE') await console.separate(isOn);
      else if (mode === 'WAIT') settings.waits = isOn;
      else Object.assign(settings.modes, { [mode]: isOn });
    }
  },
  'CANCEL MODE'({ settings, screen }) {
    settings.modes = defaultModes();
    settings.waits = true;
    settings.radix = { ...settings.radix, input: settings.language.radix, output: settings.language.radix };
    screen.turn(false);
  },
  'SHOW MODE'({ settings, console, screen }) {
    const [symbolic, line, ...rest] = Object.entries(settings.modes).map(([name, isOn]) =>
      word(name.toLowerCase(), isOn),
    );
    console.print(
      `modes: ${[symbolic, line, 'd_float', word('screen', screen.isOn), ...rest, ...(settings.waits ? [] : ['nowait']), console.isSeparate ? 'separate window' : 'no separate window'].join(', ')}`,
    );
    console.print(...radixLines(settings));
  },

  'SET OUTPUT'({ settings: { output }, console }, command) {
    const wasLogging = output.LOG;
    Object.assign(output, Object.fromEntries(switches(command.values('KEYWORDS'))));
    if (!output.LOG && !output.SCREEN_LOG) console.closeLog();
    else if (!wasLogging) console.openLog();
  },
  'SHOW OUTPUT'(session) {
    const { output } = session.settings;
    const modes = [
      word('verify', output.VERIFY),
      word('terminal', output.TERMINAL),
      word('screen_log', output.SCREEN_LOG),
    ];
    session.console.print([...modes, logState(session)].join(', '));
  },

  'SET PROMPT'({ settings }, _, text) {
    settings.prompt = unquoted(trim(text)) || 'DBG> ';
  },

  'SET RADIX'({ settings: { radix, language } }, command) {
    const value = RADIXES[command.required('KEYWORDS')] ?? language.radix;
    const given = (['input', 'output', 'override'] as const).filter((name) => command.has(name.toUpperCase()));
    for (const name of given.length > 0 ? given : (['input', 'output'] as const)) radix[name] = value;
  },
  'CANCEL RADIX'({ settings: { radix, language } }, command) {
    Object.assign(radix, command.has('OVERRIDE') ? { override: 0 } : { input: language.radix, output: language.radix });
  },
  'SHOW RADIX'({ settings, console }, command) {
    const lines = command.has('OVERRIDE')
      ? [`output override radix: ${radixName(settings.radix.override)}`]
      : radixLines(settings);
    console.print(...lines);
  },

  'SET SEARCH'({ settings: { search } }, command) {
    for (const keyword of command.values('KEYWORDS')) {
      if (keyword === 'ALL' || keyword === 'NEXT') search.all = keyword === 'ALL';
      else search.identifier = keyword === 'IDENTIFIER';
    }
  },
  'SHOW SEARCH': showing(
    ({ search: { all, identifier } }) =>
      `search settings: search for ${all ? 'all occurrences' : 'next occurrence'}, as ${identifier ? 'an identifier' : 'a string'}`,
  ),

  'SET TERMINAL'({ settings, screen }, command) {
    const page = command.integer('PAGE') ?? screen.size.page;
    const width = command.integer('WIDTH') ?? screen.size.width;
    if (command.has('PAGE') && (page < 18 || page > 100)) throw DEBUG.INVRANGE.with('the page');
    const wrap = command.has('WRAP') ? (command.integer('WRAP') ?? width) : undefined;
    if ([command.integer('WIDTH'), wrap].some((each) => each !== undefined && (each < 20 || each > 255)))
      throw DEBUG.INVRANGE.with('the width');
    settings.wrap = wrap ?? settings.wrap;
    screen.givenSize = { page, width };
  },
  'SHOW TERMINAL'({ settings, screen, console }) {
    const { page, width } = screen.size;
    console.print(`terminal width: ${width}`, `         page:  ${page}`, `         wrap:  ${settings.wrap ?? width}`);
  },
};
