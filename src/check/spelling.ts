/** One letter more, less or other, or two that have changed places. */
export function isOneSlipApart(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const restA = a.slice(at + 1);
  const restB = b.slice(at + 1);
  const isSwap = a[at] === b[at + 1] && a[at + 1] === b[at] && a.slice(at + 2) === b.slice(at + 2);
  return restA === restB || restA === b.slice(at) || a.slice(at) === restB || isSwap;
}
