/** EDX's reading and writing of a text library's modules, a line to a call. */
import type { FileName } from '../../files/names/file-name.ts';
import { EDX } from '../../generated/messages/edx.ts';
import { RMS } from '../../generated/messages/rms.ts';
import type { Process } from '../../process/process.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import { decodeLibrary, encodeLibrary, isTextLibrary, type TextLibrary } from '../../rms/library.ts';
import { trim, upcase } from '../../system/bytes.ts';
import { now } from '../../system/time.ts';
import { decodeText, encodeText } from '../../text/characters.ts';
import { changeInPlace, readBytes } from '../../utility/whole-files.ts';
import { type Reply, type Report, type Requests, SUCCESS } from './reply.ts';

const REQUEST = {
  OPEN_TO_READ: 0x70001,
  OPEN_TO_WRITE: 0x70002,
  CLOSE: 0x70003,
  READ_LINE: 0x70004,
  WRITE_LINE: 0x70005,
  INSERT_MODULE: 0x70006,
};

const NO_SUCH_MODULE = 2;

interface Opening {
  readonly name: FileName;
  readonly writes: boolean;
  readonly records: string[];
  next: number;
}

function read(name: FileName): TextLibrary {
  return explainFailure(EDX.ERROPEN, name, () => {
    const bytes = readBytes(name.find());
    if (!isTextLibrary(bytes)) throw EDX.NOTTEXTLIB;
    return decodeLibrary(bytes, `${name}`);
  });
}

function insert(name: FileName, module: string, records: readonly string[]): void {
  const withModule = (): Buffer => {
    const library = read(name);
    const others = library.modules.filter((each) => upcase(each.name) !== module);
    return encodeLibrary({
      ...library,
      revised: now(),
      modules: [...others, { name: module, inserted: now(), records }],
    });
  };
  explainFailure(EDX.ERROPEN, name, () => changeInPlace(name.find(), withModule));
}

export function libraryRequests({ streams }: Process, report: Report): Requests {
  let opening: Opening | undefined;
  const current = (writes: boolean): Opening => {
    if (opening?.writes !== writes) throw EDX.SEQUENCE;
    return opening;
  };
  const open = (text: string, writes: boolean): Reply => {
    opening = undefined;
    const [, spec, wanted = ''] = /^(.*[^ ]) +([^ ]+)$/s.exec(trim(encodeText(text))) ?? [];
    if (spec === undefined) throw EDX.NOMODNAM;
    const name = streams.parse(spec, { default: '.TLB' }, EDX.ERROPEN);
    const module = read(name).modules.find((each) => upcase(each.name) === upcase(wanted));
    opening = { name, writes, records: writes ? [] : [...(module?.records ?? [])], next: 0 };
    if (!module && !writes) report(EDX.MODNOTFND.with(upcase(wanted), `${name.find()}`));
    return module ? SUCCESS : NO_SUCH_MODULE;
  };
  return {
    [REQUEST.OPEN_TO_READ]: (text) => open(text, false),
    [REQUEST.OPEN_TO_WRITE]: (text) => open(text, true),
    [REQUEST.CLOSE]() {
      opening = undefined;
      return SUCCESS;
    },
    [REQUEST.READ_LINE]() {
      const reading = current(false);
      const record = reading.records[reading.next++];
      return record === undefined ? RMS.EOF.status : [SUCCESS, decodeText(record)];
    },
    [REQUEST.WRITE_LINE](line) {
      current(true).records.push(...encodeText(line).split('\n'));
      return SUCCESS;
    },
    [REQUEST.INSERT_MODULE](module) {
      const { name, records } = current(true);
      if (trim(module) === '') throw EDX.NOMODNAM;
      insert(name, upcase(trim(encodeText(module))), records.splice(0));
      return SUCCESS;
    },
  };
}
