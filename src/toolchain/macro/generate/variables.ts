/** Declares the labels of data as variables, for the debugger. Each has the type of what is stored there. */
import type { Psect } from '../assemble/module.ts';
import { registerNumber } from '../registers.ts';
import { type Addresses, PLAIN_NAME } from './addresses.ts';
import { instructionAt, storeAt } from './flow.ts';

export interface Variable {
  readonly declaration: string;
  readonly directives: readonly string[];
}

const TYPES: Record<number, string> = { 1: 'signed char', 2: 'short', 4: 'int', 8: 'long long' };

function declared(name: string, psect: Psect, offset: number, extent: number): string {
  const store = storeAt({ psect, offset });
  if (store && Buffer.isBuffer(store.value)) return `char ${name}[${store.size}]`;
  const type = TYPES[store?.size ?? extent];
  return type ? `${type} ${name}` : `unsigned char ${name}[${extent}]`;
}

export function variablesOf(psect: Psect, addresses: Addresses): Variable[] {
  if (psect.attributes.has('OVR')) return [];
  const offsets = [...psect.labels.keys()].sort((a, b) => a - b);
  return offsets.flatMap((offset, place) => {
    const extent = (offsets[place + 1] ?? psect.size) - offset;
    if (instructionAt({ psect, offset }) || addresses.isRoutine({ psect, offset }) || extent <= 0) return [];
    const labels = psect.labels.get(offset) ?? [];
    return labels
      .filter(({ name }) => PLAIN_NAME.test(name) && registerNumber(name) === undefined)
      .map(({ name, isGlobal }) => ({
        declaration: `extern ${declared(name, psect, offset, extent)};`,
        directives: [
          ...(isGlobal ? [] : [`.set ${name}, ${addresses.psectLabel(psect)} + ${offset}`, `.type ${name}, @object`]),
          `.size ${name}, ${extent}`,
        ],
      }));
  });
}
