/**
 * Turns a specification as written into complete ones, as RMS's $PARSE does. Logical names are translated first; a
 * search list gives one result for each element. What is still missing comes from the default specification, then
 * the related one, then SYS$DISK and the default directory.
 */

import { RMS } from '../../generated/messages/rms.ts';
import { lowercase, upcase } from '../../system/bytes.ts';
import { type LogicalNames, MAXIMUM_DEPTH } from '../../system/logicals/names.ts';
import type { Equivalence } from '../../system/logicals/table.ts';
import type { PermanentFile } from '../../system/streams.ts';
import { joinHostName, unescapeName } from './names.ts';
import { absoluteNames, DISK, type FileSpec, NULL_DEVICE_NAME, parseSpec, TERMINAL_NAME } from './spec.ts';

/** Where on which device. Names are escaped. */
export interface Place {
  readonly node: string | undefined;
  /** The physical device. */
  readonly device: string;
  /** The concealed logical name that is shown in place of the device and root. */
  readonly concealedAs: string | undefined;
  readonly root: readonly string[];
  readonly directory: readonly string[];
}

export interface ExpandedSpec extends Place {
  readonly name: string;
  readonly type: string;
  /** Empty if none was given. */
  readonly version: string;
  /** What the host calls the file if it is new. */
  readonly newHostName: string;
  /** Only the file spelt as `newHostName` is meant, and none whose name differs from that in case. */
  readonly isExact?: boolean;
  /** What was given, by the specification itself or by its logical names, before any default. */
  readonly given: FileSpec;
  readonly file: PermanentFile | undefined;
}

export interface ExpansionContext {
  readonly logicals: LogicalNames;
  readonly defaultDirectory: readonly string[];
  hostDefault(): string;
}

interface Translated extends FileSpec {
  readonly concealedAs?: string | undefined;
  readonly file?: PermanentFile | undefined;
}

const MAXIMUM_ELEMENTS = 1024;
const DEVICE_ALIASES: Record<string, string> = { NL: NULL_DEVICE_NAME, NLA: NULL_DEVICE_NAME, TT: TERMINAL_NAME };
const NOTHING: Translated = {};
const SYS_DISK: FileSpec = { device: 'SYS$DISK' };

export function expand(context: ExpansionContext, primary: FileSpec, defaults: readonly FileSpec[]): ExpandedSpec[] {
  const expanded: ExpandedSpec[] = [];
  /** A chain is what was given, and then one element of each default so far. */
  const complete = (chain: readonly Translated[]): void => {
    const hasDevice = chain.some((spec) => spec.device !== undefined);
    const isLast = chain.length > defaults.length;
    if (isLast && (hasDevice || chain.length > defaults.length + 1)) {
      expanded.push(merge(context, chain));
      limited(expanded);
      return;
    }
    const elements = translate(context, defaults[chain.length - 1] ?? SYS_DISK, 0);
    for (const element of hasDevice ? elements.slice(0, 1) : elements) complete([...chain, element]);
  };
  for (const given of translate(context, primary, 0)) complete([given]);
  return expanded;
}

function limited<Element>(elements: Element[]): Element[] {
  if (elements.length > MAXIMUM_ELEMENTS) throw RMS.LNE;
  return elements;
}

/** A name with no punctuation at all may be a logical name for the whole specification. */
export function isBareName(spec: FileSpec): boolean {
  const { node, device, root, directory, name, type, version } = spec;
  return (
    name !== undefined && !spec.keepsCase && (node ?? device ?? root ?? directory ?? type ?? version) === undefined
  );
}

function translate(context: ExpansionContext, spec: Translated, depth: number): Translated[] {
  const isWhole = isBareName(spec);
  const key = isWhole ? spec.name : spec.node === undefined ? spec.device : undefined;
  const logical = key === undefined || key.startsWith('_') ? undefined : context.logicals.translate(key)?.logical;
  if (!logical) return [spec];
  if (depth >= MAXIMUM_DEPTH) throw RMS.LNE;
  const rest = isWhole ? NOTHING : spec;
  const elements: Translated[] = [];
  for (const { text, concealed, terminal, home } of logical.equivalences) {
    const parsed = logical.file ? { device: text.replace(/:$/, '') } : parseSpec(text, context.hostDefault);
    const inner =
      terminal || logical.file ? [{ ...parsed, file: logical.file }] : translate(context, parsed, depth + 1);
    for (const element of inner) {
      const hides = (concealed || logical.file) && element.directory === undefined && element.name === undefined;
      elements.push(
        overlay(home ? atHome(rest, home) : rest, hides ? { ...element, concealedAs: logical.name } : element),
      );
    }
    limited(elements);
  }
  return elements;
}

/** Login procedures take `SYS$LOGIN_DEVICE:[username]` for granted, wherever the host keeps its users. */
function atHome(spec: Translated, { userName, names }: NonNullable<Equivalence['home']>): Translated {
  const field = spec.root ? 'root' : 'directory';
  const written = spec[field];
  const isNamed = (name: string | undefined): boolean => name !== undefined && upcase(name) === userName;
  if (!written || written.relative || !isNamed(written.names[0]) || isNamed(names[0])) return spec;
  return { ...spec, [field]: { ...written, names: [...names, ...written.names.slice(1)] } };
}

/** What was written after a logical name, on top of that name's translation. */
function overlay(written: Translated, element: Translated): Translated {
  const { directory } = written;
  const below = directory?.relative && element.directory;
  return {
    node: element.node,
    device: element.device,
    file: element.file,
    concealedAs: written.root ? undefined : element.concealedAs,
    root:
      element.root && written.root
        ? { ...element.root, names: [...element.root.names, ...written.root.names] }
        : (written.root ?? element.root),
    directory: below ? { ...below, names: [...below.names, ...directory.names] } : (directory ?? element.directory),
    name: written.name ?? element.name,
    type: written.type ?? element.type,
    version: written.version ?? element.version,
    keepsCase: written.name === undefined ? element.keepsCase : written.keepsCase,
  };
}

function merge(context: ExpansionContext, chain: readonly Translated[]): ExpandedSpec {
  const given = chain[0] as Translated;
  const {
    node,
    device: named = DISK,
    concealedAs,
    file,
    root: deviceRoot,
  } = chain.find((spec) => spec.device !== undefined) ?? NOTHING;
  const { directory } = chain.find((spec) => spec.directory !== undefined) ?? NOTHING;
  const { name = '', keepsCase: nameKeepsCase } = chain.find((spec) => spec.name !== undefined) ?? NOTHING;
  const { type = '', keepsCase: typeKeepsCase } = chain.find((spec) => spec.type !== undefined) ?? NOTHING;
  const { version = '' } = chain.find((spec) => spec.version !== undefined) ?? NOTHING;
  const device = named.startsWith('_') ? named.replace(/^_+/, '') : named;
  const { root = deviceRoot } = given;
  const start = context.defaultDirectory;
  return {
    node: given.node ?? node,
    device: Object.hasOwn(DEVICE_ALIASES, device) ? (DEVICE_ALIASES[device] as string) : device,
    concealedAs: root === deviceRoot ? concealedAs : undefined,
    root: root ? absoluteNames(root, start) : [],
    directory: directory ? absoluteNames(directory, start) : start,
    name,
    type,
    version,
    newHostName: joinHostName(hostField(name, nameKeepsCase), hostField(type, typeKeepsCase)),
    given,
    file,
  };
}

function hostField(field: string, keepsCase = false): string {
  return keepsCase ? unescapeName(field) : lowercase(unescapeName(field));
}
