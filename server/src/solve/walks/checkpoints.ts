import type { Dice } from './dice';
import type { DelayPolicy, Walk } from './walk';

/** So many distances are kept, the least ones, and so many points at each. One point alone may well be a dead end. */
const [MOST_DISTANCES, MOST_AT_EACH] = [4, 16];

interface Checkpoint {
  readonly length: number;
  readonly resume: (policy: DelayPolicy) => void;
}

/** The points at which walks have come nearest to the goal. Later walks go on from them, as in importance splitting. */
export class Checkpoints {
  /** The nearest first. */
  private levels: { readonly distance: number; points: Checkpoint[] }[] = [];

  constructor(private readonly dice: Dice) {}

  /** Offers the point that the walk has come to. True if it was kept. */
  offer(walk: Walk, distance: number): boolean {
    const { levels, dice } = this;
    if (distance > (levels.at(MOST_DISTANCES - 1)?.distance ?? Infinity)) return false;
    const level = levels.find((other) => other.distance === distance) ?? { distance, points: [] };
    if (level.points.length === 0)
      this.levels = [...levels, level].sort((a, b) => a.distance - b.distance).slice(0, MOST_DISTANCES);
    // A long way to a point makes a long witness, so none is kept that is twice as long as another.
    if (level.points.some(({ length }) => walk.length > 2 * length)) return false;
    const points = (level.points = level.points.filter(({ length }) => length <= 2 * walk.length));
    points[points.length < MOST_AT_EACH ? points.length : dice.below(MOST_AT_EACH)] = {
      length: walk.length,
      resume: walk.saved(),
    };
    return true;
  }

  /** Takes the walk back to some point, the nearer the likelier, and gives its distance. Undefined if there is none. */
  resume(policy: DelayPolicy): number | undefined {
    const { levels, dice } = this;
    const level = levels.at(Math.floor(levels.length * dice.fraction() ** 2));
    level?.points[dice.below(level.points.length)].resume(policy);
    return level?.distance;
  }
}
