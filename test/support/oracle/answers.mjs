// The answer to a query, read off a whole graph `{ starts, nodes, scope }`. A node is a state with its `edges`.
import { greatestOf, intervalsOf, leastOf } from './clock-extremes.mjs';
import { evaluate, scopeWith } from './expressions.mjs';
import { closure, hasCycle, leadingTo, targetsOf } from './graphs.mjs';

const isDelay = (edge) => edge.isDelay;
const isAction = (edge) => !edge.isDelay;

function nodesWhere(condition, { nodes, scope }) {
  let live;
  const holds = (node) => {
    live ??= leadingTo(
      nodes.filter(({ edges }) => edges.some(isAction)),
      nodes,
      isDelay,
    );
    return !live.has(node);
  };
  const inner = scopeWith(scope, { deadlock: { holds } });
  return nodes.filter((node) => evaluate(condition, inner, node));
}

/** How the maximal paths end that begin in one of `origins` and meet `condition` throughout. */
function endingsOf(origins, condition, graph) {
  const allowed = new Set(nodesWhere(condition, graph));
  const stays = ({ to }) => allowed.has(to);
  const reached = closure(
    origins.filter((node) => allowed.has(node)),
    (node) => targetsOf(node, stays),
  );
  return [
    hasCycle(reached, stays, isAction) && 'loop',
    hasCycle(reached, (edge) => stays(edge) && isDelay(edge)) && 'endless wait',
    [...reached].some(({ edges }) => edges.length === 0) && 'dead end',
  ].filter(Boolean);
}

function extremeOf(kind, measure, goals, graph) {
  const place = typeof measure === 'string' ? graph.scope[measure] : {};
  if (place.store === 'clocks') return (kind === 'sup' ? greatestOf : leastOf)(graph, goals, place.at);
  const values = new Set(goals.map((node) => evaluate(measure, graph.scope, node)));
  return { value: BigInt((kind === 'sup' ? Math.max : Math.min)(...values)), attained: true };
}

function boundsOf(measure, goals, graph) {
  const place = typeof measure === 'string' ? graph.scope[measure] : {};
  if (place.store === 'clocks') return intervalsOf(graph, goals, place.at);
  const values = new Set(goals.map((node) => Number(evaluate(measure, graph.scope, node))));
  const [lows, highs] = [-1, 1].map((step) =>
    [...values].filter((value) => !values.has(value + step)).sort((a, b) => a - b),
  );
  return lows.map((low, at) => ({ low: BigInt(low), high: BigInt(highs[at]), lowStrict: false, highStrict: false }));
}

/** `{ verdict }`, with the `values` of an extreme, the `intervals` of `bounds`, or all the `endings` that a path which decides it can have. */
export function answerOf({ kind, condition = true, response, measures }, graph) {
  const byPath = (endings, ifAny) => ({ verdict: String(endings.length > 0 === ifAny), endings });
  switch (kind) {
    case 'E<>':
      return { verdict: String(nodesWhere(condition, graph).length > 0) };
    case 'A[]':
      return { verdict: String(nodesWhere(['!', condition], graph).length === 0) };
    case 'E[]':
      return byPath(endingsOf(graph.starts, condition, graph), true);
    case 'A<>':
      return byPath(endingsOf(graph.starts, ['!', condition], graph), false);
    case '-->':
      return byPath(endingsOf(nodesWhere(condition, graph), ['!', response], graph), false);
    case 'bounds':
      return {
        verdict: 'value',
        intervals: measures.map((measure) => boundsOf(measure, nodesWhere(condition, graph), graph)),
      };
    default: {
      const goals = nodesWhere(condition, graph);
      const values = goals.length > 0 ? measures.map((measure) => extremeOf(kind, measure, goals, graph)) : [];
      return { verdict: 'value', values };
    }
  }
}

/** The least time in which a run shows an `E<>` or refutes an `A[]`, if one does. The graph must be `timed`. */
export function leastTimeOf({ kind, condition }, graph) {
  const goals = nodesWhere(kind === 'E<>' ? condition : ['!', condition], graph);
  return goals.length > 0 ? leastOf(graph, goals, goals[0].clocks.length - 1) : undefined;
}
