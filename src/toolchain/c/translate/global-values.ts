/** A globalvalue is a symbol whose address is its value. The module that defines one uses the value itself. */
import { ERROR } from '../../../system/condition.ts';
import type { Declaration } from '../syntax/tree.ts';
import type { Program } from './program.ts';

export class GlobalValues {
  /** What each name stands for, from which token on. */
  private readonly values = new Map<string, { text: string; from: number }>();

  constructor(private readonly program: Program) {}

  get names(): ReadonlySet<string> {
    return new Set(this.values.keys());
  }

  declare(declaration: Declaration): void {
    const { program, values } = this;
    const { specifiers, declarators, end } = declaration;
    const words = program.tokens.slice(specifiers.start, specifiers.end).map(({ text }) => text);
    const type = specifiers.hasType ? words.filter((word) => word !== 'globalvalue' && word !== 'extern') : ['int'];
    const texts: string[] = [];
    for (const declarator of declarators) {
      const name = program.nameOf(declarator);
      const stars = program.shape.slice(declarator.start, declarator.end).replace(/n$/, '');
      if (/[^*]/.test(stars) || words.includes('{')) {
        const text = `The globalvalue "${name}" must be of a named integer, enumeration or pointer type`;
        program.report(program.token(declarator.start).start, ERROR, 'BADGLOBALTYPE', text);
      }
      const cast = `(${type.join(' ')}${stars})`;
      if (declarator.value) {
        const value = program.tokens.slice(declarator.value.start, declarator.value.end);
        const text = `(${cast}(${value.map((token) => values.get(token.text)?.text ?? token.text).join(' ')}))`;
        values.set(name, { text, from: values.get(name)?.from ?? end });
        const definition = `__asm__(".globl \\"${name}\\"; .set \\"${name}\\", %c0" : : "n"(${text}));`;
        program.ending.push(`__attribute__((used)) static void dcl$define_${name}(void) { ${definition} }`);
      } else if (!values.has(name)) {
        values.set(name, { text: `(${cast}(long)dcl$value_${name})`, from: end });
      }
      if (!declarator.value) texts.push(`extern char dcl$value_${name}[] __asm__("${name}");`);
    }
    program.replace(declaration, texts.join(' '));
  }

  /** Once all are declared. */
  replaceUses(): void {
    const { tokens, edits, shape } = this.program;
    if (this.values.size === 0) return;
    for (const [at, token] of tokens.entries()) {
      const value = this.values.get(token.text);
      const isUse = value && at >= value.from && shape[at - 1] !== '.' && edits.textOf(token) === token.text;
      if (isUse) edits.replace(token, value.text);
    }
  }
}
