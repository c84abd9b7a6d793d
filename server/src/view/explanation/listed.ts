import { counted } from '../../formats/problem';

const MOST_NAMED = 6;

/** As in "`a`, `b` and `c`". Of many names, only the first few are given. */
export function listed(names: readonly string[], last: 'and' | 'or'): string {
  const shown = names.slice(0, names.length > MOST_NAMED ? MOST_NAMED / 2 : undefined).map((name) => `\`${name}\``);
  if (shown.length < names.length) shown.push(counted(names.length - shown.length, 'other'));
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} ${last} ${shown.at(-1)}` : shown[0];
}
