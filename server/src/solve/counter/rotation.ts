import type { RangeProblem } from '../../reduce/range';
import {
  ceilDiv,
  floorDiv,
  gcd,
  intersect,
  isEmpty,
  max,
  min,
  mod,
  shifted,
  solveCongruence,
  type Interval,
} from '../../util/arithmetic';
import { isPoint, progression, type Progression, type RangeArc } from '../../util/progression';
import { sourcesOf, type Orbit, type RotationProof } from '../../check/counter/range-proof';
import { reachedBy } from '../engine';
import type { RangeFinding } from './proofs';
import { EMPTY_WORD, allows, edgeWord, joined, raised, type Loop, type Word } from './word';

/**
 * Two loops `+p` and `-q`, taken below and from `threshold` on, rotate the window `[threshold - q, threshold + p)`.
 * This is the path of that rotation from `from` to `to`, which must lie on its orbit. As in Euclid's algorithm, the
 * larger loop absorbs turns of the smaller, until all the turns of one can be made before those of the other.
 */
function rotationPath(up: Word, down: Word, threshold: bigint, from: bigint, to: bigint): Word {
  const [p, q, gap] = [up.delta, -down.delta, to - from];
  // A path has `ups` and `downs` with `ups * p - downs * q = gap`. The rotation takes the fewest, or it would pass `to` earlier.
  const fewestUps = solveCongruence(p, gap, q) ?? 0n;
  const period = q / gcd(p, q);
  const ups = fewestUps + period * max(0n, ceilDiv(gap - fewestUps * p, period * p));
  const parts = [raised(up, ups), raised(down, (ups * p - gap) / q)];
  const direct = [joined(parts), joined(parts.toReversed())].find((word) => allows(word, from));
  if (direct || p === q) return direct ?? joined(parts);

  // One turn of the larger loop lands so far past the threshold that at least `(larger - 1) / smaller` turns of the
  // smaller must follow. Together they are a loop of at most the smaller's size, so the two rotate a narrower window.
  const [large, small, direction] = p > q ? [up, down, 1n] : [down, up, -1n];
  const size = min(p, q);
  const absorbed = joined([large, raised(small, (max(p, q) - 1n) / size)]);
  // Distances are measured from the threshold towards the side on which the window shrinks.
  const distance = (value: bigint): bigint => (direction > 0n ? value - threshold : threshold - 1n - value);
  const reach = direction * absorbed.delta;
  // An end outside the narrower window is joined to it by the turns that are forced there.
  const entering = distance(from) < reach ? EMPTY_WORD : raised(small, floorDiv(distance(from) - reach, size) + 1n);
  const leaving =
    distance(to) < reach ? EMPTY_WORD : joined([large, raised(small, ceilDiv(max(p, q) - size - distance(to), size))]);
  const [smallerUp, smallerDown] = direction > 0n ? [absorbed, down] : [up, absorbed];
  return joined([
    entering,
    rotationPath(smallerUp, smallerDown, threshold, from + entering.delta, to - leaving.delta),
    leaving,
  ]);
}

/** Values, all equal to `member` modulo `gcd(p, q)`, between any two of which an up and a down loop can travel. */
export interface Pool {
  readonly values: Progression;
  path(from: bigint, to: bigint): Word;
}

/** Defined if the guards leave room for a whole rotation, which then visits every value of the class. */
export function poolOf(up: Loop, down: Loop, member: bigint): Pool | undefined {
  const [p, q] = [up.delta, -down.delta];
  const stride = gcd(p, q);
  const thresholds = progression(member, stride, {
    low: max(up.guard.low + q, down.guard.low),
    high: min(up.guard.high, down.guard.high - p) + stride,
  });
  if (!thresholds) return undefined;
  return {
    values: { low: thresholds.low - q, high: thresholds.high + p - stride, stride },
    path(from, to) {
      const middle = (thresholds.low + thresholds.high) / 2n;
      const threshold = middle - mod(middle - member, stride);
      const [low, high] = [threshold - q, threshold + p - 1n];
      const entering = from < low ? raised(up, ceilDiv(low - from, p)) : raised(down, max(0n, ceilDiv(from - high, q)));
      const leaving = to < low ? raised(down, ceilDiv(low - to, q)) : raised(up, max(0n, ceilDiv(to - high, p)));
      return joined([entering, rotationPath(up, down, threshold, from + entering.delta, to - leaving.delta), leaving]);
    },
  };
}

