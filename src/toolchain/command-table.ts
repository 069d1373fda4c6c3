/**
 * SET COMMAND/OBJECT, and the command table that it leaves in an image for CLI$DCL_PARSE. The table is a signature,
 * two longwords that count its routines and its text, an address for each routine, and then the text: JSON with the
 * routines' names and the compiled definitions.
 */

import { readFileSync } from 'node:fs';
import { compileCld } from '../cld/compiler.ts';
import type { Module } from '../cld/definition.ts';
import { CDU } from '../generated/messages/cdu.ts';
import { CLI } from '../generated/messages/cli.ts';
import { SS } from '../generated/messages/ss.ts';
import { Elf } from '../image/elf/reader.ts';
import { changeObject } from '../image/elf/writer.ts';
import { headerSection } from '../image/module.ts';
import { currentTarget } from '../image/target.ts';
import { Scratch } from '../process/host/scratch.ts';
import { askTool } from '../process/host/tools.ts';
import type { Utility } from '../process/utility.ts';
import { upcase } from '../system/bytes.ts';
import { now } from '../system/time.ts';
import { nameOf, outputName, writeOutput } from '../utility/whole-files.ts';
import { readDefinitions } from '../verbs/set-command.ts';

export const SIGNATURE = 'DCL commands 1\0\0';

/** The host's assembler makes the references to the routines. Names have passed the CLD grammar, and hold no quotes. */
function assemblerSource(name: string, module: Module, scratch: Scratch): string {
  const syntaxes = [...Object.values(module.verbs), ...Object.values(module.syntaxes)];
  const routines = [...new Set(syntaxes.flatMap(({ routine }) => routine ?? []))];
  const text = JSON.stringify({ routines, module });
  const lines = [
    '.section .note.GNU-stack,"",%progbits',
    '.data',
    '.balign 8',
    `.globl "${name}"`,
    `"${name}":`,
    `.incbin "${scratch.write('bin', SIGNATURE)}"`,
    `.long ${routines.length}, ${text.length}`,
    ...routines.map((routine) => `.dc.a "${routine}"`),
    `.incbin "${scratch.write('json', text)}"`,
    `.type "${name}", %object`,
    `.size "${name}", . - "${name}"`,
  ];
  return `${lines.join('\n')}\n`;
}

export const setCommandObject: Utility = async (command, process) => {
  const [source, other] = await readDefinitions(command, process);
  if (!source) throw CLI.INSFPRM;
  if (other) throw CDU.ONEFILE;
  const module = compileCld(source.text);
  const name = module.name ?? upcase(source.name.spec.name).replace(/[^\w$]/g, '_');
  const object = await Scratch.use(async (scratch) => {
    const path = scratch.path('o');
    const text = scratch.write('s', assemblerSource(name, module, scratch));
    await askTool(process, 'gcc', [...currentTarget(process).options, '-c', '-o', path, text]);
    const added = headerSection({ name, ident: module.ident ?? '0-0', created: now() });
    return changeObject(new Elf(readFileSync(path)), { added });
  });
  writeOutput(
    process,
    outputName(process, command.value('OBJECT'), 'OBJ', nameOf(source.name), CDU.OPENOUT),
    object,
    CDU.OPENOUT,
  );
  return SS.NORMAL.status;
};
