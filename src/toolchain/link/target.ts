/** A link is for the target that its inputs were built for. */
import { LINK } from '../../generated/messages/link.ts';
import { isArchive, targetOf } from '../../image/elf/identify.ts';
import { currentTarget, type Target } from '../../image/target.ts';
import type { Process } from '../../process/process.ts';
import { attempt, readBytes } from '../../utility/whole-files.ts';
import { decodeArchive } from '../library/archive.ts';
import type { Input, LinkRequest } from './request.ts';

/** Any fault in the file is left for the first pass to explain. */
function targetOfInput({ file }: Input): Target | undefined {
  return attempt(() => {
    const bytes = readBytes(file.entry ?? file.name.find());
    const module = isArchive(bytes) ? decodeArchive(bytes).members[0]?.bytes : bytes;
    return module && targetOf(module);
  });
}

export class LinkTarget {
  readonly target: Target;
  /** What decided it. */
  private readonly witness: string = 'DCL$TARGET';

  constructor(process: Process, { inputs }: LinkRequest) {
    for (const input of inputs) {
      const target = targetOfInput(input);
      if (!target) continue;
      this.target = target;
      this.witness = `${input.file.name.find()}`;
      return;
    }
    this.target = currentTarget(process);
  }

  check(target: Target, name: () => string): void {
    if (target !== this.target) throw LINK.MIXTARGET.with(this.witness, this.target.name, name(), target.name);
  }
}
