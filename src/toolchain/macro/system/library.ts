/** The system's macros. Most are made from the declarations that make C's headers; the rest are in starlet.mar. */
import { readFileSync } from 'node:fs';
import { native, productFolder } from '../../../system/host.ts';
import { lazy } from '../../../system/lazy.ts';
import type { Source } from '../../compile/source.ts';
import type { Macro } from '../assemble/macros.ts';
import { blockMacro } from './blocks.ts';
import { definitionsMacro } from './definitions.ts';
import { serviceMacro } from './services.ts';
import { STATE_TABLE_MACROS } from './state-tables.ts';

const written = lazy(() => {
  const text = readFileSync(native(`${productFolder()}/procedures/macro/starlet.mar`), 'latin1');
  const definitions = text.matchAll(/^\t\.MACRO\t(\S+).*?^\t\.ENDM$/gms);
  return new Map([...definitions].map(([definition, name]) => [name, definition]));
});

export function systemMacro(name: string, define: (source: Source) => Macro | undefined): Macro | undefined {
  const text = written().get(name);
  if (text) return define({ name, text, isClean: false });
  return STATE_TABLE_MACROS.get(name) ?? definitionsMacro(name) ?? blockMacro(name) ?? serviceMacro(name);
}
