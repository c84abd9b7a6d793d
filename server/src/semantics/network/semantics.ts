import type { Constraint } from '../../model/constraint';
import { edgeName, type Network, type NetworkLocation } from '../../model/network';
import type { Budget } from '../../util/budget';
import { ModelFault } from '../../util/errors';
import type { Control, Move, Requirement, Semantics, Update } from '../semantics';
import { EvaluationFault, toInt } from './operators';
import { ProgramCompiler } from './program';

const NO_CONSTRAINTS: readonly Constraint[] = [];
const VALUES_SHOWN = 12;

function* initialControls(network: Network): Generator<Control> {
  const options = network.processes.map(({ locations }) => [...locations.keys()].filter((at) => locations[at].initial));
  if (options.some((own) => own.length === 0)) return;
  const integers = network.integers.map(({ initial }) => toInt(initial));
  const picks = options.map(() => 0);
  for (;;) {
    yield [...picks.map((pick, process) => options[process][pick]), ...integers];
    const turning = picks.findIndex((pick, process) => pick + 1 < options[process].length);
    if (turning < 0) return;
    picks[turning]++;
    picks.fill(0, 0, turning);
  }
}

/** Lists the moves from a control by the rules of synchronisation and commitment alone. */
function moveLister(network: Network, budget: Pick<Budget, 'tick'>): (control: Control) => Move[] {
  const perLocation = <T>(process: number): T[][] => network.processes[process].locations.map(() => []);
  const synchronised = new Map<string, number[][]>();
  const syncs = network.syncs.map((participants) =>
    participants.map(({ process, event, weak }) => {
      const edgesAt = synchronised.get(`${process}@${event}`) ?? perLocation<number>(process);
      synchronised.set(`${process}@${event}`, edgesAt);
      return { process, weak, edgesAt };
    }),
  );
  const alone = network.processes.map((_, process) => perLocation<Move>(process));
  network.edges.forEach(({ process, from, event }, edge) => {
    const edgesAt = synchronised.get(`${process}@${event}`);
    if (edgesAt) edgesAt[from].push(edge);
    else alone[process][from].push([edge]);
  });
  const committed = network.processes.map(({ locations }) => locations.map((location) => location.committed));
  const leavesCommitted = network.edges.map(({ process, from }) => committed[process][from]);

  return (control) => {
    const moves: Move[] = [];
    let anyCommitted = false;
    for (let process = 0; process < alone.length; process++) {
      for (const move of alone[process][control[process] as number]) moves.push(move);
      anyCommitted ||= committed[process][control[process] as number];
    }
    nextSync: for (const participants of syncs) {
      for (const { process, weak, edgesAt } of participants) {
        if (!weak && edgesAt[control[process] as number].length === 0) continue nextSync;
      }
      let joint: Move[] = [[]];
      for (const { process, edgesAt } of participants) {
        const edges = edgesAt[control[process] as number];
        if (edges.length === 0) continue;
        const longer: Move[] = [];
        for (const move of joint) for (const edge of edges) longer.push([...move, edge]);
        joint = longer;
        budget.tick(joint.length);
      }
      if (joint[0].length > 0) for (const move of joint) moves.push(move);
    }
    return anyCommitted ? moves.filter((move) => move.some((edge) => leavesCommitted[edge])) : moves;
  };
}

function conjoin(left: readonly Constraint[], right: readonly Constraint[]): readonly Constraint[] {
  if (right.length === 0) return left;
  return left.length === 0 ? right : [...left, ...right];
}

export function networkSemantics(network: Network, budget: Pick<Budget, 'tick'>): Semantics {
  const { processes, edges } = network;
  const compiler = new ProgramCompiler(network, budget);
  const guards = edges.map(({ guard }) => compiler.condition(guard, 'the guard'));
  const actions = edges.map(({ statements }) => compiler.statements(statements));
  const invariants = processes.map(({ locations }) =>
    locations.map(({ invariant }) => compiler.condition(invariant, 'the invariant')),
  );
  const locationIn = (control: Control, process: number): NetworkLocation =>
    processes[process].locations[control[process] as number];

  function located(error: unknown, control: Control, place: string, line: number): unknown {
    if (!(error instanceof EvaluationFault)) return error;
    const values = network.integers.map(({ name }, index) => `${name} = ${control[processes.length + index]}`);
    const shown = values.slice(0, VALUES_SHOWN).join(', ') + (values.length > VALUES_SHOWN ? ', …' : '');
    return new ModelFault(`In ${place}, ${error.message}${shown && ` (before it, ${shown})`}.`, line);
  }
  const onEdge = (error: unknown, control: Control, edge: number): unknown =>
    located(error, control, `the edge ${edgeName(network, edges[edge])}`, edges[edge].line);

  return {
    registers: network.clocks,
    timed: true,
    starts: () => initialControls(network),
    moves: moveLister(network, budget),
    guard(control, move): Requirement {
      let all = NO_CONSTRAINTS;
      for (const edge of move) {
        try {
          const own = guards[edge](control);
          if (typeof own === 'string') return own;
          all = conjoin(all, own);
        } catch (error) {
          throw onEdge(error, control, edge);
        }
      }
      return all;
    },
    outcome(control, move) {
      const to = control.slice();
      const updates: Update[] = [];
      for (const edge of move) {
        to[edges[edge].process] = edges[edge].to;
        try {
          actions[edge](to, updates);
        } catch (error) {
          throw onEdge(error, control, edge);
        }
      }
      return { to, updates };
    },
    invariant(control): Requirement {
      let all = NO_CONSTRAINTS;
      for (let process = 0; process < processes.length; process++) {
        try {
          const own = invariants[process][control[process] as number](control);
          if (typeof own === 'string') return own;
          all = conjoin(all, own);
        } catch (error) {
          const { name, line } = locationIn(control, process);
          throw located(error, control, `the invariant of ${processes[process].name}: ${name}`, line);
        }
      }
      return all;
    },
    mayWait(control) {
      for (let process = 0; process < processes.length; process++) {
        const { urgent, committed } = locationIn(control, process);
        if (urgent || committed) return false;
      }
      return true;
    },
    goal(control, question): Requirement {
      if (question.kind !== 'labels') return 'a network has no targets';
      for (const label of question.labels) {
        let process = 0;
        while (process < processes.length && !locationIn(control, process).labels.includes(label)) process++;
        if (process === processes.length) return `no current location has the label ${label}`;
      }
      return NO_CONSTRAINTS;
    },
  };
}
