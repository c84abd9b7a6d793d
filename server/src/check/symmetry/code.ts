import type { NetworkEdge } from '../../model/network';
import type { Cell, Library, Predicate, Statement, Term } from '../../model/program';
import type { Interval } from '../../util/arithmetic';
import type { Budget } from '../../util/budget';
import { memoized } from '../../util/data';
import { Footprints } from './footprint';
import { layersOf } from './layers';
import { Locals } from './locals';
import { Ranges } from './ranges';
import { Specialiser } from './specialise';

export interface Reading {
  /** The states that matter have each integer within these. */
  readonly bounds: readonly Interval[];
  /** A longer loop is not unrolled. */
  readonly mostTurns: number;
  /** The code is not specialised at all. */
  readonly isAsWritten: boolean;
}

/** The code of a network or of a query as it is compared, and what is known of it whatever the scalarset. */
export class Code {
  /** The functions that the compared code calls. */
  readonly library: Library;
  readonly locals: Locals;
  readonly ranges: Ranges;
  readonly footprints: Footprints;
  readonly layersOf = memoized((body: readonly Statement[]) => layersOf(body, this.footprints, this.locals));
  readonly edge = memoized((edge: NetworkEdge) => this.specialiser?.edge(edge) ?? edge);
  readonly predicate = memoized((predicate: Predicate) => this.specialiser?.predicate(predicate) ?? predicate);
  readonly term = memoized((term: Term) => this.specialiser?.term(term, new Map()) ?? term);
  readonly specialiser: Specialiser | undefined;

  /** `outside` is all the code that is in no function of the `original` library. */
  constructor(
    readonly integers: readonly Cell[],
    original: Library,
    outside: readonly Statement[],
    { bounds, mostTurns, isAsWritten }: Reading,
    budget: Pick<Budget, 'tick'>,
  ) {
    this.specialiser = isAsWritten ? undefined : new Specialiser(original, bounds, mostTurns, budget);
    this.library = this.specialiser?.library ?? original;
    this.locals = new Locals(original, outside);
    this.ranges = new Ranges(bounds, this.library);
    this.footprints = new Footprints(integers, this.library, this.ranges, this.locals, budget);
  }
}
