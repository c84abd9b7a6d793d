/** The words that `.tca` keeps for itself. */
export const RESERVED_WORDS: ReadonlySet<string> = new Set(
  `automaton clause clocks const counter counters do exists forall formula from game initial invariant locations
   reset stack target timed when`.split(/\s+/),
);

/** Hands out names that differ from each other and from those taken at the start. */
export class NameSupply {
  private readonly taken: Set<string>;
  private readonly lastSuffix = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    this.taken = new Set(taken);
  }

  fresh(wanted: string): string {
    let name = wanted;
    let suffix = this.lastSuffix.get(wanted) ?? 1;
    while (this.taken.has(name)) name = `${wanted}_${++suffix}`;
    this.lastSuffix.set(wanted, suffix);
    this.taken.add(name);
    return name;
  }
}

/** The nearest thing to `text` that is a name in `.tca`. */
export function legalName(text: string): string {
  const name = text.normalize('NFC').replace(/[^\p{L}\p{M}\p{N}_']+/gu, '_');
  if (RESERVED_WORDS.has(name)) return `${name}_`;
  return /^[\p{L}_]/u.test(name) ? name : `_${name}`;
}
