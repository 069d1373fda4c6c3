/** The syntax of file specifications: `node::device:[root.][directory]name.type;version`. */
import { statSync } from 'node:fs';
import { RMS } from '../../generated/messages/rms.ts';
import { trim, upcase } from '../../system/bytes.ts';
import { native } from '../../system/host.ts';
import { remembering } from '../../system/lazy.ts';
import { unlessFailing } from '../host-errors.ts';
import { escapeDirectoryName, escapeName, MAXIMUM_VERSION, splitHostName, unescapeName } from './names.ts';

/** The one disk: the host's root. */
export const DISK = 'DKA0';
export const NULL_DEVICE_NAME = 'NLA0';
export const TERMINAL_NAME = 'FTA0';
/** What a name for a pipe translates to. It cannot be opened by this name. */
export const PIPE_DEVICE_NAME = 'MPA0';

export function isMailboxName(device: string): boolean {
  return /^MBA\d+$/.test(device);
}

/** Stands among directory names for any number of levels. */
export const ELLIPSIS = '...';
const PARENT = '-';
const MAXIMUM_LENGTH = 4095;

export interface Directory {
  /** Whether it starts from the default directory, as `[.a]`, `[-]`, `[...]` and `[]` do. */
  readonly relative: boolean;
  /** Escaped names, ELLIPSIS, and a `-` for each step up. */
  readonly names: readonly string[];
}

/** A specification as written: a field is undefined where it was left out. Names are escaped, and have no punctuation. */
export interface FileSpec {
  readonly node?: string | undefined;
  readonly device?: string | undefined;
  readonly root?: Directory | undefined;
  readonly directory?: Directory | undefined;
  readonly name?: string | undefined;
  readonly type?: string | undefined;
  /** Empty after a bare semicolon. */
  readonly version?: string | undefined;
  /** Quoted, or taken from a host name: a new file keeps this case instead of getting lower case. */
  readonly keepsCase?: boolean | undefined;
}

