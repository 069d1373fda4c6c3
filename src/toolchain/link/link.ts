/** LINK. */
import { readFileSync } from 'node:fs';
import type { Command, Item } from '../../cld/command.ts';
import type { FileName } from '../../files/names/file-name.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { LINK } from '../../generated/messages/link.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { ABSOLUTE, SymbolType } from '../../image/elf/format.ts';
import { Elf } from '../../image/elf/reader.ts';
import { makeObject, type NewSymbol } from '../../image/elf/writer.ts';
import type { ImageHeader } from '../../image/header.ts';
import { headerSection } from '../../image/module.ts';
import { Scratch } from '../../process/host/scratch.ts';
import { askTool } from '../../process/host/tools.ts';
import type { Process } from '../../process/process.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import type { Utility } from '../../process/utility.ts';
import { upcase } from '../../system/bytes.ts';
import {
  type Condition,
  ERROR,
  INFORMATIONAL,
  type Status,
  SUCCESS,
  severityOf,
  shown,
  worse,
} from '../../system/condition.ts';
import { host } from '../../system/host.ts';
import { now } from '../../system/time.ts';
import { hasWildcard } from '../../system/wildcard.ts';
import { nameOf, outputName, readText, writeOutput } from '../../utility/whole-files.ts';
import { FileList, type ListedFile } from '../file-list.ts';
import { describeImage } from './describe-image.ts';
import { type HostImage, linkOnHost, MANY_MODULES } from './host-link.ts';
import { takeInventory } from './inventory.ts';
import { type Linkage, resolve } from './linkage.ts';
import { loadingOf } from './loading.ts';
import { formatMap } from './map.ts';
import { OptionsFile } from './options.ts';
import { Placement } from './placement.ts';
import { DEFAULT_CLUSTER, kindOf, LinkRequest } from './request.ts';
import { Statistics } from './statistics.ts';
import { writeSystemImage } from './system-image.ts';

const SMALLEST_HOST_PAGE = 12;

export const link: Utility = (command, process) => Scratch.use((scratch) => new Link(command, process, scratch).run());

/**
 * A large link runs hundreds of functions a few thousand times each: often enough for V8 to start optimizing them all,
 * which takes as much processor time as the link, and too seldom for that to pay.
 */
async function withoutOptimizer<Result>(work: () => Promise<Result>): Promise<Result> {
  const v8 = host.getBuiltinModule('node:v8');
  v8.setFlagsFromString('--no-opt');
  try {
    return await work();
  } finally {
    v8.setFlagsFromString('--opt');
  }
}

class Link {
  private readonly request = new LinkRequest();
  private readonly statistics = new Statistics();
  private readonly files: { item: Item; file: ListedFile }[] = [];
  private readonly messages: Condition[] = [];
  private status: Status = SUCCESS;

  constructor(
    private readonly command: Command,
    private readonly process: Process,
    private readonly scratch: Scratch,
  ) {}

  async run(): Promise<Status> {
    await this.readCommand();
    return this.request.inputs.length < MANY_MODULES ? this.link() : withoutOptimizer(() => this.link());
  }

  private async link(): Promise<Status> {
    const { command, process, scratch, statistics } = this;
    const isNamedAsExecutable = command.value('EXECUTABLE') !== undefined && command.value('SHAREABLE') === undefined;
    const imageName = this.output(command.has('SHAREABLE') && !isNamedAsExecutable ? 'SHAREABLE' : 'EXECUTABLE', 'EXE');
    const mapName = this.output('MAP', 'MAP');
    const tableName = this.output('SYMBOL_TABLE', 'STB');
    const debugName = this.output('DSF', 'DSF');
    const pageSize = this.pageSize();
    statistics.mark('Command processing:');

    const linkage = await resolve(command, process, this.request, scratch, this.report);
    if (severityOf(this.status) === ERROR) return process.signal(LINK.NOIMGFIL);
    statistics.mark('Pass 1:');
    if (command.has('SYSTEM')) {
      await writeSystemImage(command, process, linkage, { image: imageName, symbols: debugName }, scratch);
      return shown(this.status);
    }

    const header = describeImage(command, linkage, imageName);
    const keepsDebugData = header.traceback || debugName !== undefined;
    const loading = loadingOf(command, linkage, pageSize);
    const options = { header, loading, pageSize, keepsDebugData, wantsMap: mapName !== undefined };
    const [image, inventory] = await Promise.all([
      linkOnHost(process, linkage, options, scratch),
      Promise.resolve().then(() => (mapName || tableName) && takeInventory(linkage)),
    ]);
    if (debugName) await this.writeDebugFile(debugName, image, header);
    const bytes = readFileSync(image.path);
    const imageFile = imageName && writeOutput(process, imageName, bytes, LINK.OPENOUT, { isProgram: true });
    if (!linkage.isShareable && !linkage.main) this.report(LINK.USRTFR.with(imageFile ?? header.name));
    statistics.mark('Allocation/Relocation and Pass 2:');

    const layout = inventory && new Placement(linkage, inventory, new Elf(bytes), image);
    if (layout && tableName) writeOutput(process, tableName, this.symbolTable(linkage, layout, header), LINK.OPENOUT);
    if (layout && mapName) {
      const { messages } = this;
      const map = await formatMap(process, {
        command,
        linkage,
        layout,
        header,
        imageFile,
        mapFile: `${mapName}`,
        messages,
        statistics,
      });
      writeOutput(process, mapName, map, LINK.OPENOUT);
    }
    return shown(this.status);
  }

