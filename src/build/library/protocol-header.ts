/** The C side of src/services/protocol.ts. */
import { TAGGED } from '../../image/channel.ts';
import { CallFlag, DOORBELL, Mechanism, ORDERS, QUESTIONS, REQUESTS } from '../../services/protocol.ts';
import { guarded } from './c-header.ts';

const TYPES = { number: 'uintptr_t', bytes: 'struct dcl$bytes' };

/** `dcl$get_store_step(message)` gives a `struct dcl$store_step`. */
function reader(name: string, fields: readonly (readonly [string, keyof typeof TYPES])[]): string[] {
  const type = `struct dcl$${name}_step`;
  if (fields.length === 0) return [];
  return [
    `${type} { ${fields.map(([field, kind]) => `${TYPES[kind]} ${field};`).join(' ')} };`,
    `static inline ${type} dcl$get_${name}_step(struct dcl$message *message)`,
    '{',
    `    ${type} step;`,
    ...fields.map(([field, kind]) => `    step.${field} = dcl$get_${kind}(message);`),
    '    return step;',
    '}',
  ];
}

export function protocolHeader(): string {
  const steps = Object.entries({ ...ORDERS, ...QUESTIONS });
  return guarded('dcl_protocol', [
    `#define DCL$TAGGED ${TAGGED}u`,
    `#define DCL$DOORBELL ${DOORBELL}`,
    ...REQUESTS.map((name) => `#define DCL$REQUEST_${name} "${name}"`),
    ...Object.entries(CallFlag).map(([name, mask]) => `#define DCL$FLAG_${name} ${mask}`),
    ...Object.entries(Mechanism).map(([name, letter]) => `#define DCL$BY_${name} '${letter}'`),
    `#define DCL$ORDERS "${Object.values(ORDERS)
      .map(({ letter }) => letter)
      .join('')}"`,
    ...steps.flatMap(([name, { letter, fields }]) => [
      `#define DCL$STEP_${name} '${letter}'`,
      ...reader(name.toLowerCase(), fields),
    ]),
  ]);
}
