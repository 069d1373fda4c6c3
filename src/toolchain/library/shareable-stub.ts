/** A shareable image library holds no images, only a stub of each: an object module with its name and universal symbols. */
import { TOOL } from '../../generated/messages/tool.ts';
import { ABSOLUTE, FileType, SymbolType } from '../../image/elf/format.ts';
import { describeFile } from '../../image/elf/identify.ts';
import { Elf } from '../../image/elf/reader.ts';
import { makeObject } from '../../image/elf/writer.ts';
import { headerIn } from '../../image/header.ts';
import { headerSection } from '../../image/module.ts';

export function shareableStub(bytes: Buffer, name: string): Buffer {
  const elf = new Elf(bytes);
  if (elf.type !== FileType.SHARED) throw TOOL.CONTENT.with(describeFile(bytes));
  const header = headerIn(elf);
  const hidden = new Set(header?.privateSymbols);
  const symbols = elf
    .exports()
    .filter((symbol) => !hidden.has(symbol.name))
    .map((symbol) => ({ name: symbol.name, type: SymbolType.NONE, section: ABSOLUTE, value: 0n }));
  const facts = { name, ident: header?.ident ?? '', keepsCase: header?.keepsCase ?? true, isShareableStub: true };
  return makeObject(elf.target, [headerSection(facts)], symbols);
}
