import { escapeCsv, escapeTex } from '../formats/escape';
import { counted } from '../formats/problem';
import { min } from '../util/arithmetic';
import type { ViewRequests } from '../view-protocol';
import type { Table } from './table';

const MOST_ROWS = { csv: 10_000n, latex: 500n };

/** The first columns of a table, which say where in the witness a row is. */
export function rowTitles(table: Pick<Table, 'of'>): string[] {
  return table.of === 'steps' ? ['step', 'transition'] : ['play'];
}

export function textRows(table: Table, first: bigint, count: bigint, folded: boolean): string[][] {
  return Array.from({ length: Number(min(count, table.rowCount(folded) - first)) }, (_, offset) => {
    const { index, action, cells } = table.row(first + BigInt(offset), folded);
    return [...(table.of === 'steps' ? [index, action] : [`${BigInt(index) + 1n}`]), ...cells];
  });
}

/** The table as it is shown. Of a long one, the rows from the first one in view. */
export function exportTable(
  table: Table,
  { format, folded, columns, first }: ViewRequests['table'][0],
): ViewRequests['table'][1] {
  const total = table.rowCount(folded);
  const isLong = total > MOST_ROWS[format];
  const titles = rowTitles(table);
  const kept = [...titles.keys(), ...columns.map((column) => titles.length + column)];
  const all = [
    [...titles, ...table.columns.map(({ name }) => name)],
    ...textRows(table, isLong ? BigInt(first) : 0n, MOST_ROWS[format], folded),
  ];
  const rows = all.map((cells) => kept.map((column) => cells[column]));
  const note = isLong
    ? `The table has ${counted(total, 'row')}. This export holds ${rows.length - 1} of them, from the first in view.`
    : undefined;
  if (format === 'csv') return { text: rows.map((cells) => `${cells.map(escapeCsv).join(',')}\r\n`).join(''), note };
  const [head, ...body] = rows.map((cells) => `  ${cells.map(escapeTex).join(' & ')} \\\\`);
  const alignment = kept.map((column) => (table.of === 'steps' && column === 1 ? 'l' : 'r')).join('');
  return {
    text: [`\\begin{tabular}{${alignment}}`, `${head} \\hline`, ...body, '\\end{tabular}', ''].join('\n'),
    note,
  };
}
