import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Column, Row, Summary } from '../../../server/src/view-protocol';
import { useReply } from './host';
import { Notice, clamp, short } from './parts';

const ROW_HEIGHT = 22;
/** A page cannot be 10^18 rows high, so the scroll bar covers a window of rows that slides near its ends. */
const WINDOW_ROWS = 20_000n;
const EDGE_ROWS = 500n;
const [PAGE_ROWS, FETCHED_ROWS] = [20n, 100];

/** What is in view, for an export to match. */
export interface InView {
  first: bigint;
  columns: number[];
}

interface Props {
  readonly table: NonNullable<Summary['table']>;
  readonly folded: boolean;
  readonly hideUnchanged: boolean;
  /** The selected row, if that is known yet. */
  readonly position: bigint | undefined;
  readonly inView: InView;
  onSelect(index: bigint): void;
}

const isAlwaysShown = ({ role }: Column): boolean => role === 'location' || role === 'sum';

export function WitnessTable({ table, folded, hideUnchanged, position, inView, onSelect }: Props): VNode {
  const total = BigInt(folded ? table.foldedRows : table.rows);
  const span = clamp(total, 0n, WINDOW_ROWS);
  const scroller = useRef<HTMLDivElement>(null);
  const [{ base, top }, setPlace] = useState({ base: 0n, top: 0n });
  const first = clamp(top - (top % PAGE_ROWS) - PAGE_ROWS, base, total);
  const reply = useReply('rows', { first: `${first}`, count: FETCHED_ROWS, folded });
  const loadedFrom = BigInt(reply.argument?.first ?? 0);
  const isUsable = reply.argument?.folded === folded && loadedFrom >= base && loadedFrom < base + span;
  const rows = isUsable ? (reply.value ?? []).slice(0, Number(base + span - loadedFrom)) : [];
  const rowsAbove = isUsable ? Number(loadedFrom - base) : 0;

  const scrollTo = (row: bigint): void => {
    const wanted = clamp(row, 0n, total - 1n);
    const isNearEdge =
      (wanted < base + EDGE_ROWS && base > 0n) || (wanted > base + span - EDGE_ROWS && base + span < total);
    const start = isNearEdge || base + span > total ? clamp(wanted - span / 2n, 0n, total - span) : base;
    setPlace({ base: start, top: wanted });
    if (scroller.current) scroller.current.scrollTop = Number(wanted - start) * ROW_HEIGHT;
  };
  const onScroll = (): void => {
    const row = base + BigInt(Math.floor((scroller.current?.scrollTop ?? 0) / ROW_HEIGHT));
    const mustSlide = (row < base + EDGE_ROWS && base > 0n) || (row > base + span - EDGE_ROWS && base + span < total);
    if (mustSlide) scrollTo(row);
    else setPlace({ base, top: row });
  };
  useLayoutEffect(() => {
    const visible = BigInt(Math.max(1, Math.floor((scroller.current?.clientHeight ?? 0) / ROW_HEIGHT) - 1));
    if (position === undefined) return;
    if (position < top || base + span > total) scrollTo(position - 1n);
    else if (position >= top + visible) scrollTo(position - visible + 1n);
  }, [position, folded]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const by = { ArrowUp: -1n, ArrowDown: 1n, PageUp: -10n, PageDown: 10n }[event.key];
    if (by === undefined || position === undefined) return;
    event.preventDefault();
    const wanted = clamp(position + by, 0n, total - 1n);
    const row = rows[Number(wanted - loadedFrom)] as Row | undefined;
    if (row || !folded) onSelect(row ? BigInt(row.index) : wanted);
    else scrollTo(position);
  };

  // A column that has been seen to change stays, so that the table does not jump about.
  const seen = useRef({ changing: new Set<number>(), hasPlays: false }).current;
  for (const { changed, heading } of rows) {
    changed.forEach((isChanged, column) => isChanged && seen.changing.add(column));
    seen.hasPlays ||= heading !== undefined;
  }
  const shown = [...table.columns.keys()].filter(
    (column) => !hideUnchanged || seen.changing.has(column) || isAlwaysShown(table.columns[column]),
  );
  Object.assign(inView, { first: top, columns: shown });
  const isRun = table.of === 'steps';

  const line = (row: Row, at: bigint): VNode => (
    <tr
      key={`${at}`}
      class={`${row.folded ? 'fold' : ''} ${row.heading ? 'opens' : ''}`}
      aria-selected={at === position}
      onClick={() => onSelect(BigInt(row.index))}
    >
      <th scope="row" title={row.index}>
        {short(isRun ? row.index : `${BigInt(row.index) + 1n}`)}
      </th>
      {seen.hasPlays && (
        <td class="play" title={row.heading}>
          {short(row.heading?.split(':')[0] ?? '')}
        </td>
      )}
      {isRun && (
        <td class="action" title={row.action}>
          {Array.from({ length: Math.min(row.depth, 6) }, (_, level) => (
            <span key={level} class="loop" />
          ))}
          {row.folded && <span class="codicon codicon-sync" aria-hidden="true" />}
          {short(row.action, 200)}
        </td>
      )}
      {shown.map((column) => (
        <td
          key={column}
          class={`${table.columns[column].role}${row.changed[column] ? ' changed' : ''}`}
          title={row.cells[column]}
        >
          {short(row.cells[column])}
        </td>
      ))}
    </tr>
  );

  if (reply.error !== undefined) return <Notice tone="error">{reply.error}</Notice>;
  return (
    <div
      class="rows"
      ref={scroller}
      tabIndex={0}
      aria-label={isRun ? 'Steps of the run' : 'Plays'}
      {...{ onScroll, onKeyDown }}
    >
      <div style={{ minHeight: `${(Number(span) + 1) * ROW_HEIGHT}px` }}>
        <table role="grid">
          <thead>
            <tr>
              <th>{isRun ? 'step' : 'play'}</th>
              {seen.hasPlays && <th />}
              {isRun && <th class="action">transition</th>}
              {shown.map((column) => {
                const { name, role, bound } = table.columns[column];
                const title =
                  (role === 'decoded' ? `${name}, decoded from the packed counter` : name) +
                  (bound ? `, at most ${bound}` : '');
                return (
                  <th key={column} class={role} title={title}>
                    {short(name)}
                  </th>
                );
              })}
            </tr>
          </thead>
          <tbody>
            <tr aria-hidden="true" class="spacer" style={{ height: `${rowsAbove * ROW_HEIGHT}px` }} />
            {rows.map((row, offset) => line(row, loadedFrom + BigInt(offset)))}
          </tbody>
        </table>
      </div>
    </div>
  );
}
