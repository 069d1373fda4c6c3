/** The command lines that EDX's SORT and DIRECTORY requests take. */
import type { Command } from '../../cld/command.ts';
import { compileCld } from '../../cld/compiler.ts';
import { parseCommandLine } from '../../cld/parser.ts';
import { CommandTable } from '../../cld/table.ts';
import { lazy } from '../../system/lazy.ts';
import { encodeText } from '../../text/characters.ts';

export const KEY_QUALIFIERS = ['KEY', ...[...'123456789'].map((digit) => `KEY${digit}`)];

const DEFINITIONS = `
DEFINE VERB DIRECTORY
    PARAMETER P1, LABEL=FILES, VALUE(TYPE=$FILE)
    QUALIFIER DATE
    QUALIFIER SIZE
DEFINE VERB SORT
    PARAMETER P1, LABEL=DOMAIN, VALUE(TYPE=DOMAINS)
    ${KEY_QUALIFIERS.map((name) => `QUALIFIER ${name}, VALUE(REQUIRED, LIST, TYPE=KEY_FIELDS)`).join('\n')}
    QUALIFIER DESCENDING
    QUALIFIER DUPLICATES
    QUALIFIER EBCDIC
    QUALIFIER MULTINATIONAL
    QUALIFIER REVERSE
    QUALIFIER STABLE
    QUALIFIER START, VALUE(REQUIRED, TYPE=$NUMBER)
    DISALLOW EBCDIC AND MULTINATIONAL
DEFINE TYPE DOMAINS
    KEYWORD BUFFER
    KEYWORD RANGE
    KEYWORD HELP
DEFINE TYPE KEY_FIELDS
    KEYWORD POSITION, VALUE(REQUIRED, TYPE=$NUMBER)
    KEYWORD SIZE, VALUE(REQUIRED, TYPE=$NUMBER)
    KEYWORD ASCENDING
    KEYWORD DESCENDING
    KEYWORD REVERSE
`;

const table = lazy(() => new CommandTable(compileCld(DEFINITIONS)));

export function parseEdxCommand(line: string): Command {
  return parseCommandLine(table(), encodeText(line));
}
