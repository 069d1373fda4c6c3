/** The design plots: the depth of an index against its bucket size, and against one thing more. */
import { breakpoints, type Design, indexLevels, smallestBucket } from './sizing.ts';

/** What each surface plot sweeps, and the words down its side. */
export const SURFACES = {
  FILL: { field: 'fill', words: ['Initial', 'Load', 'Fill', 'Percent'] },
  KEY: { field: 'keyLength', words: ['', 'Key', 'Length', ''] },
  RECORD: { field: 'meanSize', words: ['Mean', 'Record', 'Size', ''] },
  INIT: { field: 'initial', words: ['Initial', 'Load', 'Record', 'Count'] },
  ADD: { field: 'added', words: ['Additional', 'Record', 'Count', ''] },
} as const;

export type Surface = keyof typeof SURFACES;

const BUCKETS = Array.from({ length: 32 }, (_, at) => at + 1);
const SURFACE_ROWS = 13;
const AXIS = [
  '              +- + - - - + - - - - + - - - - + - - - - + - - - - + - - - - + - +',
  '                 1       5        10        15        20        25        30  32',
  '                               Bucket Size (number of blocks)',
];

/** A blank where the bucket is too small, and a star beyond nine levels. */
function depthMark(design: Design, bucket: number): string {
  if (bucket < smallestBucket(design)) return ' ';
  const depth = indexLevels(design, bucket).length;
  return depth > 9 ? '*' : `${depth}`;
}

function row(word: string, value: string, cells: string[]): string {
  return `${word}${value.padStart(14 - word.length)}| ${cells.join('')}`.trimEnd();
}

export function linePlot(design: Design): string[] {
  const marks = BUCKETS.map((bucket) => depthMark(design, bucket));
  const words: Record<string, string> = { 7: 'Index', 5: 'Depth' };
  const rows = [...'*987654321'].map((depth) =>
    row(
      words[depth] ?? '',
      depth,
      marks.map((mark) => ` ${mark === depth ? mark : ' '}`),
    ),
  );
  return [...rows, ...AXIS];
}

/** The recommended bucket sizes lie between the backslashes. */
export function surfacePlot(design: Design, surface: Surface, low: number, high: number): string[] {
  const { field, words } = SURFACES[surface];
  const step = Math.max(1, Math.ceil((high - low) / (SURFACE_ROWS - 1)));
  const rows = Array.from({ length: SURFACE_ROWS }, (_, at) => {
    const value = high - at * step;
    const word = at % 2 === 1 ? (words[(at - 3) / 2] ?? '') : '';
    if (value < (field === 'initial' || field === 'added' ? 0 : 1)) return row(word, '', []);
    const swept = { ...design, [field]: value };
    const edges = breakpoints(swept).slice(1);
    const cells = BUCKETS.map((bucket) => (edges.includes(bucket) ? '\\' : ' ') + depthMark(swept, bucket));
    return row(word, at % 2 === 0 ? `${value}` : '', cells);
  });
  return [...rows, ...AXIS];
}
