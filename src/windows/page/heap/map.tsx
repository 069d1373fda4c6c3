/** The memory map: rows of addresses, read like a page. The shell is asked only for what is in sight. */
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { BlockFacts, HeapRequests, HeapState, Run } from '../../protocol/heap.ts';
import type { Asking } from '../shell.ts';

const ROWS = 24;
const CELLS_IN_ROW = 256;
const SHORTEST_SPAN = ROWS * 16;
const COLOURS = ['#4c8bf5', '#f0a030', '#3fb27f', '#d9609b', '#9a77e8', '#35b5c9', '#d9684f', '#a3ad3a'];

export function colourOf(routine: number): string {
  return COLOURS[routine] ?? '#8a93a3';
}

interface Span {
  readonly start: number;
  readonly length: number;
}

function draw(
  canvas: HTMLCanvasElement,
  { start, length }: Span,
  runs: readonly Run[],
  chosen: BlockFacts | null,
): void {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const { width, height } = canvas;
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  const scale = (ROWS * width) / length;
  const trace = (place: number, size: number, paint: 'fillRect' | 'strokeRect'): void => {
    const end = Math.min((place + size - start) * scale, ROWS * width);
    for (let at = Math.max((place - start) * scale, 0); at < end; ) {
      const row = Math.floor(at / width);
      const next = Math.min(end, (row + 1) * width);
      context[paint](at - row * width, (row * height) / ROWS + 1, Math.ceil(next - at), height / ROWS - 3);
      at = Math.max(next, at + 1);
    }
  };
  for (const [place, size, routine] of runs) {
    context.fillStyle = colourOf(routine);
    trace(place, size, 'fillRect');
  }
  context.strokeStyle = getComputedStyle(canvas).color;
  context.lineWidth = 2;
  if (chosen) trace(chosen.place, Math.max(chosen.size, 1), 'strokeRect');
}

interface MapProps {
  readonly state: HeapState;
  readonly ask: Asking<HeapRequests>;
  readonly chosen: BlockFacts | null;
  onChoose(block: BlockFacts | null | undefined): void;
}

export function MemoryMap({ state: { extent, edition }, ask, chosen, onChoose }: MapProps) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [zoomed, setZoomed] = useState<Span>();
  const [shown, setShown] = useState<{ span: Span; runs: Run[]; edition: number }>();
  const isAsking = useRef(false);
  const whole = Math.max(extent, SHORTEST_SPAN);
  const span = zoomed ?? { start: 0, length: whole };
  const show = (start: number, length: number) =>
    setZoomed(length >= whole ? undefined : { start: Math.max(0, Math.min(start, whole - length)), length });
  const zoom = (factor: number, about = chosen?.place ?? span.start + span.length / 2): void => {
    const length = Math.max(span.length * factor, SHORTEST_SPAN);
    show(about - ((about - span.start) * length) / span.length, length);
  };
  // One request is out at a time, so a fast wheel skips the spans between.
  useEffect(() => {
    const isFresh = shown?.edition === edition && shown.span.start === span.start && shown.span.length === span.length;
    if (isFresh || isAsking.current) return;
    isAsking.current = true;
    void ask.map(span.start, span.length, ROWS * CELLS_IN_ROW).then((runs = []) => {
      isAsking.current = false;
      setShown({ span, runs, edition });
    });
  });
  useEffect(() => {
    if (chosen && (chosen.place + chosen.size < span.start || chosen.place >= span.start + span.length))
      show(chosen.place - span.length / 2, span.length);
  }, [chosen]);
  useLayoutEffect(() => {
    const element = canvas.current as HTMLCanvasElement;
    const observer = new ResizeObserver(() => shown && draw(element, shown.span, shown.runs, chosen));
    observer.observe(element);
    return () => observer.disconnect();
  }, [shown, chosen]);
  const placeOf = ({ offsetX, offsetY }: MouseEvent): number => {
    const { clientWidth, clientHeight } = canvas.current as HTMLCanvasElement;
    return span.start + ((Math.floor((offsetY / clientHeight) * ROWS) + offsetX / clientWidth) * span.length) / ROWS;
  };
  const step = (by: number) =>
    ask.blockAt(chosen?.place ?? span.start, chosen ? by : 0).then((block) => block && onChoose(block));
  const keys: Record<string, () => unknown> = {
    '+': () => zoom(1 / 4),
    '-': () => zoom(4),
    ArrowUp: () => show(span.start - span.length / 4, span.length),
    ArrowDown: () => show(span.start + span.length / 4, span.length),
    ArrowLeft: () => step(-1),
    ArrowRight: () => step(1),
  };
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    zoom(2 ** (event.deltaY / 200), placeOf(event));
  };
  return (
    <>
      <div class="bar">
        <h2>Memory Map</h2>
        <output class="grow quiet" aria-label="Scale">
          {Math.round((shown?.span.length ?? whole) / ROWS).toLocaleString('en')} bytes in a row
        </output>
        <button type="button" onClick={keys['+']}>
          Zoom In
        </button>
        <button type="button" onClick={keys['-']}>
          Zoom Out
        </button>
        <button type="button" onClick={() => setZoomed(undefined)}>
          Whole Heap
        </button>
      </div>
      <div class="scroll map">
        <canvas
          ref={canvas}
          tabIndex={0}
          aria-label="Memory map"
          onWheel={onWheel}
          onKeyDown={(event) => keys[event.key]?.()}
          onClick={(event) => ask.blockAt(placeOf(event), 0).then(onChoose)}
        />
      </div>
    </>
  );
}
