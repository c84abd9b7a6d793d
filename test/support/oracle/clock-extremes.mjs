// The values of a clock, and the least and greatest of them, in some nodes of a region graph.
import { closure } from './graphs.mjs';

/** A reading is one clock in one node. Its whole part flows along the edges, also from one clock into another. */
function readingsOf({ nodes, starts }) {
  const readings = new Map(
    nodes.map((node) => [node, node.clocks.map((value) => ({ isWhole: value % 1 === 0, same: [], oneMore: [] }))]),
  );
  const sets = starts.flatMap((node) => readings.get(node)).map((reading) => ({ reading, value: 0 }));
  for (const node of nodes) {
    for (const { to, changes } of node.edges) {
      changes.forEach(({ origin, gain }, at) => {
        const reading = readings.get(to)[at];
        if (origin === undefined) sets.push({ reading, value: gain });
        else readings.get(node)[origin][gain === 0 ? 'same' : 'oneMore'].push(reading);
      });
    }
  }
  /** The readings that come of a tick in `layer`, or of setting a clock to a value that `fits`. */
  const after = (layer, fits) =>
    closure(
      [
        ...[...layer].flatMap(({ oneMore }) => oneMore),
        ...sets.filter(({ value }) => fits(value)).map(({ reading }) => reading),
      ],
      ({ same }) => same,
    );
  return { readings, after, largestSet: sets.reduce((most, { value }) => Math.max(most, value), 0) };
}

/** `goals` must not be empty. */
export function leastOf(graph, goals, clock) {
  const { readings, after } = readingsOf(graph);
  const wanted = goals.map((node) => readings.get(node)[clock]);
  for (let whole = 0, layer = []; ; whole++) {
    layer = after(layer, (value) => value === whole);
    const met = wanted.filter((reading) => layer.has(reading));
    if (met.length > 0) return { value: BigInt(whole), attained: met.some(({ isWhole }) => isWhole) };
  }
}

/** Each layer holds the readings that can be at least `whole`. What is left when they stop shrinking has no bound. */
export function greatestOf(graph, goals, clock) {
  const { readings, after, largestSet } = readingsOf(graph);
  let met = goals.map((node) => readings.get(node)[clock]);
  for (let whole = 0, layer = new Set([...readings.values()].flat()); ; whole++) {
    const next = after(layer, (value) => value > whole);
    const still = met.filter((reading) => next.has(reading));
    if (still.length === 0) {
      const attained = met.every(({ isWhole }) => isWhole);
      return { value: BigInt(attained ? whole : whole + 1), attained };
    }
    if (next.size === layer.size && whole >= largestSet) return { value: 'infinity', attained: false };
    [layer, met] = [next, still];
  }
}

/**
 * All the values, as `{ low, high, lowStrict, highStrict }`. Undefined if that takes infinitely many. The readings with one
 * whole part decide those with the next, so once they come round again, so do the values.
 */
export function intervalsOf(graph, goals, clock) {
  const { readings, after, largestSet } = readingsOf(graph);
  const wanted = goals.map((node) => readings.get(node)[clock]);
  const numbers = new Map([...readings.values()].flat().map((reading, number) => [reading, number]));
  // For each whole number, whether it is taken, and whether those between it and the next are.
  const [taken, seen] = [[], new Map()];
  for (let whole = 0, layer = []; ; whole++) {
    layer = after(layer, (value) => value === whole);
    const key = `${[...layer].map((reading) => numbers.get(reading)).sort()}`;
    if (seen.has(key)) {
      const period = new Set(taken.slice(2 * seen.get(key)));
      if (period.size > 1) return undefined;
      return [...taken.map(Number).join('').matchAll(/1+/g)].map(({ index, 0: { length } }) => {
        const isEndless = index + length === taken.length;
        const high = isEndless ? 'infinity' : BigInt((index + length) >> 1);
        return {
          low: BigInt(index >> 1),
          high,
          lowStrict: index % 2 === 1,
          highStrict: isEndless || (index + length) % 2 === 0,
        };
      });
    }
    if (whole >= largestSet) seen.set(key, whole);
    const met = wanted.filter((reading) => layer.has(reading));
    taken.push(
      met.some(({ isWhole }) => isWhole),
      met.some(({ isWhole }) => !isWhole),
    );
  }
}