/** The least `k >= 0` with `low <= k * step mod modulus <= high`, where `0 <= low <= high < modulus`. */
function firstMultipleIn(step: bigint, modulus: bigint, low: bigint, high: bigint): bigint | undefined {
  if (low === 0n) return 0n;
  if (step === 0n) return undefined;
  if (ceilDiv(low, step) * step <= high) return ceilDiv(low, step);
  // No multiple lies in the interval, so `k * step` must wrap: `low <= k * step - wraps * modulus <= high`. Modulo `step`,
  // that is the same question about `wraps`, with the smaller pair of Euclid's algorithm.
  const wraps = firstMultipleIn(modulus % step, step, mod(-high, step), mod(-low, step));
  return wraps === undefined ? undefined : ceilDiv(low + modulus * wraps, step);
}

/**
 * Decides a location with an up and a down loop whose guards do not overlap, as in a jug that is too small. There is
 * never a choice, so the counter follows the rotation until it meets the goal or a value at which no loop is enabled.
 */
export function solveRotation({ locationCount, edges, start, goal }: RangeProblem): RangeFinding | undefined {
  if (!isPoint(start) || edges.some((edge) => edge.from !== start.location || !isPoint(edge.steps))) return undefined;
  const words = (to: number): Loop[] =>
    edges.filter((edge) => edge.to === to).map((edge) => edgeWord(edge, edge.steps.low));
  const loops = words(start.location);
  const [up, down] = [loops.find(({ delta }) => delta > 0n), loops.find(({ delta }) => delta < 0n)];
  if (loops.length !== 2 || !up || !down || up.guard.high >= down.guard.low) return undefined;

  const [p, threshold] = [up.delta, down.guard.low];
  const window = { low: threshold + down.delta, high: threshold + p - 1n };
  const modulus = p - down.delta;
  if (start.low < window.low || start.low > window.high) return undefined;
  // Within the window, `+p` and `-q` are both `+p` modulo `p + q`, so the value after `k` turns is known at once.
  const firstVisit = (interval: Interval): bigint | undefined => {
    const within = intersect(interval, window);
    if (isEmpty(within)) return undefined;
    const { low, high } = shifted(within, -start.low);
    return low <= 0n && high >= 0n ? 0n : firstMultipleIn(p, modulus, mod(low, modulus), mod(high, modulus));
  };
  const holes = [
    { low: window.low, high: up.guard.low - 1n },
    { low: up.guard.high + 1n, high: threshold - 1n },
    { low: down.guard.high + 1n, high: window.high },
  ].flatMap((hole) => firstVisit(hole) ?? []);

  for (const exit of goal.location === start.location ? [EMPTY_WORD] : words(goal.location)) {
    const turns = firstVisit(intersect(exit.guard ?? window, shifted(goal, -exit.delta)));
    if (turns === undefined || holes.some((stuck) => stuck < turns)) continue;
    const last = window.low + mod(start.low - window.low + turns * p, modulus);
    return reachedBy(joined([rotationPath(up, down, threshold, start.low, last), exit]).run);
  }
  const prove = (): RotationProof => {
    const sets = Array.from({ length: locationCount }, (): Orbit[] => []);
    const orbit = { ...window, first: start.low };
    sets[start.location].push(orbit);
    for (const edge of edges) if (edge.to !== start.location) sets[edge.to].push(...orbitImage(orbit, edge));
    const count = holes.reduce((least, stuck) => min(least, stuck + 1n), modulus / gcd(p, modulus));
    return { kind: 'rotation', modulus, step: p, count, sets };
  };
  return { holds: false, prove };
}

/** What an arc with a fixed step makes of an orbit. */
export function orbitImage(orbit: Orbit, arc: RangeArc): Orbit[] {
  const values = shifted(sourcesOf(arc, orbit), arc.steps.low);
  return isEmpty(values)
    ? []
    : [{ ...values, first: orbit.first === undefined ? undefined : orbit.first + arc.steps.low }];
}
