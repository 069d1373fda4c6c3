// One line-mode command, and where the next one on its line starts. A fault throws a Complaint with its offset.
//
// A keyword may be cut short; where that is ambiguous the first in its list wins, so S is SUBSTITUTE and SE is SET.

{{
import { UNIT } from '../buffer.ts';
import { LAST_KEYPAD_NUMBER } from '../keys.ts';
import { Complaint } from '../messages.ts';

const words = (list) => list.split(' ');
const pick = (word, names) => names.find((name) => name === word) ?? names.find((name) => name.startsWith(word));

const VERBS = words(
  'CHANGE CLEAR COPY DELETE DEFINE EXIT FIND FILL HELP INSERT INCLUDE MOVE NEXT PRINT QUIT REPLACE RESEQUENCE ' +
    'SUBSTITUTE SET SHOW TYPE TAB WRITE',
);
const RANGE_WORDS = words('ALL AND BEGIN BEFORE BUFFER END FOR LAST ORIGINAL REST SELECT THRU WHOLE');
const QUALIFIERS = words('BRIEF DUPLICATE NOTYPE QUERY SEQUENCE SAVE STAY');
const SWITCHES = words('AUTOREPEAT FNF KEYPAD NUMBERS QUIET REPEAT SUMMARY TRUNCATE VERIFY');
const OPTIONS = [...words('CASE COMMAND CURSOR ENTITY HELP LINES MODE PARAGRAPH PROMPT SCREEN SEARCH TAB TERMINAL TEXT WRAP WORD'), ...SWITCHES];
const SET_OPTIONS = [...OPTIONS, ...[...SWITCHES, 'TAB', 'WRAP'].map((name) => `NO${name}`)];
const SHOW_OPTIONS = [...words('BUFFER FILES KEY VERSION'), ...OPTIONS];

/** The options of SET that take a keyword, and what each keyword sets. */
const CHOICES = {
  CASE: { UPPER: { case: 'Upper' }, LOWER: { case: 'Lower' }, NONE: { case: 'None' } },
  MODE: { LINE: { mode: 'Line' }, CHANGE: { mode: 'Change' } },
  PARAGRAPH: { WPS: { paragraph: 'wps' }, NOWPS: { paragraph: 'nowps' } },
  WORD: { DELIMITER: { wordDelimiter: true }, NODELIMITER: { wordDelimiter: false } },
  SEARCH: {
    GENERAL: { searchCase: 'general' }, EXACT: { searchCase: 'exact' }, WPS: { searchCase: 'wps' },
    CASE: { searchCase: 'case insensitive' }, CI: { searchCase: 'case insensitive' },
    DIACRITICAL: { searchCase: 'diacritical insensitive' }, DI: { searchCase: 'diacritical insensitive' },
    BEGIN: { searchCursor: 'begin' }, END: { searchCursor: 'end' },
    BOUNDED: { searchBounded: true }, UNBOUNDED: { searchBounded: false },
  },
  TERMINAL: {
    VT100: { terminal: 'VT100' }, VT52: { terminal: 'VT52' }, HCPY: { terminal: 'Hardcopy' },
    SCROLL: { scroll: true }, NOSCROLL: { scroll: false }, EDIT: { edit: true }, NOEDIT: { edit: false },
    EIGHTBIT: { eightbit: true }, NOEIGHTBIT: { eightbit: false },
  },
};

/** The options that keep several strings, each under a keyword. */
const STRINGS = {
  ENTITY: { table: 'entities', names: words('WORD SENTENCE PAGE PARAGRAPH') },
  TEXT: { table: 'texts', names: words('END PAGE') },
  PROMPT: { table: 'prompts', names: words('LINE KEYPAD NOKEYPAD HCCHANGE INSERT INSERTN QUERY') },
};

const ALLOWED_QUALIFIERS = {
  COPY: ['QUERY', 'DUPLICATE'], MOVE: ['QUERY'], DELETE: ['QUERY'], EXIT: ['SAVE', 'SEQUENCE'], QUIT: ['SAVE'],
  RESEQUENCE: ['SEQUENCE'], WRITE: ['SEQUENCE'], SUBSTITUTE: ['BRIEF', 'QUERY', 'NOTYPE'], TYPE: ['BRIEF', 'STAY'],
};

const BAD_PARAMETER = 'Invalid parameter for SET or SHOW';
}}

