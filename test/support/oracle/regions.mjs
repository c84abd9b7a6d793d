// The region graph of a network. A region is held as the first of its points that the search met.
//
// The order of the fractional parts is kept even above the ceiling. Each edge then says exactly how the whole part of
// each clock changes, so that extremes can be counted along paths, however far above the ceiling they lie.
import { stepsOf } from './steps.mjs';

/** Fractional parts are multiples of this, which floating point holds exactly. It leaves room for seven clocks. */
const GAP = 1 / 8;

const fractionOf = (value) => value - Math.floor(value);

function normal(clocks) {
  const fractions = [...new Set([0, ...clocks.map(fractionOf)])].sort((a, b) => a - b);
  return clocks.map((value) => Math.floor(value) + GAP * fractions.indexOf(fractionOf(value)));
}

function later(clocks) {
  const fractions = clocks.map(fractionOf);
  const delay = fractions.includes(0) ? GAP / 2 : 1 - Math.max(...fractions);
  return clocks.map((value) => value + delay);
}

/**
 * Setting a clock turns a diagonal into a test of the other clock, which is why the two limits add up. The first
 * clock may have a `slow` limit of its own.
 */
function keyMaker({ largest, largestSet, largestDifference, slow }, count) {
  const ceiling = Math.max(largest, largestDifference === undefined ? 0 : largestDifference + largestSet) + 1;
  return ({ data, clocks }) => {
    const parts = clocks.map(
      (value, at) =>
        (at < count ? Math.min(Math.floor(value), at === 0 && slow ? slow + 1 : ceiling) : 0) + fractionOf(value),
    );
    for (let first = 1; largestDifference !== undefined && first < count; first++) {
      for (let second = slow ? 1 : 0; second < first; second++) {
        const difference = Math.floor(clocks[first] - clocks[second]);
        parts.push(Math.max(-largestDifference - 1, Math.min(difference, largestDifference + 1)));
      }
    }
    return `${data.join('')} ${parts.map((part) => part / GAP)}`;
  };
}

/**
 * A graph for `answers.mjs`, or nothing if it would have more than `most` nodes. With `timed`, it has one more clock,
 * the last, which is never set.
 */
export function regionsOf(network, { most = Infinity, timed = false } = {}) {
  const { start, visible, allows, options } = stepsOf(network);
  const keyOf = keyMaker(network.limits, start.clocks.length);
  const known = new Map();
  const nodeOf = ({ data, clocks }) => {
    const node = { data, clocks: normal(clocks), edges: [] };
    const key = keyOf(node);
    if (!known.has(key)) known.set(key, node);
    return known.get(key);
  };
  const first = { data: start.data, clocks: timed ? [...start.clocks, 0] : start.clocks };
  const starts = allows(first) ? [nodeOf(first)] : [];

  for (const node of known.values()) {
    if (known.size > most) return undefined;
    const { moves, mayWait } = options(node);
    const edgeTo = (next, isDelay) => {
      // The new whole part of a clock is `gain` more than the old one of `origin`, or just `gain` if it was set.
      const changes = next.origins.map((origin, at) => ({
        origin,
        gain: Math.floor(next.clocks[at]) - Math.floor(node.clocks[origin] ?? 0),
      }));
      node.edges.push({ to: nodeOf(next), isDelay, changes });
    };
    for (const next of moves) edgeTo(next, false);
    const waited = { data: node.data, clocks: later(node.clocks), origins: [...node.clocks.keys()] };
    if (mayWait && allows(waited)) edgeTo(waited, true);
  }
  return { starts, nodes: [...known.values()], scope: visible };
}
