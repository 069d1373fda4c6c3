/** From a file's blocks as they lay on VMS to the bytes and attributes of a host file. Text becomes lines. */
import { BLOCK_SIZE } from '../files/entry.ts';
import type { Attributes } from '../files/versions/attributes.ts';
import { END_OF_BLOCK, MAXIMUM_VARIABLE, splitVariable } from '../rms/encoding.ts';
import { borrowBuffer, evenPieces, returnBuffer } from './pieces.ts';
import type { Pieces, RecordAttributes } from './saved-file.ts';

/**
 * `records` gives back each record exactly, even if that keeps a file from being host text. `text` prefers host text:
 * it drops print controls, changes line ends, and lets a line feed within a record begin a new line.
 */
export type Preference = 'records' | 'text';

const LINE_FEED = 10;
const RETURN = 13;
const CONTROL_Z = 26;
const SAMPLE_SIZE = 8192;
const ODD_CONTROLS = /[\0-\x06\x10-\x19\x1c-\x1f]/g;

/** Takes whole records from the front of some bytes, and tells how many bytes those were. */
type Converter = (bytes: Buffer, isLast: boolean) => { used: number; output: Buffer };

export class Unpacking {
  /** Complete only once all the pieces have been taken. */
  attributes: Attributes;
  /** How far the input and the output have come. */
  private read = 0;
  private written = 0;

  constructor(
    private readonly records: RecordAttributes | undefined,
    private readonly preference: Preference,
  ) {
    this.attributes = records ? attributesOf(records) : {};
  }

  async *pieces(blocks: Pieces): AsyncGenerator<Buffer> {
    if (!this.mayChange) return yield* blocks;
    const pending = borrowBuffer();
    let length = 0;
    let convert: Converter | undefined;
    const take = (isLast: boolean): Buffer => {
      convert ??= this.converterFor(pending.subarray(0, length));
      const { used, output } = convert(pending.subarray(0, length), isLast);
      this.written += output.length;
      this.read += used;
      length -= used;
      return output;
    };
    try {
      for await (const piece of evenPieces(blocks)) {
        length += piece.copy(pending, length);
        const end = length;
        yield take(false);
        pending.copyWithin(0, end - length, end);
      }
      if (length > 0) yield take(true);
    } finally {
      returnBuffer(pending);
    }
  }

  private get mayChange(): boolean {
    const { organization, format = 'UDF', carriage } = this.records ?? {};
    if (organization !== 'SEQ' || format === 'UDF' || format === 'STMLF') return false;
    if (format === 'FIX') return carriage !== '' || this.attributes.MRS !== BLOCK_SIZE;
    return format === 'VAR' || format === 'VFC' || this.preference === 'text';
  }

  private converterFor(start: Buffer): Converter {
    const records = this.records as RecordAttributes;
    const sample = start.subarray(0, SAMPLE_SIZE);
    if (records.format === 'FIX') return this.fixedConverter(records, sample);
    if (records.format !== 'VAR' && records.format !== 'VFC')
      return isText(sample.toString('latin1')) ? streamToLines(records.format === 'STMCR') : unchanged;
    const texts = splitVariable(sample, 0, true).records.map((record) => record.slice(records.controlSize));
    const hasLines = texts.length === 0 ? records.carriage !== '' : isText(texts.join(''));
    if (!hasLines) this.attributes = { ...this.attributes, FRAMING: 'COUNTED' };
    return (bytes, isLast) =>
      this.attributes.FRAMING === 'COUNTED' ? unchanged(bytes) : this.variableToLines(bytes, isLast, records);
  }

  private fixedConverter({ spansBlocks }: RecordAttributes, sample: Buffer): Converter {
    const size = this.attributes.MRS ?? 0;
    const stride = size + (size & 1);
    if (size === 0 || size > MAXIMUM_VARIABLE) return unchanged;
    const split = (bytes: Buffer, isLast: boolean): { used: number; texts: string[] } => {
      const texts: string[] = [];
      let used = 0;
      for (;;) {
        const room = BLOCK_SIZE - ((this.read + used) % BLOCK_SIZE);
        const start = !spansBlocks && stride > room && stride <= BLOCK_SIZE ? used + room : used;
        if (start + (isLast ? size : stride) > bytes.length) return { used, texts };
        texts.push(bytes.toString('latin1', start, start + size));
        used = Math.min(start + stride, bytes.length);
      }
    };
    const text = split(sample, true).texts.join('');
    const hasLines = text !== '' && isText(text) && !text.includes('\n');
    if (!hasLines && spansBlocks) return unchanged;
    this.attributes = { ...this.attributes, FRAMING: hasLines ? 'FIXED_LINES' : 'FIXED' };
    const end = hasLines ? '\n' : '\0'.repeat(size & 1);
    return (bytes, isLast) => {
      const { used, texts } = split(bytes, isLast);
      const rest = isLast ? bytes.toString('latin1', used) : '';
      return { used, output: Buffer.from(texts.map((record) => record + end).join('') + rest, 'latin1') };
    };
  }

