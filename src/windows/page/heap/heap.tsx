/** The heap analyzer's window. */
import { useEffect, useState } from 'preact/hooks';
import type { BlockFacts, HeapRequests, HeapState } from '../../protocol/heap.ts';
import { Tabs } from '../parts/tabs.tsx';
import type { WindowProps } from '../shell.ts';
import { colourOf, MemoryMap } from './map.tsx';
import './heap.css';

const figure = (count: number): string => count.toLocaleString('en');

function History({ state: { history, totals } }: { state: HeapState }) {
  const duration = history.at(-1)?.[0] || 1;
  const points = history.map(
    ([time, bytes]) => `${(100 * time) / duration},${100 - (96 * bytes) / (totals.peak || 1)}`,
  );
  return (
    <>
      <div class="bar foot">
        <h2>Use over time</h2>
        <output class="quiet clipped" aria-label="Totals">
          {figure(totals.bytes)} bytes now, {figure(totals.peak)} at most, in {figure(duration)} ms
        </output>
      </div>
      <svg class="history" viewBox="0 0 100 100" preserveAspectRatio="none" role="img" aria-label="Bytes in use">
        <polygon points={`0,100 ${points.join(' ')} 100,100`} />
        <polyline points={points.join(' ')} />
      </svg>
    </>
  );
}

function Headings({ names: [first, ...figures] }: { names: string[] }) {
  return (
    <tr>
      <th>{first}</th>
      {figures.map((name) => (
        <th key={name} class="figure">
          {name}
        </th>
      ))}
    </tr>
  );
}

export function HeapWindow({ state, ask }: WindowProps<HeapState, HeapRequests>) {
  const [chosen, setChosen] = useState<BlockFacts | null>(null);
  const [tab, setTab] = useState(0);
  const choose = (block: BlockFacts | null | undefined) => setChosen(block ?? null);
  useEffect(() => setChosen(null), [state.edition]);
  const byRoutine = (
    <table>
      <Headings names={['Routine', 'Calls', 'Blocks', 'Bytes']} />
      {state.routines.map(({ routine, allocator, allocations, blocksInUse, bytesInUse }, index) => (
        <tr key={index}>
          <td class="routine">
            <button
              type="button"
              class="plain clipped"
              title={`${routine} ${allocator}`}
              onClick={() => ask.firstBlockOf(index).then(choose)}
            >
              <span style={{ color: colourOf(index) }}>■</span> {routine} <span class="quiet">{allocator}</span>
            </button>
          </td>
          {[allocations, blocksInUse, bytesInUse].map((count, at) => (
            <td key={at} class="figure">
              {figure(count)}
            </td>
          ))}
        </tr>
      ))}
    </table>
  );
  const bySize = (
    <table>
      <Headings names={['Size', 'Blocks', 'Bytes']} />
      {state.sizes.map(({ limit, blocks, bytes }) => (
        <tr key={limit}>
          <td>up to {figure(limit)}</td>
          <td class="figure">{figure(blocks)}</td>
          <td class="figure">{figure(bytes)}</td>
        </tr>
      ))}
    </table>
  );
  return (
    <div class="debugger heap">
      <div class="stack main">
        <MemoryMap state={state} ask={ask} chosen={chosen} onChoose={choose} />
        <History state={state} />
      </div>
      <div class="stack">
        <div class="bar tabbed">
          <Tabs label="Totals by" names={['By Routine', 'By Size']} chosen={tab} onChoose={setTab} />
        </div>
        <div class="scroll">{tab === 0 ? byRoutine : bySize}</div>
        <div class="bar foot">
          <h2>Traceback</h2>
        </div>
        <section class="scroll traceback" aria-label="Traceback">
          <p class="empty">
            {chosen
              ? `${figure(chosen.size)} bytes at ${chosen.address}, by ${chosen.allocator}; allocation ${figure(chosen.serial)}`
              : 'Choose a block in the map, or a routine. The wheel, + and - zoom; the arrows move.'}
          </p>
          {chosen?.calls.map(({ name, hasSource }, call) => (
            <button
              key={call}
              type="button"
              class="plain"
              disabled={!hasSource}
              onClick={() => ask.showSource(chosen.index, call)}
            >
              {name}
            </button>
          ))}
        </section>
      </div>
    </div>
  );
}
