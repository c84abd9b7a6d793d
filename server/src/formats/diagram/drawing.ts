import type { Automaton } from '../../model/automata';
import type { Contest } from '../../model/contests';
import { isContest, registerNames, type Model } from '../../model/models';
import { firstLocations, type Network } from '../../model/network';
import { planOfLocations, type GadgetPlan } from '../../reduce/gadget';
import { arcsBy, type Arc } from '../../util/graph';
import { Phrases, constraintPhrases } from '../phrases';
import { abridged } from '../problem';

export interface DrawingNode {
  readonly id: number;
  readonly lines: readonly string[];
  readonly initial: boolean;
  readonly target: boolean;
  readonly group?: string;
}

/** `from` and `to` are ids of nodes. */
export interface DrawingEdge extends Arc {
  readonly id: number;
  readonly lines: readonly string[];
  readonly title: string;
}

/** What to draw, before it has a layout. */
export interface Drawing {
  readonly nodes: readonly DrawingNode[];
  readonly edges: readonly DrawingEdge[];
  /** Present if the nodes are those of a gadget. */
  readonly plan?: GadgetPlan;
  readonly partOf?: number;
}

export const [PLAY_GROUP, RESET_GROUP] = ['Play gadget', 'Reset gadget'];
const MOST_LINES = 5;

function shortened(lines: readonly string[]): string[] {
  const kept = lines
    .filter((line) => line !== '')
    .map((line) => {
      const symbols = line.replaceAll('<=', '≤').replaceAll('>=', '≥').replaceAll('==', '=');
      return abridged(
        symbols.replace(/\d{14,}/g, (digits) => abridged(digits, 11)),
        44,
      );
    });
  return kept.length > MOST_LINES ? [...kept.slice(0, MOST_LINES - 1), '…'] : kept;
}

function automatonDrawing(automaton: Automaton): Drawing {
  const phrases = new Phrases(automaton);
  const plan = planOfLocations(automaton.locations);
  const targets = new Set(automaton.targets.map(({ location }) => location));
  const names = registerNames(automaton);
  const nodes = automaton.locations.map((name, id): DrawingNode => {
    const invariant = automaton.kind === 'timed' ? constraintPhrases(automaton.invariants[id], names) : [];
    const group = plan && (id <= 2 * plan.rounds + 1 ? PLAY_GROUP : RESET_GROUP);
    return {
      id,
      lines: shortened([name, ...invariant]),
      initial: id === automaton.initial,
      target: targets.has(id),
      group,
    };
  });
  const guardLines = (id: number): string[] => {
    const guard = automaton.kind === 'stack' ? automaton.edges[id].guard : [];
    const endsInZeros = guard.length > 2 && guard.slice(2).every(({ value }) => value === 0n);
    // As in the paper's figures, the tests for zero above the pair that matters are not spelled out.
    return endsInZeros
      ? [constraintPhrases(guard.slice(0, 2), names).join(', '), 'all above = 0']
      : phrases.guard('edges', id);
  };
  const edges = automaton.edges.map(({ from, to }, id) => {
    return {
      id,
      from,
      to,
      lines: shortened([...guardLines(id), ...phrases.updates(id)]),
      title: abridged(phrases.edge(id), 600),
    };
  });
  return { nodes, edges, plan };
}

function networkDrawing(network: Network): Drawing {
  const firsts = firstLocations(network);
  const nodes = network.processes.flatMap(({ name: group, locations }, process) =>
    locations.map(({ name, invariant, initial, labels, committed, urgent }, index): DrawingNode => {
      const lines = shortened([name, committed ? 'committed' : urgent ? 'urgent' : '', invariant.text]);
      return { id: firsts[process] + index, lines, initial, target: labels.length > 0, group };
    }),
  );
  const edges = network.edges.map(({ process, from, to, event, guard, statementText }, id) => {
    const parts = [event, guard.text, statementText];
    const title = abridged(parts.filter((part) => part !== '').join(' · '), 600);
    return { id, from: firsts[process] + from, to: firsts[process] + to, lines: shortened(parts), title };
  });
  return { nodes, edges };
}

const QUANTIFIER_SIGNS = { forall: '∀', exists: '∃' } as const;

/** The name of each turn of a play, and of its two options. */
export function turnLabels(contest: Contest): { name: string; options: readonly string[] }[] {
  if (contest.kind === 'formula') {
    return contest.variables.map(({ name, quantifier }) => ({
      name: QUANTIFIER_SIGNS[quantifier] + name,
      options: ['true', 'false'],
    }));
  }
  const taken = { forall: 0, exists: 0 };
  return contest.moves.map(({ player, options }) => ({
    name: `${QUANTIFIER_SIGNS[player]}${++taken[player]}`,
    options: options.map(String),
  }));
}

/** Turn `i` is node `i`, and its options are edges `2i` and `2i + 1`. */
function contestDrawing(contest: Contest): Drawing {
  const turns = turnLabels(contest);
  const last = contest.kind === 'game' ? `sum = ${contest.target}` : 'all clauses';
  const nodes = [...turns.map(({ name }) => name), last].map((name, id) => ({
    id,
    lines: shortened([name]),
    initial: id === 0,
    target: id === turns.length,
  }));
  const edges = turns.flatMap(({ options }, from) =>
    options.map((option, choice) => ({
      id: 2 * from + choice,
      from,
      to: from + 1,
      lines: shortened([option]),
      title: abridged(option, 600),
    })),
  );
  return { nodes, edges };
}

export function drawingOf(model: Model): Drawing {
  if (isContest(model)) return contestDrawing(model);
  return model.kind === 'network' ? networkDrawing(model) : automatonDrawing(model);
}

const WHOLE = { nodes: 80, edges: 200, gadgetEdges: 1000 };
const NEIGHBOURHOOD = { nodes: 16, edges: 40 };

/** The whole drawing if it can be read, and otherwise the nodes nearest to those in `around`. */
export function readablePart(drawing: Drawing, around: readonly number[]): Drawing {
  const { nodes, edges, plan } = drawing;
  if (plan ? edges.length <= WHOLE.gadgetEdges : nodes.length <= WHOLE.nodes && edges.length <= WHOLE.edges)
    return drawing;
  const [leaving, entering] = [arcsBy('from', nodes.length, edges), arcsBy('to', nodes.length, edges)];
  const centres = around.filter((id) => id in nodes);
  const kept = new Set(centres.length > 0 ? centres : nodes.filter(({ initial }) => initial).map(({ id }) => id));
  const shown = new Set<DrawingEdge>();
  for (const node of kept) {
    // Some edges of each direction come first, so that a hub shows both.
    const near = [...leaving[node].slice(0, 8), ...entering[node].slice(0, 8), ...leaving[node], ...entering[node]];
    for (const edge of near.map((index) => edges[index])) {
      const isInside = kept.has(edge.from) && kept.has(edge.to);
      if (shown.size === NEIGHBOURHOOD.edges || (!isInside && kept.size >= NEIGHBOURHOOD.nodes + centres.length))
        continue;
      kept.add(edge.from).add(edge.to);
      shown.add(edge);
    }
  }
  return { nodes: nodes.filter(({ id }) => kept.has(id)), edges: [...shown], partOf: nodes.length };
}
