/**
 * JSON that comes from a file, checked against a valibot schema. In a module that start-up loads, make the schema
 * with `lazy`, so that a shell which never reads that format does not pay for it.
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
  // A pipe of four checks would say the same, but a queue file holds thousands of numbers.
  return v.custom((value) => typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most);
}

type Tagged<Schemas extends Record<string, v.GenericSchema>> = {
  [Tag in keyof Schemas]: [Tag, v.InferOutput<Schemas[Tag]>];
}[keyof Schemas];

/** The schema of a pair such as `["width", 80]`, whose first item says which schema the second has. */
export function tagged<Schemas extends Record<string, v.GenericSchema>>(
  schemas: Schemas,
): v.GenericSchema<Tagged<Schemas>> {
  const pairs = new Map<unknown, v.GenericSchema>();
  for (const [tag, schema] of Object.entries(schemas)) pairs.set(tag, v.tuple([v.string(), schema]));
  // A union would try each in turn, which a long log would feel.
  const pair = v.lazy((input) => (Array.isArray(input) && pairs.get(input[0])) || v.never());
  return pair as v.GenericSchema<Tagged<Schemas>>;
}
