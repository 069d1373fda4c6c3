/**
 * What Tab offers at the prompt. The command so far is followed through the same tables that will parse it, to learn what
 * kind of word is being typed; but nothing here is an error, since the command is not finished.
 */
import { type EntityDefinition, FILE_TYPES, keywordsOf, LINE_TYPES, labelOf, typeOf } from '../../cld/definition.ts';
import { Scanner } from '../../cld/scanner.ts';
import type { Verb } from '../../cld/table.ts';
import type { Process } from '../../process/process.ts';
import { abbreviated } from '../../system/abbreviation.ts';
import { lowercase, upcase } from '../../system/bytes.ts';
import { FILE_DEV } from '../../system/logicals/names.ts';
import { toText } from '../../system/values.ts';
import type { Completions } from '../../terminal/terminal.ts';
import { LEXICALS } from '../lexicals/table.ts';
import { completeFile, completeHostFile } from './file-completion.ts';

/** The end of the line that is to be replaced, and what may replace it. */
interface Offer {
  word: string;
  candidates: string[];
}

/** All up to where the last command of the line starts: a label, THEN or ELSE, or a separator of PIPE. */
const BEFORE_COMMAND = /^(?:.*[\s)](?:THEN|ELSE)\s|\s*PIPE?\s(?:.*\s(?:\|\|?|&&|;|\()\s)?|\s*ELSE\s)?[\s$]*/i;
const MOST_NAMES = 5000;

export function complete(process: Process, line: string): Completions {
  const { word, candidates } = new Completer(process, line).command(line.replace(BEFORE_COMMAND, ''), true);
  return { start: line.length - word.length, candidates: [...new Set(candidates)].sort() };
}

function find(word: string, definitions: readonly EntityDefinition[] = []): EntityDefinition | undefined {
  const names = definitions.map(({ name }) => name);
  const [name, other] = [upcase(word), upcase(word).replace(/^NO/, '')].flatMap((each) => abbreviated(each, names));
  return other === undefined || other === name ? definitions.find((each) => each.name === name) : undefined;
}

class Completer {
  /** Names follow the case of the last letter typed. */
  private readonly cased: (name: string) => string;
  private readonly lastWord: string;

  constructor(
    private readonly process: Process,
    private readonly line: string,
  ) {
    this.cased = /[a-z]/.test(line.replace(/[^a-z]/gi, '').slice(-1)) ? lowercase : (name) => name;
    this.lastWord = /[\w$]*$/.exec(line.slice(-255))?.[0] ?? '';
  }

  command(text: string, translatesVerb: boolean): Offer {
    const { process, lastWord } = this;
    const before = this.line.slice(0, this.line.length - lastWord.length);
    const opensSubstitution = before.endsWith("''") || (before.endsWith("'") && before.split("'").length % 2 === 0);
    if (opensSubstitution) return this.expression("'");
    if (before.endsWith('&')) return this.names(this.symbols(), ' ');
    if (text === lastWord) return this.names([...this.verbs(), ...this.symbols()], ' ');
    const [, word = '', rest = ''] = /^([\w$]*)(.*)$/s.exec(text) ?? [];
    if (/^@\S*$/.test(text)) return this.file(text.slice(1), 'COM');
    if (/^\s*=/.test(rest)) return this.expression('');
    const symbol = translatesVerb ? process.symbols.get(upcase(word), 'verb') : undefined;
    if (symbol !== undefined && !/^\s*\$/.test(toText(symbol)))
      return this.command(toText(symbol).trim() + rest, false);
    if (word === '' || /^\s*:=/.test(rest)) return this.file(/\S*$/.exec(rest.slice(-4096))?.[0] ?? '');
    const verb = symbol === undefined ? process.commandTable.match(upcase(word)) : undefined;
    return verb ? this.afterVerb(verb, rest) : this.hostArgument(rest);
  }

  private afterVerb({ definition, module }: Verb, rest: string): Offer {
    const scanner = new Scanner(rest);
    let syntax = definition;
    let index = 0;
    for (;;) {
      const parameter = syntax.parameters?.[index];
      const isQualifier = scanner.accept('/');
      if (!isQualifier && LINE_TYPES.includes(typeOf(parameter))) {
        return typeOf(parameter) === '$EXPRESSION' ? this.expression('') : this.hostArgument(rest);
      }
      const token = scanner.token('/');
      const keywords = isQualifier ? syntax.qualifiers : parameter && keywordsOf(parameter, module);
      if (scanner.remaining === '') {
        const isList = !isQualifier && !keywords;
        return this.value(token, isList ? parameter : undefined, keywords, module.types, isQualifier ? '' : ' ');
      }
      const switchTo = find(/^[\w$]*/.exec(token)?.[0] ?? '', keywords)?.syntax;
      syntax = { ...syntax, ...(switchTo && (module.syntaxes[switchTo] ?? module.verbs[switchTo])) };
      if (!isQualifier && !/[,+]$/.test(token) && !/[,+]/.test(scanner.peek())) index++;
    }
  }

