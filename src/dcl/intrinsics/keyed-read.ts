/** READ's qualifiers for relative and indexed files. */

import type { Command } from '../../cld/command.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { MATCHES } from '../../rms/keyed/cursor.ts';
import type { RecordStream } from '../../rms/stream.ts';
import { upcase } from '../../system/bytes.ts';
import type { Waitable } from '../../system/streams.ts';
import { toText } from '../../system/values.ts';
import { type Context, withoutHoles } from '../context.ts';
import { hasHoles } from '../holes.ts';

const RETRY_MILLISECONDS = 10;

type KeyedRead = (stream: RecordStream) => Waitable<string | null>;

export function compileKeyedRead(command: Command, context: Context, timeout: number | undefined): KeyedRead {
  const key = compileKey(command, context);
  const word = withoutHoles(command.value('MATCH') ?? 'EQ');
  const match = MATCHES.find((each) => each === word);
  if (!match) throw CLI.IVKEYW.at(word).within(command.spanOf('MATCH'));
  withoutHoles(command.value('INDEX') ?? '');
  const index = command.integer('INDEX');
  const deletes = command.has('DELETE');
  const options = { locks: command.has('LOCK') || deletes };
  const read = (stream: RecordStream): string | null => {
    if (index !== undefined) stream.chooseKey(index);
    const record = key ? stream.find({ key: key(), match }, options) : stream.get(options);
    if (deletes && record !== null) stream.delete();
    return record;
  };
  if (!command.has('WAIT')) return read;
  return async (stream) => {
    for (const deadline = Date.now() + (timeout ?? Number.POSITIVE_INFINITY); ; ) {
      try {
        return read(stream);
      } catch (thrown) {
        if (thrown !== RMS.RLK) throw thrown;
      }
      if (Date.now() >= deadline) throw RMS.TMO;
      await context.process.interrupts.sleep(RETRY_MILLISECONDS);
    }
  };
}

/** What is substituted within quotes keeps its case, and outside them does not. */
function compileKey(command: Command, context: Context): (() => string) | undefined {
  const [value] = command.parsedValues('KEY');
  if (!value) return undefined;
  const { text, typed, symbol } = value;
  if (symbol !== undefined) return () => toText(context.process.symbols.get(symbol) ?? '');
  const filled = context.text(text);
  if (!hasHoles(text) || /^"[^"]*"$/.test(typed)) return filled;
  if (typed.includes('"')) withoutHoles(text);
  return () => upcase(filled());
}
