/** When a commit fails, LMDB prints half a line of its own on standard error. So that leads nowhere meanwhile. */
import { openSync } from 'node:fs';
import { duplicate } from '../../system/descriptors.ts';
import { libc } from '../../system/libc.ts';

const dup2 = libc<[number, number]>('int dup2(int, int)');
const STANDARD_ERROR = 2;

let descriptors: { readonly real: number; readonly nowhere: number } | undefined;

export function muteStandardError(): void {
  descriptors ??= { real: duplicate(STANDARD_ERROR), nowhere: openSync('/dev/null', 'w') };
  dup2(descriptors.nowhere, STANDARD_ERROR);
}

export function restoreStandardError(): void {
  if (descriptors) dup2(descriptors.real, STANDARD_ERROR);
}
