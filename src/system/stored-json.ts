/**
 * JSON that comes from a file, checked against a valibot schema. Nothing that start-up loads may import this: the core
 * is bundled without tree shaking, and would hold the whole of valibot.
 */
import * as v from 'valibot';

/** Undefined for text that is no JSON, which JSON itself cannot give. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Undefined for text that is no JSON or does not fit the schema. What such damage means is the caller's business. */
export function parseStored<Schema extends v.GenericSchema>(
  schema: Schema,
  text: string,
): v.InferOutput<Schema> | undefined {
  const result = v.safeParse(schema, parseJson(text), { abortEarly: true });
  return result.success ? result.output : undefined;
}

/** The schema of a whole number within bounds, both of which are allowed. */
export function wholeNumber(least = 0, most = Number.MAX_SAFE_INTEGER): v.GenericSchema<number> {
  return v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(most));
}
