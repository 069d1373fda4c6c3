import type { Command } from '../../cld/command.ts';
import type { FileEntry } from '../../files/entry.ts';
import { fileCondition } from '../../files/host-errors.ts';
import type { FileName } from '../../files/names/file-name.ts';
import { findSubfolder, makeSubfolder } from '../../files/names/folder.ts';
import { joinPath } from '../../files/names/names.ts';
import { EXECUTE_BITS, modeOfProtection, type ProtectionChange, parseProtection } from '../../files/protection.ts';
import type { Draft } from '../../files/versions/draft.ts';
import type { Numbering } from '../../files/versions/versions.ts';
import { COPY } from '../../generated/messages/copy.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Process } from '../../process/process.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import type { Utility } from '../../process/utility.ts';
import type { Status } from '../../system/condition.ts';
import { type Input, Selection } from '../../utility/selection.ts';
import { countedIn } from './messages.ts';
import { OutputName, Products } from './output-name.ts';
import { type Amount, Source } from './transfer.ts';

export const copy: Utility = (command, process) => new Copy(command, process).run();

/** A new file, and the inputs that have gone into it. */
interface Output {
  readonly name: FileName;
  readonly draft: Draft;
  /** Until it is whole, it has a mode that lets us add to it. */
  readonly finalMode: number;
  readonly parts: { input: Input; amount: Amount }[];
}

class Copy {
  private readonly selection: Selection;
  private readonly outputName: OutputName;
  private readonly protection: ProtectionChange | undefined;
  private readonly concatenates: boolean;
  private readonly products = new Products();
  private output: Output | undefined;
  private newFiles = 0;

  constructor(
    private readonly command: Command,
    private readonly process: Process,
  ) {
    this.outputName = new OutputName(process, command.required('OUTPUT'), COPY.OPENOUT);
    this.concatenates = command.has('CONCATENATE') && !this.outputName.isForEach;
    this.protection = command.has('PROTECTION') ? parseProtection(command.values('PROTECTION')) : undefined;
    this.selection = new Selection(command, process, {
      notFound: COPY.OPENIN,
      skipsDirectories: false,
      accept: (entry) => !this.products.has(entry),
      question: (input) => `COPY ${input} to ${this.output?.name ?? this.outputName.for(input)} ?`,
    });
  }

  async run(): Promise<Status> {
    const { selection } = this;
    try {
      for await (const input of selection) {
        const name = this.output?.name ?? this.outputName.for(input);
        const wasOpen = this.output !== undefined;
        await selection.attempt(COPY.WRITEERR, name, () => this.copyInput(input, name));
        // Half of a concatenation is not to be taken for the whole.
        if (wasOpen && !this.output) break;
        if (!this.concatenates) await this.finishOutput();
      }
      await this.finishOutput();
    } finally {
      this.output?.draft.discard();
    }
    if (this.command.has('LOG') && this.newFiles > 1) selection.report(COPY.NEWFILES.with(this.newFiles));
    return selection.status ?? SS.NORMAL.status;
  }

  private async copyInput(input: Input, name: FileName): Promise<void> {
    const { entry } = input;
    const isPassedOver = input.name.isWild && !entry?.status.isFile();
    if (entry?.isDirectory && name.isOnDisk && /^DIR$/i.test(name.spec.type)) return this.copyDirectory(name);
    if (isPassedOver) return;
    await Source.with(this.process, input, COPY, (source) =>
      this.process.streams.device(name) ? this.copyToDevice(source, name) : this.copyToFile(source, name),
    );
  }

  /** As on VMS, the copy of a directory file is an empty directory. */
  private copyDirectory(name: FileName): void {
    explainFailure(COPY.OPENOUT, name, () => {
      const { folder, hostName } = name.destination();
      const spelling = hostName.slice(0, -'.DIR'.length);
      const isThere = !name.spec.isExact && findSubfolder(folder.path, spelling) !== undefined;
      if (isThere || !makeSubfolder(folder.path, spelling)) return;
      this.products.addFolder(joinPath(folder.path, spelling));
      this.newFiles++;
      if (this.command.has('LOG')) this.selection.report(COPY.CREATED.with(`${name.find()}`));
    });
  }