{
// What has been read so far, for the rules that depend on it.
let verb = 'TYPE';
let option;
let delimiter;
const qualifiers = {};

function fail(message, at = offset()) {
  throw new Complaint(message, options.origin + at);
}
}

// The other commands of the line are cut off, not read, or a line of many would take quadratic time.
Line = _ command:Command Qualifiers next:End Cut
  { return { command: { ...command, verb, qualifiers }, next: options.origin + next }; }

Cut = "" { input = input.slice(0, offset()); }

End
  = ";" { return offset() + 1; }
  / ("!" / !.) { return input.length; }
  / . { fail('Unexpected characters after end of command'); }

Command = Verb _ @Arguments / range:Range { return { range, isBare: true }; }

Verb = word:$[a-z]i+ {
  // A slip of one finger must not lose the session.
  verb = (word.length > 1 || !/q/i.test(word)) && pick(word.toUpperCase(), VERBS);
  if (!verb) fail('Unrecognized command');
}

Arguments
  = &{ return verb === 'CHANGE' || verb === 'INSERT' || verb === 'REPLACE'; } range:Range text:(";" @$.*)?
    { return { range, text: text ?? undefined }; }
  / &{ return verb === 'COPY' || verb === 'MOVE'; } Qualifiers range:Range To target:Range { return { range, target }; }
  / &{ return verb === 'CLEAR'; } name:BufferName { return { name }; }
  / &{ return verb === 'DEFINE'; } @Definition
  / &{ return verb === 'EXIT'; } Qualifiers file:File? { return { file: file ?? undefined }; }
  / &{ return verb === 'INCLUDE' || verb === 'PRINT' || verb === 'WRITE'; } Qualifiers file:RequiredFile Qualifiers range:Range
    { return { file, range }; }
  / &{ return verb === 'HELP'; } topic:$.* { return { topic }; }
  / &{ return verb === 'QUIT'; } { return {}; }
  / &{ return verb === 'SET'; } @Setting
  / &{ return verb === 'SHOW'; } @Showing
  / &{ return verb === 'NEXT'; } @Next
  / &{ return verb === 'SUBSTITUTE'; } word:$[a-z]i+ &{ return 'NEXT'.startsWith(word.toUpperCase()); } _ @Next
  / &{ return verb === 'SUBSTITUTE'; } strings:Strings Qualifiers range:Range { return { ...strings, range }; }
  / &{ return verb === 'TAB'; } Adjust sign:[+-]? _ levels:Integer range:Range
    { return { levels: sign === '-' ? -levels : levels, range }; }
  / Qualifiers range:Range { return { range }; }

To = "%"? "TO"i ![a-z]i _ / "" { fail("'TO' required"); }

Adjust = word:Letters &{ return 'ADJUST'.startsWith(word); } / "" { fail('Unrecognized command'); }

Next = strings:(![;!] &. @Strings)? { verb = 'NEXT'; return { strings: strings ?? undefined }; }

Strings = Opening find:$(!Delimiter .)* replacement:(Delimiter @$(!Delimiter .)*)? Delimiter? _ {
  if (replacement === null) fail('Invalid string', input.length);
  return { find, replacement };
}

Opening
  = character:[^a-z0-9%_]i { delimiter = character; }
  / "" { fail('String delimiter must be non-alphanumeric'); }

Delimiter = character:. &{ return character === delimiter; }

Qualifiers = ("/" _ Qualifier)*

