/** How much of a verdict has been checked against the plain semantics, apart from the search that found it. */
export type Assurance =
  /** Its witness was replayed from end to end. */
  | { readonly kind: 'replayed' }
  /** A witness was replayed further up the chain, and the reductions carry the verdict down. */
  | { readonly kind: 'at source' }
  /** What no run shows was shown by a proof, here or further up the chain. Any runs were replayed. */
  | { readonly kind: 'proved' }
  /** Only the beginning of a run is there. Those steps hold, and they prove nothing about the verdict. */
  | { readonly kind: 'prefix' }
  /** Runs attain the values of a `sup`, `inf` or `bounds`. That no run gives others is not checked. */
  | { readonly kind: 'attained' }
  /** There is no witness. */
  | { readonly kind: 'unchecked' };

export const REPLAYED: Assurance = { kind: 'replayed' };
export const AT_SOURCE: Assurance = { kind: 'at source' };
export const PROVED: Assurance = { kind: 'proved' };
export const PREFIX: Assurance = { kind: 'prefix' };
export const ATTAINED: Assurance = { kind: 'attained' };
export const UNCHECKED: Assurance = { kind: 'unchecked' };

/** Whether the evidence shows all of the verdict. `replay --strict` asks for this. */
export const isCheckedWhole = ({ kind }: Assurance): boolean =>
  kind === 'replayed' || kind === 'at source' || kind === 'proved';