const BRACKETS = String.raw`(?:[[<]((?:\^.|[^\]>[<^])*)[\]>])?`;
const SPEC = new RegExp(
  String.raw`^(?:([\w$.-]+(?:"[^"]*")?)::)?(?:([\w$\x80-\xff-]+):)?${BRACKETS}${BRACKETS}(.*)$`,
  's',
);
const NAME_FIELD = /^(?:\^.|[\w$*%?~\x80-\xff#&@+=(){}'`!,-])*$/s;

/** Most specifications that a procedure makes are a plain name and type, and most others come again and again. */
const PLAIN_FILE = /^([\w$-]+)(?:\.([\w$-]*))?$/;
const parseUnquoted = remembering((text) => parseFields(text, false));
const parseUnquotedDirectory = remembering((text) => parseDirectory(text, false));

/** `hostDefault` gives the folder that a relative host path starts from. */
export function parseSpec(source: string, hostDefault: () => string): FileSpec {
  if (source.length > MAXIMUM_LENGTH) throw RMS.SYN;
  const plain = PLAIN_FILE.exec(source);
  if (plain)
    return {
      node: undefined,
      device: undefined,
      root: undefined,
      directory: undefined,
      name: plain[1],
      type: plain[2],
      version: undefined,
      keepsCase: false,
    };
  const trimmed = trim(source);
  const keepsCase = trimmed.includes('"') && !trimmed.includes('"::');
  const text = keepsCase ? trimmed.replace(/"("?)/g, (_, second, at) => (at > 0 ? second : '')) : trimmed;
  if (text.includes('/') || (keepsCase && /^\.\.?$/.test(text))) return parseHostPath(text, hostDefault);
  return keepsCase ? parseFields(text, true) : parseUnquoted(text);
}

function parseFields(text: string, keepsCase: boolean): FileSpec {
  // RMS drops the blanks in a specification, but within quotes they are meant.
  const [, node, device, first, second, file = ''] =
    SPEC.exec(keepsCase ? text : text.replace(/(\^.)|[ \t]/g, '$1')) ?? [];
  if (/[[\]<>]/.test(file.replace(/\^./g, '')) && !keepsCase) throw RMS.DIR;
  const isRooted = first !== undefined && /(?:^|[^.^]|\^\^)\.$/.test(first);
  if (second !== undefined && !isRooted) throw RMS.DIR;
  const directory = isRooted ? second : first;
  const directoryOf = keepsCase ? (names: string) => parseDirectory(names, true) : parseUnquotedDirectory;
  return {
    node: node && upcase(node),
    device: device && upcase(device),
    root: isRooted ? directoryOf(first.slice(0, -1)) : undefined,
    directory: directory === undefined ? undefined : directoryOf(directory),
    ...parseFile(file, keepsCase),
    keepsCase,
  };
}

/** Splits at each separator that has no caret before it. */
function splitUnescaped(text: string, separator: string): string[] {
  if (!text.includes('^')) return text.split(separator);
  const parts = [''];
  for (const [unit] of text.matchAll(/\^?./gs)) parts.push(unit === separator ? '' : `${parts.pop()}${unit}`);
  return parts;
}

function checkedName(field: string, quoted: boolean, fault = RMS.SYN): string {
  if (!quoted && !NAME_FIELD.test(field)) throw fault;
  if (field.includes('^') && /[\0/]/.test(unescapeName(field))) throw fault;
  // Odd characters are taken bare too, but shown with their escapes.
  return field.replace(/\^.|[^\w$*%?~\x80-\xff-]/gs, (unit) =>
    unit.length > 1 ? unit.replace(' ', '_') : escapeName(unit),
  );
}

function parseDirectory(text: string, quoted: boolean): Directory {
  const relative = text === '' || /^(\.|-+(\.|$))/.test(text);
  const marked = text.replace(/\^.|\.\.\./gs, (unit) => (unit === ELLIPSIS ? '.\0.' : unit));
  const fields = splitUnescaped(marked.replace(/^\./, '').replace(/\0\.$/, '\0'), '.');
  const names = (text === '' ? [] : fields).flatMap((field) => {
    if (field === '\0') return [ELLIPSIS];
    if (/^-+$/.test(field)) return [...field];
    if (/^\.{0,2}$/.test(unescapeName(field))) throw RMS.DIR;
    return field === '000000' ? [] : [checkedName(field, quoted, RMS.DIR)];
  });
  return { relative, names };
}

function parseFile(text: string, quoted: boolean): Pick<FileSpec, 'name' | 'type' | 'version'> {
  const plain = PLAIN_FILE.exec(text);
  if (plain) return { name: plain[1], type: plain[2], version: undefined };
  const [stem = '', afterSemicolon, extra] = splitUnescaped(text, ';');
  if (extra !== undefined) throw RMS.SYN;
  const fields = splitUnescaped(stem, '.');
  const hasDottedVersion =
    afterSemicolon === undefined && fields.length > 2 && /^(-?\d{0,5}|\*)$/.test(fields.at(-1) ?? '');
  const version = hasDottedVersion ? fields.pop() : afterSemicolon;
  if (version !== undefined && !/^(-?\d*|\*)$/.test(version)) throw RMS.SYN;
  if (version === '-' || Math.abs(Number(version)) > MAXIMUM_VERSION) throw RMS.VER;
  const checked = fields.map((field) => checkedName(field, quoted));
  const type = checked.length > 1 ? checked.pop() : undefined;
  return { name: checked.join('^.') || undefined, type, version };
}

/** A path that names a folder gives a directory. In a file's name `*` is still a wildcard, and `;3` a version. */
function parseHostPath(text: string, hostDefault: () => string): FileSpec {
  if (text === '/dev/null') return { device: NULL_DEVICE_NAME };
  if (text === '/dev/tty') return { device: TERMINAL_NAME };
  const path = text.startsWith('/') ? text : `${hostDefault()}/${text}`;
  const isFolder = /\/\.{0,2}$/.test(path) || unlessFailing(() => statSync(native(path)).isDirectory());
  const slash = isFolder ? path.length : path.lastIndexOf('/');
  const folder = { device: DISK, directory: hostDirectory(path.slice(0, slash)), keepsCase: true };
  if (isFolder) return folder;
  const [, stem = '', version] = /^(.*?)(?:;(-?\d{0,5}|\*))?$/s.exec(path.slice(slash + 1)) ?? [];
  const [name, type] = splitHostName(stem).map((field) => field.split('*').map(escapeName).join('*'));
  return { ...folder, name, type: name === '*' && !type ? '*' : type, version };
}

export function hostDirectory(path: string): Directory {
  const names: string[] = [];
  for (const name of path.split('/')) {
    if (name === '..') names.pop();
    else if (name !== '' && name !== '.') names.push(escapeDirectoryName(name));
  }
  return { relative: false, names };
}

/** The names of a directory from the top, with its steps up taken. */
export function absoluteNames(directory: Directory, start: readonly string[]): string[] {
  const names = directory.relative ? [...start] : [];
  for (const name of directory.names) {
    if (name !== PARENT) names.push(name);
    else if (names.pop() === undefined) throw RMS.DIR;
  }
  return names;
}

/** `[A.B]`, or as a root `[A.B.]`. */
export function formatDirectory(names: readonly string[], asRoot = false): string {
  const text = names.map((name, index) => {
    const isJoined = name === ELLIPSIS || names[index - 1] === ELLIPSIS;
    return isJoined || index === 0 ? name : `.${name}`;
  });
  return `[${names.length === 0 || names[0] === ELLIPSIS ? '000000' : ''}${text.join('')}${asRoot ? '.' : ''}]`;
}
