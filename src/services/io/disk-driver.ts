/** $QIO on the disk: finding a file, its attributes, and its blocks. */
import { closeSync, openSync } from 'node:fs';
import type { FileEntry } from '../../files/entry.ts';
import { SS } from '../../generated/messages/ss.ts';
import { native } from '../../system/host.ts';
import { type Address, bytesOf, type Call, numberAt } from '../call.ts';
import { IO } from '../definitions/devices.ts';
import { ACCESS_CONTROL, FIB } from '../definitions/disks.ts';
import { parseName } from '../routines/files.ts';
import { identifiedFiles, identifiedFolders, identifierOf } from '../routines/rms/names.ts';
import { DONE, type Driver, READS, type Request, type Transfer, WRITES } from './channels.ts';
import { changeAttributes, giveAttributes, readAttributeList } from './file-attributes.ts';
import { FileDriver } from './file-driver.ts';

const IDENTIFIER_SIZE = 6;

/** What P1 to P4 of a file function say: the FIB, the name, and where the name that is found should go. */
class FileQuery {
  private readonly call: Call;
  private readonly address: Address;
  private readonly fib: string;
  private readonly name: string;
  private readonly resultLength: Address;
  private readonly result: { length: number; pointer: Address } | undefined;

  /** For use within `call.reading`. */
  constructor(request: Request) {
    const { call } = request;
    this.call = call;
    this.address = call.descriptor(request.address(1)).pointer;
    this.fib = call.string(request.address(1)).padEnd(FIB.on(call.target).size, '\0');
    this.name = request.address(2) ? call.string(request.address(2)) : '';
    this.resultLength = request.address(3);
    this.result = request.address(4) ? call.descriptor(request.address(4)) : undefined;
  }

  get wantsToWrite(): boolean {
    return (numberAt(this.fib, 0, 4) & ACCESS_CONTROL.WRITE) !== 0;
  }

  /** By its name if the FIB has a directory's identifier, and otherwise by its own. */
  find(): FileEntry {
    const { call, name, result } = this;
    const folder = call.image.state(identifiedFolders).get(this.identifier('did'));
    const isNamed = folder !== undefined && name !== '';
    const spec = isNamed ? name : call.image.state(identifiedFiles).get(this.identifier('fid'));
    const entry = spec && parseName(call, spec, isNamed ? `${folder}/` : undefined).first();
    if (!entry) throw SS.NOSUCHFILE;
    if (!isNamed) return entry;
    const identifier = identifierOf(entry.status);
    call.image.state(identifiedFiles).set(identifier, `${entry}`);
    call.store(this.address + FIB.field(call.target, 'fid').offset, identifier);
    if (result) call.store(result.pointer, entry.fileName.slice(0, result.length));
    if (this.resultLength) call.store(this.resultLength, bytesOf(entry.fileName.length, 2));
    return entry;
  }

  private identifier(field: 'fid' | 'did'): string {
    const { offset } = FIB.field(this.call.target, field);
    return this.fib.slice(offset, offset + IDENTIFIER_SIZE);
  }
}

export class DiskDriver implements Driver {
  private file: FileDriver | undefined;

  get hostFile(): Driver['hostFile'] {
    return this.file?.hostFile;
  }

  prepare(request: Request): Transfer {
    const { call, code } = request;
    if (READS.includes(code) || WRITES.includes(code)) {
      if (!this.file) throw SS.FILNOTACC;
      return this.file.prepare(request);
    }
    if (![IO.ACCESS, IO.MODIFY, IO.DEACCESS].includes(code) || request.has('CREATE')) throw SS.ILLIOFUNC;
    const items = readAttributeList(call, request.address(5));
    const query = code === IO.DEACCESS || !request.address(1) ? undefined : new FileQuery(request);
    const opens = code === IO.ACCESS && request.has('ACCESS');
    if (opens && this.file) throw SS.FILALRACC;
    if (!query && !this.file) throw SS.FILNOTACC;
    return () => {
      const entry = this.file?.entry ?? (query as FileQuery).find();
      if (opens) this.open(entry, !!query?.wantsToWrite);
      if (code === IO.ACCESS) giveAttributes(call, entry, items);
      else changeAttributes(entry, items);
      if (code === IO.DEACCESS) this.close();
      return DONE;
    };
  }

  close(): void {
    this.file?.close();
    this.file = undefined;
  }

  private open(entry: FileEntry, writes: boolean): void {
    const descriptor = openSync(native(writes ? entry.pathForUpdate() : entry.path), writes ? 'r+' : 'r');
    this.file = new FileDriver(entry, descriptor, writes, () => closeSync(descriptor));
  }
}
