/** Gathers what a build knows: the command line's macros, the built-in rules, rules files and the description file. */
import type { Command } from '../../cld/command.ts';
import type { FileName } from '../../files/names/file-name.ts';
import { MMS } from '../../generated/messages/mms.ts';
import { runSubprocess } from '../../process/job/subprocess.ts';
import type { Process } from '../../process/process.ts';
import { asCondition } from '../../system/condition.ts';
import { quoted } from '../../system/quoting.ts';
import { NULL_DEVICE } from '../../system/streams.ts';
import { attempt, readText } from '../../utility/whole-files.ts';
import { defineBuiltInRules, defineReservedMacros, type Tool } from './built-in.ts';
import { Description } from './description.ts';
import { Macros } from './macros.ts';
import { type FaultHandler, Reader, type Request } from './reader.ts';

/** What $(MMSQUALIFIERS) hands to a nested MMS. */
const PASSED_ON =
  'ACTION CHECK_STATUS FORCE FROM_SOURCES IGNORE LOG MACRO OVERRIDE RULES_FILE SKIP_INTERMEDIATES VERIFY';

const stopAtFault: FaultHandler = (fault, line, file) => {
  throw fault.cause?.is(MMS.ATLINE) || fault.is(MMS.OPENIN) ? fault : fault.because(MMS.ATLINE.with(line, file));
};

export class Loader {
  readonly description = new Description();
  readonly macros: Macros;
  private readonly reader: Reader;

  constructor(
    private readonly command: Command,
    private readonly process: Process,
    private readonly tool: Tool,
  ) {
    this.macros = new Macros(process, command.has('OVERRIDE'));
    this.reader = new Reader(this.description, this.macros, stopAtFault);
  }

  async load(): Promise<void> {
    const { command, macros, tool } = this;
    for (const definition of command.values('MACRO')) await this.defineFromCommand(definition);
    defineReservedMacros(macros, tool);
    macros.set('MMSQUALIFIERS', this.qualifiers(), 'SPECIAL');
    macros.set('MMSTARGETS', command.values('TARGETS').join(','), 'SPECIAL');
    // MMK adds a rules file to the built-in rules; MMS takes it in their place.
    const rulesFiles = this.rulesFiles();
    if (tool === 'MMK' || (rulesFiles.length === 0 && command.flag('RULES_FILE') !== false)) {
      defineBuiltInRules(this.description, macros, tool);
    }
    for (const spec of rulesFiles) await this.read(this.parse(spec));
    this.description.firstTarget = undefined;
    macros.set('MMSSUFFIXES', this.description.suffixes.join(' '), 'SPECIAL');
    for (const name of this.descriptionFiles()) {
      macros.set('MMSDESCRIPTION_FILE', `${attempt(() => name.first()) ?? name}`, 'SPECIAL');
      await this.read(name);
    }
  }

  private rulesFiles(): string[] {
    const { command, process, tool } = this;
    const ifDefined = (name: string): string[] => (process.logicals.value(name) === undefined ? [] : [name]);
    const given = command.has('RULES_FILE') ? command.values('RULES_FILE') : [];
    if (tool === 'MMK') return [...(command.has('LOCAL_RULES') ? ifDefined('MMK_LOCAL_RULES') : []), ...given];
    return given.length > 0 || command.flag('RULES_FILE') === false ? given : ifDefined('MMS$RULES');
  }

  /** With a target that the built-in rules can make, there need be none. */
  private descriptionFiles(): FileName[] {
    const { command } = this;
    if (command.flag('DESCRIPTION') === false) return [];
    const given = command.values('DESCRIPTION');
    if (given.length > 0) return given.map((spec) => this.parse(spec, 'DESCRIP.MMS'));
    const found = ['DESCRIP.MMS', 'MAKEFILE.']
      .map((spec) => this.parse(spec))
      .find((name) => attempt(() => name.first()));
    if (found) return [found];
    return command.has('TARGETS') ? [] : [this.parse('DESCRIP.MMS')];
  }

  private qualifiers(): string {
    const { command } = this;
    const written = PASSED_ON.split(' ').filter((label) => command.written(label));
    const texts = written.map((label) => {
      if (!command.has(label)) return `/NO${label}`;
      const values = command.values(label).map((value) => (label === 'MACRO' ? quoted(unquoted(value)) : value));
      return values.length > 0 ? `/${label}=(${values.join(',')})` : `/${label}`;
    });
    return texts.join('');
  }

  /** A value of /MACRO is a definition, a file of them, or a name that is to be 1. */
  private async defineFromCommand(value: string): Promise<void> {
    const text = unquoted(value);
    const file = text.includes('=') ? undefined : attempt(() => this.parse(text));
    for (const line of file && attempt(() => file.first()) ? await this.recordsOf(file) : [text]) {
      const [, name, definition = '1'] = /^\s*([^\s=!#]+)\s*(?:=(.*))?$/s.exec(line) ?? [];
      if (name !== undefined) this.macros.set(name, definition.trim(), 'COMMAND LINE');
      else if (!/^\s*([!#]|$)/.test(line)) throw MMS.SYNTAX.with(line);
    }
  }

  private parse(spec: string, defaults = '.MMS'): FileName {
    return this.process.streams.parse(spec, { default: defaults }, MMS.OPENIN);
  }

  private async recordsOf(name: FileName): Promise<string[]> {
    return (await readText(this.process, name, MMS.OPENIN)).split('\n').slice(0, -1);
  }

  private async read(name: FileName): Promise<void> {
    const reading = this.reader.read(await this.recordsOf(name), `${attempt(() => name.first()) ?? name}`);
    for (let next = reading.next(); !next.done; ) {
      next = await this.answer(next.value).then(
        (records) => reading.next(records),
        (thrown) => reading.throw(asCondition(thrown)),
      );
    }
  }

  private async answer(request: Request): Promise<string[]> {
    if ('include' in request) return this.recordsOf(this.parse(request.include));
    let text = '';
    const write = (more: string): void => {
      text += more;
    };
    const output = { ...NULL_DEVICE, write, put: (record: string) => write(`${record}\n`) };
    await runSubprocess(this.process, { command: request.command, input: NULL_DEVICE, output });
    return text.trimEnd().split('\n');
  }
}

function unquoted(text: string): string {
  return /^".*"$/s.test(text) ? text.slice(1, -1).replaceAll('""', '"') : text;
}
