/** VMS attributes of one version that the host has no place for, by their F$FILE_ATTRIBUTES item names. */
import * as v from 'valibot';

/** How records lie in a sequential file's bytes. docs/formats.md describes each. */
export const FRAMINGS = ['LINES', 'FIXED', 'FIXED_LINES', 'COUNTED', 'BYTES'] as const;

function makeSchema() {
  const count = v.optional(v.pipe(v.number(), v.safeInteger()));
  const text = v.optional(v.string());
  const flag = v.optional(v.literal('TRUE'));
  return v.object({
    ORG: v.optional(v.picklist(['SEQ', 'REL', 'IDX'])),
    RFM: v.optional(v.picklist(['UDF', 'FIX', 'VAR', 'VFC', 'STM', 'STMLF', 'STMCR'])),
    /** Carriage control: CR, FTN, PRN, or empty for none. */
    RAT: text,
    MRS: count,
    LRL: count,
    FSZ: count,
    BKS: count,
    DEQ: count,
    GBC: count,
    MRN: count,
    NOK: count,
    NOA: count,
    PVN: count,
    RVN: count,
    FRAMING: v.optional(v.picklist(FRAMINGS)),
    /** Where COUNTED records begin. Lines come before. */
    COUNTED_FROM: count,
    CDT: text,
    EDT: text,
    BDT: text,
    PRO: text,
    ACL: text,
    ERASE: flag,
    NOBACKUP: flag,
  });
}

type Schema = ReturnType<typeof makeSchema>;

export type Attributes = Readonly<v.InferOutput<Schema>>;
export type RecordFormat = NonNullable<Attributes['RFM']>;
export type Organization = NonNullable<Attributes['ORG']>;

/** Made on first use, since most commands meet no attributes. */
let schema: Schema | undefined;

/** An item that is damaged is left out, and the others still count. */
export function parseAttributes(stored: unknown): Attributes {
  schema ??= makeSchema();
  const { success, output, issues } = v.safeParse(schema, stored);
  if (success) return output;
  const damaged = issues.map((issue) => issue.path?.[0]?.key);
  if (damaged.includes(undefined)) return {};
  return Object.fromEntries(Object.entries(output as object).filter(([item]) => !damaged.includes(item)));
}
