/** The launch request: finding the program, and telling an image from a procedure. */
import { closeSync, openSync, readSync } from 'node:fs';
import { resolve } from 'node:path';
import * as v from 'valibot';
import type { Interpreter } from '../dcl/interpreter.ts';
import type { FileEntry } from '../files/entry.ts';
import { fileStatus } from '../files/status.ts';
import { CLI } from '../generated/messages/cli.ts';
import { RMS } from '../generated/messages/rms.ts';
import { fromUnicode } from '../system/bytes.ts';
import { native, startFolder } from '../system/host.ts';
import { quoted } from '../system/quoting.ts';
import { ProcedureTarget } from './procedure/procedure-target.ts';
import type { Listener, Target } from './target.ts';

const PROGRAM = 'a launch takes a program, which is a procedure or an image';
const ARGS = 'args is a list of strings';

const LAUNCH = v.object(
  {
    program: v.pipe(v.string(PROGRAM), v.nonEmpty(PROGRAM), v.transform(fromUnicode)),
    args: v.nullish(v.array(v.pipe(v.string(ARGS), v.transform(fromUnicode)), ARGS), []),
    cwd: v.nullish(v.pipe(v.string('cwd is the path of a folder'), v.transform(fromUnicode)), ''),
    stopOnEntry: v.nullish(v.boolean('stopOnEntry is true or false'), false),
  },
  PROGRAM,
);

function isImage({ path, status }: FileEntry): boolean {
  if (!status.isFile()) return false;
  const magic = Buffer.alloc(4);
  const descriptor = openSync(native(path), 'r');
  try {
    readSync(descriptor, magic);
  } finally {
    closeSync(descriptor);
  }
  return magic.toString('latin1') === '\x7fELF';
}

export async function launch(
  interpreter: Interpreter,
  given: unknown,
  listener: Listener,
): Promise<{ target: Target; stopOnEntry: boolean }> {
  const parsed = v.safeParse(LAUNCH, given);
  if (!parsed.success) throw CLI.USAGE.with(parsed.issues[0].message);
  const { program, args, cwd, stopOnEntry } = parsed.output;
  const { process } = interpreter;
  const folder = resolve(startFolder(), cwd);
  if (!fileStatus(folder)?.isDirectory()) throw CLI.OPENIN.with(folder).because(RMS.DNF);
  process.files.setHostDefault(folder);

  // As on the command line, a host file of that very name comes before a VMS specification.
  const path = resolve(folder, program);
  const spec = program.includes('/') || fileStatus(path)?.isFile() ? quoted(path) : program;
  const find = (type: string): FileEntry | undefined => process.files.parse(spec, { default: type }).first();
  const file = find('.COM') ?? find('.EXE');
  if (!file) throw CLI.OPENIN.with(program).because(RMS.FNF);
  if (!isImage(file)) return { target: new ProcedureTarget(interpreter, file, args, listener), stopOnEntry };

  const { ImageTarget } = await import('./image/image-target.ts');
  const target = new ImageTarget(process, listener);
  await target.load(file, args);
  return { target, stopOnEntry };
}
