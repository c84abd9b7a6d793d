import type { RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Row, Size, TableShape } from '../../../server/src/view-protocol';
import { useRunReply } from './host';
import { clamp } from './parts';
import { useSize } from './size';

/** A page cannot be 10^18 rows long, so the scroll bar covers a window of rows that slides near its ends. */
const WINDOW_ROWS = 20_000n;
const EDGE_ROWS = 500n;
const [PAGE_ROWS, FETCHED_ROWS] = [20n, 100];

/** What the table and both charts are given. */
export interface RowsProps {
  readonly table: TableShape;
  readonly folded: boolean;
  /** The selected row, if that is known yet. */
  readonly position: bigint | undefined;
  /** The steps after this one can repeat for ever. */
  readonly loopFrom: bigint | undefined;
  /** The first row in view, for an export to match. */
  readonly inView: { first: bigint };
  onSelect(index: bigint): void;
}

export interface RowWindow {
  /** For the element that scrolls. */
  readonly scroller: {
    readonly ref: RefObject<HTMLDivElement | null>;
    readonly tabIndex: 0;
    onScroll(): void;
    onKeyDown(event: KeyboardEvent): void;
  };
  readonly size: Size | undefined;
  /** How many rows the scroll bar covers, how many of them stand before `rows`, and how many can be seen at once. */
  readonly span: number;
  readonly skipped: number;
  readonly visible: number;
  readonly rows: readonly Row[];
  /** Where among `rows` the first one in view and the selected one are. */
  readonly top: number;
  readonly selected: number | undefined;
  /** How far it is scrolled the other way. */
  readonly aside: number;
  readonly error: string | undefined;
}

/** Scrolls through any number of rows, each `pitch` pixels long after a heading of `lead`, and fetches those near the view. */
export function useRowWindow(
  { table, folded, position, inView, onSelect }: RowsProps,
  axis: 'down' | 'across',
  pitch: number,
  lead: number,
): RowWindow {
  const [along, other, side] =
    axis === 'down'
      ? (['scrollTop', 'scrollLeft', 'height'] as const)
      : (['scrollLeft', 'scrollTop', 'width'] as const);
  const total = BigInt(folded ? table.foldedRows : table.rows);
  const span = clamp(total, 0n, WINDOW_ROWS);
  const ref = useRef<HTMLDivElement>(null);
  const size = useSize(ref);
  const visible = BigInt(Math.max(1, Math.floor(((size?.[side] ?? 0) - lead) / pitch)));
  const [{ base, top }, setPlace] = useState({ base: 0n, top: 0n });
  const [aside, setAside] = useState(0);
  const first = clamp(top - (top % PAGE_ROWS) - PAGE_ROWS, base, total);
  const reply = useRunReply('rows', { first: `${first}`, count: FETCHED_ROWS, folded });
  const loadedFrom = BigInt(reply.argument?.first ?? 0);
  const isUsable = reply.argument?.folded === folded && loadedFrom >= base && loadedFrom < base + span;
  const rows = isUsable ? (reply.value ?? []).slice(0, Number(base + span - loadedFrom)) : [];
  inView.first = top;

  const isNearEdge = (row: bigint): boolean =>
    (row < base + EDGE_ROWS && base > 0n) || (row > base + span - EDGE_ROWS && base + span < total);
  const scrollTo = (row: bigint): void => {
    const wanted = clamp(row, 0n, total - visible);
    const start = isNearEdge(wanted) || base + span > total ? clamp(wanted - span / 2n, 0n, total - span) : base;
    setPlace({ base: start, top: wanted });
    if (ref.current) ref.current[along] = Number(wanted - start) * pitch;
  };
  const onScroll = (): void => {
    const row = base + BigInt(Math.round((ref.current?.[along] ?? 0) / pitch));
    setAside(ref.current?.[other] ?? 0);
    if (isNearEdge(row)) scrollTo(row);
    else setPlace({ base, top: row });
  };
  const opened = useRef(false);
  useLayoutEffect(() => {
    if (position === undefined || !size) return;
    // At first sight, the steps on both sides of the selected one are shown.
    if (!opened.current && position >= visible / 2n) scrollTo(position - visible / 3n);
    else if (position < top || base + span > total || top + visible > total) scrollTo(position - 1n);
    else if (position >= top + visible) scrollTo(position - visible + 1n);
    opened.current = true;
  }, [position, folded, total, visible, size === undefined]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const by = { ArrowUp: -1n, ArrowDown: 1n, PageUp: -10n, PageDown: 10n }[event.key];
    if (by === undefined || position === undefined) return;
    event.preventDefault();
    const wanted = clamp(position + by, 0n, total - 1n);
    const row = rows[Number(wanted - loadedFrom)] as Row | undefined;
    if (row || !folded) onSelect(row ? BigInt(row.index) : wanted);
    else scrollTo(position);
  };

  return {
    scroller: { ref, tabIndex: 0, onScroll, onKeyDown },
    ...{ size, rows, aside, span: Number(span), visible: Number(visible), error: reply.error },
    skipped: isUsable ? Number(loadedFrom - base) : 0,
    top: Number(top - loadedFrom),
    selected: position === undefined ? undefined : Number(position - loadedFrom),
  };
}

export const isRepeated = ({ index }: Row, loopFrom: bigint | undefined): boolean =>
  loopFrom !== undefined && BigInt(index) > loopFrom;
