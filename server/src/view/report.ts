import { abridged, counted } from '../formats/problem';
import type { ViewSession } from './session';
import type { Table } from './table';
import { rowTitles, textRows } from './table-export';

const [FIRST_ROWS, LAST_ROWS] = [20n, 4n];
const WIDEST_LINE = 160;
const WIDEST_CELL = 80;

/** The beginning and the end of a table as aligned text, with as many columns as fit. */
export function tableLines(table: Table): string[] {
  const total = table.rowCount(true);
  const hidden = total - FIRST_ROWS - LAST_ROWS;
  const body =
    hidden > 1n
      ? [...textRows(table, 0n, FIRST_ROWS, true), ...textRows(table, total - LAST_ROWS, LAST_ROWS, true)]
      : textRows(table, 0n, total, true);
  const rows = [[...rowTitles(table), ...table.columns.map(({ name }) => name)], ...body].map((cells) =>
    cells.map((cell) => abridged(cell, WIDEST_CELL)),
  );
  const widths = rows[0].map((_, column) => Math.max(...rows.map((cells) => cells[column].length)));
  let room = WIDEST_LINE;
  const shown = widths.filter((width, column) => (room -= width + 2) > 0 || column < 4).length;
  const lines = rows.map((cells) =>
    cells
      .slice(0, shown)
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  );
  if (shown < widths.length) lines[0] += `  (and ${counted(widths.length - shown, 'more column')})`;
  if (hidden > 1n) lines.splice(1 + Number(FIRST_ROWS), 0, `… ${abridged(counted(hidden, 'more row'), WIDEST_CELL)}`);
  return lines;
}

/** What the command line prints below a verdict. */
export function reportOf(session: ViewSession): string[] {
  return [session.summary().notes.join(' '), ...(session.table ? tableLines(session.table) : [])];
}
