/** The ways in which .DISPLAY commands show a number: D, O and H, letters (LU, LL, LM) and Roman (RU, RL, RM). */
const RADIXES: Record<string, number> = { D: 10, O: 8, H: 16 };
const ROMAN = { M: 1000, CM: 900, D: 500, CD: 400, C: 100, XC: 90, L: 50, XL: 40, X: 10, IX: 9, V: 5, IV: 4, I: 1 };

function letters(number: number): string {
  return number < 1 ? '' : letters(Math.floor((number - 1) / 26)) + String.fromCharCode(65 + ((number - 1) % 26));
}

function roman(number: number): string {
  let left = number;
  let text = '';
  for (const [digits, value] of Object.entries(ROMAN)) for (; left >= value; left -= value) text += digits;
  return text;
}

export function displayNumber(number: number, style = 'D'): string {
  if (!/^[LR][ULM]$/.test(style)) return number.toString(RADIXES[style] ?? 10).toUpperCase();
  const text = style.startsWith('L') ? letters(number) : roman(number);
  if (style.endsWith('U')) return text;
  return style.endsWith('L') ? text.toLowerCase() : text.slice(0, 1) + text.slice(1).toLowerCase();
}
