import type { AstNode } from 'langium';
import type { Access, Library, Term } from '../../model/program';
import type { Construct } from '../refusals';
import { extentOf, writesOf } from './effects';
import type { Storage } from './types';

/** Why a value is left out: a construct that the solver lacks, and the variable that has it, if one does. */
export interface Cause {
  readonly construct: Construct;
  readonly origin?: string;
}

/** The variables that are left out: those of the state by their names, and locals by their declarations. */
export type Marks = Map<string | AstNode, Cause>;

interface Owner {
  readonly marks: Marks;
  readonly key: string | AstNode;
}

/**
 * Finds the variables that depend on a double or the like. One is marked when it is given such a value, or is assigned
 * under such a condition. Code that has read it is wrong by then, so a model or a function is lowered again until no mark
 * is new. In that last round the marked variables have no cells, and no code that is left out writes a cell.
 */
export class IgnoredVariables {
  /** Whether the code so far has anything to leave out. */
  isNeeded = false;
  /** A cell with no owner lasts only for one expression, or belongs to a function that has been lowered. */
  private readonly owners: Partial<Record<Access['store'], (Owner | undefined)[]>> = {};

  constructor(
    private readonly library: Library,
    readonly marks: Marks,
  ) {}

  /** Records the variable that the cells of a place belong to. */
  own<Place extends { readonly name: string; readonly storage: Storage }>(
    place: Place,
    key: string | AstNode = place.name,
    marks = this.marks,
  ): Place {
    const { dataStore, offsets, counts } = place.storage;
    const owner = { marks, key };
    for (const [store, part] of [
      [dataStore, 'data'],
      ['clocks', 'clocks'],
    ] as const)
      for (let cell = 0; cell < counts[part]; cell++) (this.owners[store] ??= [])[offsets[part] + cell] = owner;
    return place;
  }

  /** Once a function is lowered, its locals from `first` on are nothing to its callers. */
  releaseLocals(first: number): void {
    this.owners.locals?.splice(first);
  }

  private ownersOf(access: Access): Owner[] {
    const { first, end } = extentOf(access);
    return [...new Set(this.owners[access.store]?.slice(first, end))].filter((owner) => owner !== undefined);
  }

  mark(accesses: readonly Access[], cause: Cause): void {
    for (const { marks, key } of accesses.flatMap((access) => this.ownersOf(access)))
      if (!marks.has(key)) marks.set(key, cause);
  }

  /** For code that is left out, because whether it runs depends on `cause`. */
  markWrites(terms: readonly Term[], cause: Cause): void {
    this.mark(writesOf(terms, this.library), cause);
  }

  /** Those of the terms that must be evaluated even if their values are not wanted. */
  withEffects(terms: readonly Term[]): Term[] {
    const isVariable = (write: Access): boolean => write.store !== 'locals' || this.ownersOf(write).length > 0;
    return terms.filter((term) => writesOf([term], this.library).some(isVariable));
  }
}
