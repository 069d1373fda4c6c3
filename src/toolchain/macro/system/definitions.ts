/** $SSDEF, $FABDEF and their kin. */
import { findSystemModule, type SystemModule } from '../../system-definitions.ts';
import type { Macro } from '../assemble/macros.ts';
import type { Scope } from '../assemble/scope.ts';

const modules = new Map<string, SystemModule>();

export function systemModule(name: string): SystemModule | undefined {
  const module = modules.get(name) ?? findSystemModule(name, 'VMS');
  if (module) modules.set(name, module);
  return module;
}

/** In MACRO a field is its offset. */
function* symbolsOf({ constants, structures }: SystemModule): Generator<[string, number]> {
  for (const { name, offset, size, count, bits } of structures.flatMap(({ fields }) => fields)) {
    yield [name, offset];
    if (count > 1 || size > 4) yield [name.replace(/\$[A-Z]+_/, '$$S_'), size * count];
    for (const bit of bits)
      yield* [
        [bit.name, bit.position],
        [bit.name.replace('$V_', '$$S_'), bit.width],
      ] as [string, number][];
  }
  if ('DSC$K_CLASS_S' in constants) yield* Object.entries(DESCRIPTOR_FIELDS);
  yield* Object.entries(constants);
}

/** C has its descriptors in a header of their own, so no declaration gives their fields. */
const DESCRIPTOR_FIELDS = {
  DSC$W_LENGTH: 0,
  DSC$W_MAXSTRLEN: 0,
  DSC$B_DTYPE: 2,
  DSC$B_CLASS: 3,
  DSC$A_POINTER: 4,
  DSC$K_S_BLN: 8,
  DSC$C_S_BLN: 8,
  DSC$K_D_BLN: 8,
  DSC$C_D_BLN: 8,
  DSC$L_ARSIZE: 12,
};

const defined = new WeakMap<Scope, Set<string>>();

/** Whether the system has such a module. A second call changes nothing, as on VMS. */
export function define(name: string, scope: Scope, isGlobal = false): boolean {
  const done = defined.get(scope) ?? new Set();
  defined.set(scope, done);
  if (done.has(name)) return true;
  const module = systemModule(name);
  if (!module) return false;
  done.add(name);
  for (const [symbol, value] of symbolsOf(module)) scope.assign(symbol, { offset: value | 0 }, isGlobal);
  return true;
}

export function definitionsMacro(name: string): Macro | undefined {
  if (!/^\$\w+DEF$/.test(name) || !systemModule(name)) return undefined;
  return {
    formals: [{ name: '$GBL' }, { name: '$EQU' }],
    expand(bindings, scope) {
      define(name, scope, /^(GLOBAL|::)$/i.test(bindings.get('$GBL') ?? ''));
      return [];
    },
  };
}
