/** Takes off what surrounds a file's lines, so that the buffer sees a plain stream, and puts it back. */
import { isUtf8 } from 'node:buffer';
import { detectFormat, encodeText, PLAIN_TEXT, splitVariable, type TextFormat } from '../rms/encoding.ts';
import { CRLF, DECLARED, type Form, LATIN1, MULTINATIONAL } from './lines.ts';

export type CharacterSet = 'DEC_MCS' | 'ISO_LATIN1';

export interface FileFormat {
  readonly encoding: TextFormat['encoding'];
  /** The byte-order mark. */
  readonly mark: Buffer;
  /** Lines end in a carriage return alone. */
  readonly returnsOnly: boolean;
  /** The form of new lines. */
  readonly form: Form;
  /** Matches the line end that the last line was given, if it had none. */
  readonly addedEnd: RegExp | undefined;
  /** How many Ctrl/Z characters end the file. */
  readonly controlZs: number;
}

const HEAD = 65_536;
const CONTROL_Z = 0x1a;

/** The body is UTF-8 or 8-bit text in which every line ends in a line feed. */
export function readFormat(file: Buffer, characterSet?: CharacterSet): { format: FileFormat; body: Buffer } {
  let detected = detectFormat(file.subarray(0, HEAD), file.length <= HEAD);
  let body = toStream(file.subarray(detected.markLength), detected.encoding);
  if (!body) [detected, body] = [PLAIN_TEXT, file];
  const returnsOnly = detected.lineEnd === '\r' && !body.includes(10);
  if (returnsOnly) body = swapLineEnds(body);
  let controlZs = 0;
  while (body[body.length - 1 - controlZs] === CONTROL_Z) controlZs++;
  body = body.subarray(0, body.length - controlZs);

  const ending = detected.lineEnd === '\r\n' ? CRLF : 0;
  let addedEnd: RegExp | undefined;
  if (body.length > 0 && body.at(-1) !== 10) {
    addedEnd = body.at(-1) === 13 ? /(?<=[^\n])\n$/ : /(?<=[^\r\n])\r?\n$/;
    body = Buffer.concat([body, Buffer.from(ending && body.at(-1) !== 13 ? '\r\n' : '\n')]);
  }
  const isUnicode = detected.markLength > 0 || detected.encoding.startsWith('utf-16');
  const declared = characterSet && !isUnicode && (characterSet === 'DEC_MCS' ? MULTINATIONAL : LATIN1) | DECLARED;
  const form = ending | (declared || (isUtf8(body) ? 0 : MULTINATIONAL));
  const mark = Buffer.from(file.subarray(0, detected.markLength));
  return { format: { encoding: detected.encoding, mark, returnsOnly, form, addedEnd, controlZs }, body };
}

/** Undefined if the bytes turn out not to be what their start suggested, or would not come back the same. */
function toStream(bytes: Buffer, encoding: TextFormat['encoding']): Buffer | undefined {
  if (encoding === 'bytes') return bytes;
  if (encoding === 'variable') {
    const { records, used } = splitVariable(bytes, 0, true);
    return used < bytes.length ? undefined : Buffer.from(`${records.join('\n')}\n`, 'latin1');
  }
  if (bytes.length % 2 === 1) return undefined;
  const text = (encoding === 'utf-16be' ? Buffer.from(bytes).swap16() : bytes).toString('utf16le');
  return /\p{Surrogate}/u.test(text) ? undefined : Buffer.from(text, 'utf8');
}

function swapLineEnds(bytes: Buffer): Buffer {
  return Buffer.from(bytes.map((byte) => (byte === 10 || byte === 13 ? 23 - byte : byte)));
}

export function withLineEnd(format: FileFormat, lineEnd: TextFormat['lineEnd']): FileFormat {
  const encoding = format.encoding === 'variable' ? 'bytes' : format.encoding;
  const form = (format.form & ~CRLF) | (lineEnd === '\r\n' ? CRLF : 0);
  return { ...format, encoding, form, returnsOnly: lineEnd === '\r' };
}

/** The file for a body that comes in pieces of whole lines. */
export function writeFormat(format: FileFormat, body: Buffer[]): Buffer[] {
  const { encoding, addedEnd } = format;
  let pieces = body.filter((piece) => piece.length > 0);
  const last = addedEnd && encoding !== 'variable' && pieces.pop();
  if (last) pieces.push(Buffer.from(last.toString('latin1').replace(addedEnd, ''), 'latin1'));
  if (format.controlZs > 0) pieces.push(Buffer.alloc(format.controlZs, CONTROL_Z));
  if (format.returnsOnly) pieces = pieces.map(swapLineEnds);
  if (encoding !== 'bytes')
    pieces = pieces.map((piece) => encodeText(piece.toString('latin1'), { ...PLAIN_TEXT, encoding }));
  return [format.mark, ...pieces];
}