  private readonly report = (condition: Condition): void => {
    if (severityOf(condition.status) === INFORMATIONAL && !this.command.has('INFORMATIONALS')) return;
    this.messages.push(condition);
    this.status = worse(this.status, this.process.signal(condition));
  };

  private async readCommand(): Promise<void> {
    const { command, process, request } = this;
    if (command.value('DEBUG') !== undefined) throw CLI.UNSUPQUAL.with('/DEBUG with a debugger module');
    const list = new FileList(process, LINK.OPENIN);
    for (const item of command.items('FILES')) {
      // On the command line /SHAREABLE is about the output.
      const nature = kindOf((qualifier) => qualifier !== 'SHAREABLE' && item.has(qualifier));
      const isOptions = item.has('OPTIONS');
      if (!nature || (isOptions && nature.kind !== 'object')) throw LINK.CONFQUAL.with(upcase(item.text));
      const file = list.add(item.text, isOptions ? '.OPT' : nature.type);
      if (hasWildcard(item.text) && file.name.isWild) throw LINK.OPENIN.with(`${file.name}`).because(RMS.WLD);
      this.files.push({ item, file });
      if (isOptions) {
        const { name } = file;
        const text = await readText(process, name, LINK.OPENIN);
        const shownName = name.isOnDisk ? `${name.find()}` : `${upcase(item.text).replace(/:$/, '')}:.;`;
        new OptionsFile(process, request, shownName).read(text);
      } else {
        const isSearched = item.has('LIBRARY');
        const isSelective = item.has('SELECTIVE_SEARCH');
        request.inputs.push({
          file,
          kind: nature.kind,
          isSearched,
          modules: item.values('INCLUDE'),
          isSelective,
          cluster: DEFAULT_CLUSTER,
        });
      }
    }
  }

  /** An output is named after the input that its qualifier follows, or else the first. */
  private output(label: string, type: string): FileName | undefined {
    if (!this.command.has(label)) return undefined;
    const own = this.files.find(({ item }) => item.isLocal(label));
    const input = [own, ...this.files, ...this.request.inputs].find((each) => each?.file.name.isOnDisk)?.file.name;
    const name = outputName(this.process, this.command.value(label), type, input ? nameOf(input) : {}, LINK.OPENOUT);
    // A missing directory should stop the link before any of its outputs is made.
    if (name.isOnDisk) explainFailure(LINK.OPENOUT, name, () => name.destination());
    return name;
  }

  private pageSize(): number | undefined {
    const power = this.command.integer('BPAGE');
    if (power !== undefined && (power < 9 || power > 16)) throw LINK.BPAGE.with(power);
    return power && 2 ** Math.max(power, SMALLEST_HOST_PAGE);
  }

  private async writeDebugFile(name: FileName, image: HostImage, { traceback }: ImageHeader): Promise<void> {
    const path = this.scratch.path('dsf');
    await askTool(this.process, 'objcopy', ['--only-keep-debug', image.path, path]);
    if (!traceback) await askTool(this.process, 'objcopy', ['--strip-debug', image.path]);
    writeOutput(this.process, name, readFileSync(path), LINK.OPENOUT);
  }

  /** An object module in which each symbol is a constant with its value in the image. */
  private symbolTable(
    { isShareable, request, target }: Linkage,
    layout: Placement,
    { name, ident, privateSymbols }: ImageHeader,
  ): Buffer {
    const hidden = new Set(this.command.has('GST') ? privateSymbols?.map(upcase) : []);
    const listed = layout.symbols.filter((symbol) =>
      isShareable && !request.tablesGlobals
        ? symbol.flags.includes('U') && !hidden.has(upcase(symbol.name))
        : !symbol.isSystem && !/[X*]/.test(symbol.flags),
    );
    const symbols = listed.map(
      (symbol): NewSymbol => ({ name: symbol.name, type: SymbolType.NONE, section: ABSOLUTE, value: symbol.value }),
    );
    return makeObject(target, [headerSection({ name, ident, created: now() })], symbols);
  }
}