Qualifier = name:QualifierName values:([:=] _ @LineNumber)* {
  if (name === 'DUPLICATE' && values.length === 0) fail('Numeric value required', location().end.offset);
  const most = { BRIEF: 1, DUPLICATE: 1, SEQUENCE: 2 }[name] ?? 0;
  if (values.length > most) fail('Invalid option for that command');
  qualifiers[name] = name === 'SEQUENCE' ? values : values.map((value) => Math.floor(value / UNIT));
}

QualifierName = word:Letters? {
  // S is whichever of SAVE, SEQUENCE and STAY the command takes.
  const name = word && pick(word, ALLOWED_QUALIFIERS[verb] ?? []);
  return name ?? fail(word && pick(word, QUALIFIERS) ? 'Invalid option for that command' : 'Unrecognized command option');
}

// Ranges

Range = buffer:Buffer? spans:Span|.., "," _ / And| all:(All @RequiredString)?
  { return { buffer: buffer ?? undefined, spans, all: all ?? undefined }; }

Buffer
  = ("=" _ / word:RangeWord &{ return word === 'BUFFER'; }) name:BufferName { return { name }; }
  / word:RangeWord &{ return word === 'LAST'; } { return 'last'; }

Span
  = word:RangeWord &{ return ['BEFORE', 'REST', 'SELECT', 'WHOLE'].includes(word); } { return { kind: word }; }
  / first:Place tail:Tail? { return { kind: 'line', first, ...tail }; }
  / tail:Tail { return { first: { kind: 'current', steps: [] }, ...tail }; }

Tail
  = (":" _ / word:RangeWord &{ return word === 'THRU'; }) last:Place?
    { return { kind: 'thru', last: last ?? { kind: 'current', steps: [] } }; }
  / ("#" _ / word:RangeWord &{ return word === 'FOR'; }) count:Integer { return { kind: 'for', count }; }

Place
  = base:Base steps:Step* { return { ...base, steps }; }
  / steps:Step+ { return { kind: 'current', steps }; }

Base
  = number:LineNumber { return { kind: 'number', number }; }
  / "." _ { return { kind: 'current' }; }
  / text:String { return { kind: 'string', text }; }
  / word:RangeWord &{ return word === 'BEGIN' || word === 'END'; } { return { kind: word }; }
  / word:RangeWord &{ return word === 'ORIGINAL'; } number:Integer { return { kind: 'original', number }; }

Step = sign:[+-] _ by:(Digits / String)? { return { direction: sign === '-' ? -1 : 1, by: by ?? 1 }; }

And = word:RangeWord &{ return word === 'AND'; }

All = word:RangeWord &{ return word === 'ALL'; }

RangeWord = "%"? word:Letters { return pick(word, RANGE_WORDS); }

// DEFINE, SET and SHOW

Definition
  = word:Letters &{ return 'KEY'.startsWith(word); } key:Key As text:RequiredString { return { key, text }; }
  / word:Letters &{ return 'MACRO'.startsWith(word); } name:BufferName { return { name }; }
  / "" { fail('MACRO or KEY required'); }

As = "AS"i _ / "" { fail("'AS' required"); }

Key
  = word:KeyWord &{ return word === 'GOLD'; } key:(PlainKey / GoldCharacter) { return `GOLD ${key}`; }
  / PlainKey
  / "" { fail('That key is not definable'); }

PlainKey
  = word:KeyWord &{ return word === 'CONTROL'; } character:Character &{ return /^[@-_]$/.test(character); }
    { return `CONTROL ${character}`; }
  / word:KeyWord &{ return word === 'FUNCTION'; } number:Digits { return `FUNCTION ${number}`; }
  / word:KeyWord &{ return word === 'DELETE'; } { return word; }
  / number:Digits &{ return number <= LAST_KEYPAD_NUMBER; } { return `${number}`; }

GoldCharacter = character:Character &{ return /^\D$/.test(character); } { return character; }

