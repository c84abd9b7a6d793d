// The least and greatest value of a clock in some nodes of a region graph.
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