  /** In place, since a line is shorter than its record. From a record that cannot be a line on, all stay as they are. */
  private variableToLines(bytes: Buffer, isLast: boolean, records: RecordAttributes): ReturnType<Converter> {
    const { controlSize, carriage } = records;
    const prefersText = this.preference === 'text';
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let used = 0;
    let length = 0;
    let isPlain = true;
    let isStuck = false;
    while (used + 2 <= bytes.length) {
      const size = view.getUint16(used, true);
      if (size === END_OF_BLOCK) {
        used = Math.min(used + BLOCK_SIZE - ((this.read + used) % BLOCK_SIZE), bytes.length);
        continue;
      }
      const start = used + 2 + controlSize;
      let end = used + 2 + size;
      isStuck = size > MAXIMUM_VARIABLE || size < controlSize;
      if (isStuck || end + (isLast ? 0 : size & 1) > bytes.length) break;
      const controls = controlsIn(view, start, end);
      isStuck = !prefersText && ((controls & (1 << LINE_FEED)) !== 0 || !hasUsualControl(bytes, used + 2, records));
      if (isStuck) break;
      used = Math.min(end + (size & 1), bytes.length);
      // Without carriage control, a record brings its own line end.
      if (carriage === '' && end > start && bytes[end - 1] === LINE_FEED)
        end -= end - 1 > start && bytes[end - 2] === RETURN ? 2 : 1;
      else if (controls & ((1 << RETURN) | (1 << CONTROL_Z) | 1)) isPlain = false;
      length += moveBytes(view, start, end, length);
      bytes[length++] = LINE_FEED;
    }
    if (!isPlain && !prefersText) this.attributes = { ...this.attributes, FRAMING: 'LINES' };
    if (!isStuck && !(isLast && used < bytes.length)) return { used, output: bytes.subarray(0, length) };
    this.attributes = { ...this.attributes, FRAMING: 'COUNTED', COUNTED_FROM: this.written + length || undefined };
    bytes.copyWithin(length, used);
    return { used: bytes.length, output: bytes.subarray(0, length + bytes.length - used) };
  }
}

function unchanged(bytes: Buffer): ReturnType<Converter> {
  return { used: bytes.length, output: bytes };
}

function streamToLines(endsWithReturn: boolean): Converter {
  return (bytes, isLast) => {
    const used = !isLast && bytes.at(-1) === RETURN ? bytes.length - 1 : bytes.length;
    const text = bytes.toString('latin1', 0, used).replace(endsWithReturn ? /\r\n?/g : /\r\n/g, '\n');
    return { used, output: Buffer.from(text, 'latin1') };
  };
}

function isText(text: string): boolean {
  return (text.match(ODD_CONTROLS)?.length ?? 0) <= text.length / 200;
}

/** A bit for each control character that is there. Four bytes are passed over at once if none is below 32. */
function controlsIn(view: DataView, start: number, end: number): number {
  let controls = 0;
  for (let at = start; at < end; at += 4) {
    const four = at + 4 <= end ? view.getInt32(at, true) : 0;
    if (((four - 0x20202020) & ~four & 0x80808080) === 0) continue;
    for (let each = at; each < at + 4 && each < end; each++) {
      const byte = view.getUint8(each);
      if (byte < 32) controls |= 1 << byte;
    }
  }
  return controls;
}

/** Towards the start. For as little as a line, this is quicker than a call to copyWithin. Gives the count. */
function moveBytes(view: DataView, start: number, end: number, target: number): number {
  const count = end - start;
  let done = 0;
  for (; done + 4 <= count; done += 4) view.setInt32(target + done, view.getInt32(start + done, true), true);
  for (; done < count; done++) view.setUint8(target + done, view.getUint8(start + done));
  return count;
}

/** Whether a VFC record's control field is the one that a line is taken to have. */
function hasUsualControl(bytes: Buffer, start: number, { controlSize, carriage }: RecordAttributes): boolean {
  for (let at = 0; at < controlSize; at++) {
    const usual = carriage === 'PRN' && at < 2 ? [0x01, 0x8d][at] : 0;
    if (bytes[start + at] !== usual) return false;
  }
  return true;
}

/** Nothing for what host text is taken to be anyway. */
function attributesOf(records: RecordAttributes): Attributes {
  const { organization, format, carriage, maximumSize, recordSize } = records;
  const isHostText = organization === 'SEQ' && format === 'STMLF' && carriage === 'CR';
  return {
    ...(!isHostText && { RFM: format, RAT: carriage }),
    ORG: organization === 'SEQ' ? undefined : organization,
    MRS: (format === 'FIX' ? maximumSize || recordSize : maximumSize) || undefined,
    FSZ: records.controlSize || undefined,
    BKS: records.bucketSize || undefined,
    DEQ: records.extension || undefined,
    GBC: records.globalBuffers || undefined,
  };
}
