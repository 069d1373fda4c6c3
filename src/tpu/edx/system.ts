/** EDX's requests about files, logical names and symbols. */
import { closeSync, openSync } from 'node:fs';
import type { FileEntry } from '../../files/entry.ts';
import { claimFile } from '../../files/sharing.ts';
import { EDX } from '../../generated/messages/edx.ts';
import { LIB } from '../../generated/messages/lib.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Process } from '../../process/process.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import { trim, upcase } from '../../system/bytes.ts';
import { native } from '../../system/host.ts';
import { SUPERVISOR } from '../../system/logicals/table.ts';
import { toText } from '../../system/values.ts';
import { decodeText, encodeText } from '../../text/characters.ts';
import { setSymbol, symbolName } from '../../utility/library-symbols.ts';
import { FAILURE, type Report, type Requests, SUCCESS } from './reply.ts';

const REQUEST = {
  LOCK_FILE: 0x10001,
  UNLOCK_FILE: 0x10002,
  SHOW_LOGICAL: 0x10003,
  SHOW_SYMBOL: 0x10004,
  IS_LOCKED: 0x10006,
  SET_DEFAULT: 0x10007,
  DEFINE_LOGICAL: 0x10008,
  SHOW_IDENT: 0x10009,
  DELETE_FILE: 0x1000a,
  SET_SYMBOL: 0x1000b,
};

const IDENT = 'EDX services 1';

/** A locked file is one that this session holds open, and shares with nobody. */
export class FileLocks {
  /** Descriptors, by the files' full specifications. */
  private readonly held = new Map<string, number>();

  has(entry: FileEntry): boolean {
    return this.held.has(`${entry}`);
  }

  take(entry: FileEntry): void {
    if (!entry.status.isFile()) throw RMS.IOP;
    const descriptor = openSync(native(entry.path), 'r');
    try {
      claimFile(descriptor, false, 'NONE');
    } catch (thrown) {
      closeSync(descriptor);
      throw thrown;
    }
    this.held.set(`${entry}`, descriptor);
  }

  /** A newer version may have been written since, so without a version the name is enough. Gives what was unlocked. */
  release(entry: FileEntry, anyVersion: boolean): string | undefined {
    const prefix = `${entry}`.replace(/\d+$/, '');
    const spec = [...this.held.keys()].find((each) => each === `${entry}` || (anyVersion && each.startsWith(prefix)));
    if (spec === undefined) return undefined;
    closeSync(this.held.get(spec) as number);
    this.held.delete(spec);
    return spec;
  }

  releaseAll(): void {
    for (const descriptor of this.held.values()) closeSync(descriptor);
    this.held.clear();
  }
}

export function systemRequests({ files, logicals, symbols }: Process, locks: FileLocks, report: Report): Requests {
  const find = (spec: string): FileEntry =>
    explainFailure(EDX.ERROPEN, encodeText(spec), () => files.parse(encodeText(spec)).find());
  return {
    [REQUEST.LOCK_FILE](spec) {
      const entry = find(spec);
      const wasLocked = locks.has(entry);
      if (!wasLocked) explainFailure(EDX.NOLOCK, `${entry}`, () => locks.take(entry));
      report((wasLocked ? EDX.ALK : EDX.LOCKED).with(`${entry}`));
      return SUCCESS;
    },
    [REQUEST.UNLOCK_FILE](spec) {
      const entry = find(spec);
      const released = locks.release(entry, !spec.includes(';'));
      if (released === undefined) throw EDX.NOTLOCKED.with(`${entry}`);
      report(EDX.UNLOCKED.with(released));
      return SUCCESS;
    },
    [REQUEST.SHOW_LOGICAL](name) {
      const value = logicals.value(encodeText(trim(name)));
      if (value === undefined) throw SS.NOLOGNAM;
      return [SUCCESS, decodeText(value)];
    },
    [REQUEST.SHOW_SYMBOL](name) {
      const value = symbols.get(symbolName(trim(name)));
      if (value === undefined) throw LIB.NOSUCHSYM;
      return [SUCCESS, decodeText(toText(value))];
    },
    [REQUEST.IS_LOCKED](spec) {
      const entry = files.parse(encodeText(spec)).first();
      return entry && locks.has(entry) ? SUCCESS : FAILURE;
    },
    [REQUEST.SET_DEFAULT](spec) {
      files.setDefault(encodeText(spec));
      return [SUCCESS, decodeText(files.defaultText)];
    },
    [REQUEST.DEFINE_LOGICAL](definition) {
      const [, name = '', text = ''] = /^(\S+) +(.+)$/s.exec(trim(encodeText(definition))) ?? [];
      logicals.define({ name: upcase(name), mode: SUPERVISOR, equivalences: [{ text }] });
      return SUCCESS;
    },
    [REQUEST.SHOW_IDENT]: () => [SUCCESS, IDENT],
    [REQUEST.DELETE_FILE](spec) {
      find(spec).delete();
      return SUCCESS;
    },
    [REQUEST.SET_SYMBOL](assignment) {
      const [name = '', value = '', table = '1'] = encodeText(assignment).split('\0');
      setSymbol(symbols, name, value, Number(table));
      return SUCCESS;
    },
  };
}