  /** Follows `NAME=(A,B=(C,` down to the entity whose value is being typed, or the keywords that may come next. */
  private value(
    token: string,
    outermost: EntityDefinition | undefined,
    outerKeywords: readonly EntityDefinition[] | undefined,
    types: Record<string, EntityDefinition[]>,
    finish: string,
  ): Offer {
    let place = { entity: outermost, keywords: outerKeywords };
    const lists = [place];
    let word = '';
    for (const [part] of token.matchAll(/"[^"]*"?|\^.|./gs)) {
      if ((part === '=' || part === ':') && place.keywords) {
        const entity = find(word, place.keywords);
        place = { entity, keywords: types[typeOf(entity)] };
      } else if (part === '(') lists.push(place);
      else if (part === ')') lists.pop();
      else if (part === ',' || part === '+') place = lists.at(-1) ?? place;
      else if (part !== ' ') {
        word += part;
        continue;
      }
      word = '';
    }
    if (place.keywords) return this.keywords(place.keywords, word === token ? finish : '');
    if (!place.entity) return { word, candidates: [] };
    if (FILE_TYPES.includes(typeOf(place.entity))) return this.file(word);
    const label = labelOf(place.entity);
    if (label.includes('SYMBOL')) return this.names(this.symbols(), ' ');
    if (label.includes('LOGICAL')) return this.names(this.logicals(), ' ');
    const named = word === this.lastWord ? this.names([...this.symbols(), ...this.logicals()], ' ') : undefined;
    return named?.candidates.length ? named : this.file(word);
  }

  private keywords(definitions: readonly EntityDefinition[], finish: string): Offer {
    const negates = /^NO/i.test(this.lastWord);
    const names = definitions
      .filter(({ support, syntax }) => support !== 'UNSUPPORTED' && syntax !== 'UNSUPPORTED_OPTION')
      .flatMap(({ name, value, negatable }) => [
        name + (value?.required ? '=' : value ? '' : finish),
        ...(negatable && negates ? [`NO${name}${value ? '' : finish}`] : []),
      ]);
    return this.names(names, '');
  }

  private expression(finish: string): Offer {
    const lexicals = /^F\$/i.test(this.lastWord) ? Object.keys(LEXICALS).map((name) => `${name}(`) : [];
    return this.names([...this.symbols().map((name) => name + finish), ...lexicals], '');
  }

  private file(word: string, type?: string): Offer {
    if (word.startsWith('"') && word.includes('/')) return { word, candidates: completeHostFile(this.process, word) };
    const logicals = word !== '' && word === this.lastWord ? this.names(this.logicals(), ':').candidates : [];
    return { word, candidates: [...completeFile(this.process, word, this.cased, type), ...logicals] };
  }

  /** A host program takes host names, in their own case. */
  private hostArgument(rest: string): Offer {
    const word =
      /\s$/.test(rest) && rest.split('"').length % 2 ? '' : (rest.match(/(?:"[^"]*"?|[^\s"])+/g)?.at(-1) ?? '');
    return /[[:]/.test(word) ? this.file(word) : { word, candidates: completeHostFile(this.process, word) };
  }

  private names(names: string[], finish: string): Offer {
    const start = upcase(this.lastWord);
    const matches = names.filter((name) => name.startsWith(start)).slice(0, MOST_NAMES);
    return { word: this.lastWord, candidates: matches.map((name) => this.cased(name) + finish) };
  }

  private verbs(): string[] {
    const { commandTable } = this.process;
    return commandTable.names.filter((name) => {
      const { definition } = commandTable.find(name);
      return definition.routine !== 'UNSUPPORTED' && (name === definition.name || !definition.name.startsWith(name));
    });
  }

  private symbols(): string[] {
    const { symbols } = this.process;
    return [...symbols.list('visible'), ...symbols.list('global')].map(({ name }) => name);
  }

  private logicals(): string[] {
    return this.process.logicals.tables(FILE_DEV).flatMap((table) => table.all().map(({ name }) => name));
  }
}
