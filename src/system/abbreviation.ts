/** The names that a word may stand for: itself, or those that it abbreviates. */
export function abbreviated(word: string, names: readonly string[]): string[] {
  return names.includes(word) ? [word] : names.filter((name) => name.startsWith(word));
}