// A single letter is the key of that letter.
KeyWord = word:Letters { return word.length > 1 && pick(word, words('GOLD CONTROL FUNCTION DELETE')); }

Character = text:(String / @[^ \t] _) { return text.toUpperCase(); }

Setting = SetOption @(
    &{ return option in CHOICES; } changes:Choice { return { changes }; }
  / &{ return option in STRINGS; } name:StringName text:RequiredString { return { table: STRINGS[option].table, name, text }; }
  / &{ return option === 'COMMAND'; } file:RequiredFile { return { commandFile: file }; }
  / &{ return option === 'HELP'; } file:File? { return { changes: { help: file ?? 'SYS$HELP:EDTHELP' } }; }
  / &{ return option === 'CURSOR'; } top:Integer (":" _ / "" { fail("':' required"); }) bottom:Integer
    { return { changes: { cursor: { top, bottom } } }; }
  / &{ return option === 'TAB'; } tabSize:Integer { return { changes: { tabSize, tabLevel: 1 } }; }
  / &{ return option === 'NOTAB'; } { return { changes: { tabSize: undefined } }; }
  / &{ return option === 'NOWRAP'; } { return { changes: { wrap: undefined } }; }
  / &{ return ['LINES', 'SCREEN', 'WRAP'].includes(option); } value:Integer { return { changes: { [option.toLowerCase()]: value } }; }
  / "" { return { changes: { [option.replace(/^NO/, '').toLowerCase()]: !option.startsWith('NO') } }; }
)

SetOption = word:Letters? { option = (word && pick(word, SET_OPTIONS)) ?? fail(BAD_PARAMETER); }

Choice = word:$[a-z0-9]i* _ (insensitive:Letters &{ return option === 'SEARCH' && 'INSENSITIVE'.startsWith(insensitive); })? {
  const name = word && pick(word.toUpperCase(), Object.keys(CHOICES[option]));
  return name ? CHOICES[option][name] : fail('Invalid value in SET command');
}

StringName = word:Letters? {
  const complaint = option === 'ENTITY' ? 'Entity must be WORD, SENTENCE, PARAGRAPH or PAGE' : BAD_PARAMETER;
  return (word && pick(word, STRINGS[option].names)) ?? fail(complaint);
}

Showing = ShowOption @(
    &{ return option === 'KEY'; } key:Key { return { key }; }
  / &{ return option in STRINGS; } name:StringName { return { table: STRINGS[option].table, name }; }
  / "" { return { option }; }
)

ShowOption = word:Letters? { option = (word && pick(word, SHOW_OPTIONS)) ?? fail(BAD_PARAMETER); }

// Words. Each takes the blanks after it.

// A semicolon before a digit starts a version; any other ends the command.
File = @$('"' [^"]* '"' / "^" . / ";" "-"? [0-9] / [^ \t=/;!"])+ _

RequiredFile = File / "" { fail('File specification required'); }

BufferName = name:$([a-z]i [a-z0-9_$]i*) _ { return name.toUpperCase(); } / "" { fail('Invalid buffer name'); }

// The closing quote may be left out at the end of the line.
String = '"' @$[^"]* '"'? _ / "'" @$[^']* "'"? _

RequiredString = String / "" { fail('Quoted string required'); }

LineNumber = whole:$[0-9]+ fraction:("." @$[0-9]*)? _ {
  if (Number(whole) > 2814749767 || fraction?.length > 5) fail('Numeric value illegal');
  return Number(whole) * UNIT + Number((fraction ?? '').padEnd(5, '0'));
}

Digits = digits:$[0-9]+ _ { return Number(digits) <= 2814749767 ? Number(digits) : fail('Numeric value illegal'); }

Integer = Digits / "" { fail('Numeric value required'); }

Letters = word:$[a-z]i+ _ { return word.toUpperCase(); }

_ = [ \t]*
