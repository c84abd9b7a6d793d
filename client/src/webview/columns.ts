import type { Column, ProcessInfo } from '../../../server/src/view-protocol';

/** Which columns the user wants to see. */
export interface ColumnFilter {
  /** Parts of names. If there are any, they alone decide. */
  readonly words: string;
  readonly hidesUnchanged: boolean;
  /** The columns that have been seen to change. One that has stays, so that the table does not jump about. */
  readonly changing: Set<number>;
}

export function matches(words: string, ...names: readonly (string | undefined)[]): boolean {
  const parts = words
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
  return parts.length === 0 || parts.some((part) => names.some((name) => name?.toLowerCase().includes(part)));
}

/** The columns to show, in order. A network's begin with the expressions and the shared variables, and go on by process. */
export function shownColumns(
  columns: readonly Column[],
  { words, hidesUnchanged, changing }: ColumnFilter,
  processes: readonly ProcessInfo[] | undefined,
): number[] {
  const shown = [...columns.keys()].filter((column) => {
    const { name, role, process, varies, isNamed } = columns[column];
    if (role === 'expression' || role === 'sum' || (role === 'location' && !processes)) return true;
    if (words.trim() !== '') return matches(words, name, processes?.[process ?? -1]?.name);
    return !hidesUnchanged || varies || isNamed || changing.has(column);
  });
  const rank = (column: number): number =>
    columns[column].role === 'expression' ? -2 : (columns[column].process ?? -1);
  return processes ? shown.sort((a, b) => rank(a) - rank(b)) : shown;
}
