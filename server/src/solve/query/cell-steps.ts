import type { Conjunction, Constraint } from '../../model/constraint';
import { isUpperBound } from '../../semantics/deadlock';
import type { Extension } from '../../semantics/network/predicate';
import type { DiscreteState, Move } from '../../semantics/semantics';
import { NOWHERE, complement, constraintsOf, cutsOf } from '../../semantics/valuations';
import type { Budget } from '../../util/budget';
import { Numbering } from '../../util/graph';
import type { Leg } from '../../witness/schedule';
import type { Zone } from '../timed/zone';
import { forEachPart, meetingCase } from '../../semantics/parts';
import { ZoneSteps, type SuccessorVisitor } from '../timed/zone-steps';

const eitherSide = (cut: Constraint): { anyOf: Conjunction[] } => ({
  anyOf: [[cut], complement([cut]) as Conjunction],
});

/**
 * The steps of runs that keep to a condition at every moment. The condition need not be convex, so its tests cut the
 * clock values into cells, and waiting from one cell into the next is a step of its own. Each zone lies in one cell, and is
 * closed under the delays that stay there.
 */
export class CellSteps extends ZoneSteps {
  private readonly cells = new Numbering<string>(String);
  private sourceCell: Conjunction = [];

  constructor(
    { semantics, learner, arithmetic, abstraction }: ZoneSteps,
    readonly allowed: Extension,
    budget: Budget,
  ) {
    super(semantics, learner, arithmetic, budget, abstraction);
  }

  /** The tests of the cell that a zone lies in. */
  cellOf(discrete: DiscreteState, zone: Zone): Conjunction {
    return cutsOf(constraintsOf(this.allowed(discrete))).map(
      (cut) => eitherSide(cut).anyOf[zone.implies(cut) ? 0 : 1][0],
    );
  }

  override successors(discrete: DiscreteState, source: Zone, visit: SuccessorVisitor, work?: Zone): boolean {
    const cell = (this.sourceCell = this.cellOf(discrete, source));
    if (super.successors(discrete, source, visit, work)) return true;
    return cell.some(isUpperBound) && this.semantics.mayWait(discrete) && this.cross(discrete, source, cell, visit);
  }

  protected override arrive(
    discrete: DiscreteState,
    zone: Zone,
    edges: Move,
    guard: Conjunction,
    visit: SuccessorVisitor,
  ): boolean {
    const invariant = this.semantics.invariant(discrete);
    if (typeof invariant === 'string') return false;
    if (this.learner.learns) this.learner.observe(invariant);
    const legs = edges.length > 0 ? [{ edges, guard: [...guard, ...this.sourceCell] }] : [];
    return zone.intersect(invariant) && this.enter(discrete, zone, legs, visit);
  }

  /** Visits the parts of a zone that meet the condition, each with its delays. It mutates the zone. True if a visit ended that. */
  enter(discrete: DiscreteState, zone: Zone, legs: readonly Leg[], visit: SuccessorVisitor): boolean {
    const set = this.allowed(discrete);
    if (this.learner.learns) this.learner.observe(set);
    if (set === NOWHERE || !zone.intersect(set)) return false;
    if (set.length === 0) return this.delayInCell(discrete, zone, [], legs, visit);
    return forEachPart(zone, cutsOf(constraintsOf(set)).map(eitherSide), this.budget, (part) => {
      const cell = this.cellOf(discrete, part);
      const entering = [...legs, { edges: [], guard: cell, isInstant: true }];
      return (
        meetingCase(part, set, this.budget) !== undefined && this.delayInCell(discrete, part, cell, entering, visit)
      );
    });
  }

  private delayInCell(
    discrete: DiscreteState,
    zone: Zone,
    cell: Conjunction,
    legs: readonly Leg[],
    visit: SuccessorVisitor,
  ): boolean {
    if (this.semantics.mayWait(discrete)) zone.delay();
    if (!zone.intersect(this.invariantAt(discrete)) || !zone.intersect(cell)) return false;
    if (cell.length > 0 && !meetingCase(zone, this.allowed(discrete), this.budget)) return false;
    const key = [
      ...discrete,
      cell.length > 0 ? 1 + this.cells.numberOf(cell.map(({ comparison }) => comparison[0]).join('')) : 0,
    ];
    return this.cut({ discrete, zone, key, edges: [], guard: [], legs }, visit);
  }

  /** Past a wall `x < c`, the next cell has a first moment. At a wall `x <= c`, this cell has a last one. */
  private cross(discrete: DiscreteState, zone: Zone, cell: Conjunction, visit: SuccessorVisitor): boolean {
    const walls = cell.filter(isUpperBound);
    const touching = (wall: Constraint): Constraint => ({ ...wall, comparison: '==' });
    const closure = walls.map((wall): Constraint => ({ ...wall, comparison: '<=' }));
    for (const wall of walls.filter(({ comparison }) => comparison === '<')) {
      const [later, guard] = [zone.clone(), [...closure, touching(wall)]];
      later.delay();
      const isReached = later.intersect(guard) && later.intersect(this.invariantAt(discrete));
      if (isReached && this.enter(discrete, later, [{ edges: [], guard }], visit)) return true;
    }
    const weak = walls.filter(({ comparison }) => comparison === '<=');
    return forEachPart(
      zone.clone(),
      weak.map((wall) => eitherSide({ ...wall, comparison: '<' })),
      this.budget,
      (part, chosen) => {
        const passed = weak.filter((wall) => part.implies(touching(wall)));
        const next = cell.map((test): Constraint => (passed.includes(test) ? { ...test, comparison: '>' } : test));
        const legs = [{ edges: [], guard: [...cell, ...chosen] }];
        return passed.length > 0 && this.delayInCell(discrete, part, next, legs, visit);
      },
    );
  }

  invariantAt(discrete: DiscreteState): Conjunction {
    return this.semantics.invariant(discrete) as Conjunction;
  }
}
