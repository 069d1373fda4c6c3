import { KeyDefinitions } from '../../terminal/keys/key-definitions.ts';
import { perProcess } from '../process.ts';

/** What DEFINE/KEY has defined in a process. */
export const keysOf = perProcess(() => new KeyDefinitions(), { copy: (keys) => keys.copy(), partOf: 'keypad' });
