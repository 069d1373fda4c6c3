/** What compiled definitions must look like when they come back from a file, as from an image's command table. */
import * as v from 'valibot';
import type { Disallow, Module } from './definition.ts';

const flag = v.optional(v.boolean());
const text = v.optional(v.string());

const VALUE = v.looseObject({ required: flag, list: flag, concatenate: flag, default: text, type: text });

const ENTITIES = v.array(
  v.looseObject({
    name: v.string(),
    label: text,
    value: v.optional(VALUE),
    default: flag,
    batch: flag,
    negatable: flag,
    placement: v.optional(v.picklist(['LOCAL', 'POSITIONAL'])),
    syntax: text,
    prompt: text,
    support: v.optional(v.picklist(['IGNORED', 'UNSUPPORTED'])),
  }),
);

const DISALLOW: v.GenericSchema<Disallow> = v.union([
  v.object({ kind: v.literal('entity'), path: v.string(), negated: v.boolean() }),
  v.object({ kind: v.picklist(['AND', 'OR', 'ANY2', 'NOT']), operands: v.array(v.lazy(() => DISALLOW)) }),
]);

const SYNTAX = v.looseObject({
  name: v.string(),
  image: text,
  routine: text,
  synonyms: v.optional(v.array(v.string())),
  foreign: flag,
  yields: flag,
  parameters: v.optional(ENTITIES),
  qualifiers: v.optional(ENTITIES),
  disallows: v.optional(v.array(DISALLOW)),
});

export const MODULE: v.GenericSchema<unknown, Module> = v.looseObject({
  name: text,
  ident: text,
  verbs: v.record(v.string(), SYNTAX),
  syntaxes: v.record(v.string(), SYNTAX),
  types: v.record(v.string(), ENTITIES),
});
