/**
 * The parse of a verb whose line has holes. `COPY 'name'.TXT [.OLD]` is parsed once, and before each run only the
 * values with holes in them are read again. All that the command has found out about its qualifiers stays with it.
 */
import type { Command, Entity } from '../cld/command.ts';
import { typeOf } from '../cld/definition.ts';
import { textOf } from '../cld/values.ts';
import { ensuring } from '../system/streams.ts';
import { type Context, withoutHoles } from './context.ts';
import { checkQuotes, hasHoles, NEEDS_TEXT } from './holes.ts';
import type { Operation } from './procedure.ts';

/** A hole in the name of a qualifier or of an `&symbol`. */
const HOLE_IN_NAME = /(?:\/[ \t]*|&)[\w$]*[\ue000-\uefff]/;

/**
 * Gives an operation that fills the holes of `command` and then runs `use`, which may read the command until it ends.
 * `parseAnew` is for a procedure that comes to this line again before then, as it can from within PIPE.
 */
export function compileFilled(command: Command, context: Context, use: Operation, parseAnew = use): Operation {
  if (!hasHoles(command.rest)) return use;
  checkQuotes(command.rest);
  if (HOLE_IN_NAME.test(command.rest.replace(/"[^"]*"?/g, '""'))) throw NEEDS_TEXT;
  const { parameters, qualifiers } = command.parts;
  const fills = [...parameters, ...qualifiers].flatMap((entity) => compileFills(entity, context));
  const rest = context.text(command.rest);
  let isInUse = false;
  const release = (): void => {
    isInUse = false;
  };
  return () => {
    if (isInUse) return parseAnew();
    for (const fill of fills) fill();
    command.rest = rest();
    isInUse = true;
    return ensuring(use, release);
  };
}

function compileFills({ definition, values }: Entity, context: Context): (() => void)[] {
  const type = typeOf(definition);
  return values.flatMap((value) => {
    if (value.keyword) {
      withoutHoles(value.keyword.word);
      return compileFills(value.keyword, context);
    }
    if (!hasHoles(value.typed)) return [];
    const typed = context.text(value.typed);
    return () => {
      value.typed = typed();
      value.text = textOf(type, value.typed);
    };
  });
}