  private async copyToDevice(source: Source, name: FileName): Promise<void> {
    const output = this.process.streams.openOutput(name, COPY.OPENOUT);
    const { count } = await source.copyRecords(output).finally(() => output.close());
    if (this.command.has('LOG')) this.selection.report(COPY.COPIEDR.with(`${source.input}`, `${name}`, count));
  }

  private async copyToFile(source: Source, name: FileName): Promise<void> {
    const { input } = source;
    this.output ??= this.startOutput(input, name);
    if (!this.output) return;
    const { draft, parts } = this.output;
    try {
      const amount = await (parts.length === 0 ? source.copyTo(draft) : source.appendToDraft(draft));
      parts.push({ input, amount });
    } catch (thrown) {
      draft.discard();
      this.output = undefined;
      throw thrown;
    }
  }

  private startOutput(input: Input, name: FileName): Output | undefined {
    try {
      const numbering = this.numbering(input, name);
      const draft = name.create(numbering);
      if (numbering.supersedes && this.command.has('LOG')) {
        const spec = this.process.files.format({ ...name.spec, version: `${numbering.number}` });
        this.selection.report((this.command.has('OVERLAY') ? COPY.OVERLAY : COPY.REPLACED).with(spec));
      }
      if (input.entry?.status.isFile()) inheritFromInput(this.process, draft, input.entry, this.outputName.keepsName);
      if (this.protection) draft.protect(this.protection);
      const finalMode = draft.mode;
      if (this.concatenates) draft.mode = finalMode | 0o600;
      return { name, draft, finalMode, parts: [] };
    } catch (thrown) {
      this.selection.report(COPY.OPENOUT.with(`${name}`).because(fileCondition(thrown)));
      this.selection.report(COPY.NOTCOPIED.with(`${input}`));
      return undefined;
    }
  }

  /** A file that keeps its name keeps its version too: exactly if the input asked for versions, and else if it can. */
  private numbering({ entry, name: inputName }: Input, name: FileName): Numbering {
    const { command, outputName } = this;
    const keepsVersion = entry && outputName.keepsName && !outputName.given.version;
    const isExact = keepsVersion && /^(\*|[1-9]\d*)$/.test(inputName.spec.version);
    const asked = isExact ? entry.version : name.destination().number;
    const existing = command.has('OVERLAY') || command.has('REPLACE') ? name.first() : undefined;
    const number = asked ?? (command.has('OVERLAY') ? existing?.version : undefined);
    const supersedes = number !== undefined && existing?.versions?.numbered(number) !== undefined;
    return { number, supersedes, atLeast: keepsVersion ? entry.version : undefined };
  }

  private async finishOutput(): Promise<void> {
    const { output, selection } = this;
    if (!output) return;
    await selection.attempt(COPY.OPENOUT, output.name, () => {
      output.draft.mode = output.finalMode;
      const entry = output.draft.commit();
      this.products.add(entry);
      this.newFiles++;
      const isBuried = entry.version !== entry.versions?.list[0]?.number;
      if (isBuried && !this.command.has('REPLACE') && Number(this.outputName.given.version) > 0)
        selection.report(COPY.HIGHVER.with(`${entry}`));
      for (const [index, { input, amount }] of this.command.has('LOG') ? output.parts.entries() : []) {
        const { COPIED, APPENDED } = countedIn(amount.unit, COPY);
        selection.report((index === 0 ? COPIED : APPENDED).with(`${input}`, `${entry}`, amount.count));
      }
    });
    output.draft.discard();
    this.output = undefined;
  }
}

/**
 * A copy has its input's record attributes, and is a program if that is one. A first version has its input's protection
 * if it has its name too, and otherwise no more than the default allows.
 */
export function inheritFromInput({ files }: Process, draft: Draft, input: FileEntry, keepsName: boolean): void {
  const { PRO, ACL, BDT, EDT, CDT, RVN, ...records } = input.attributes;
  const { mode } = input;
  draft.attributes = { ...draft.attributes, ...records };
  if (draft.predecessor) {
    if (mode & EXECUTE_BITS) draft.mode |= (draft.mode & 0o444) >> 2;
  } else if (keepsName) {
    draft.mode = mode & 0o777;
    draft.attributes = { ...draft.attributes, PRO };
  } else {
    draft.mode = (mode | 0o600) & modeOfProtection(files.defaultProtection, true);
  }
}
