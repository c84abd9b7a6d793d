import { registerNames, type Machine } from '../model/models';
import { placesLabelled, type Network } from '../model/network';
import {
  clockTestsOf,
  forEachTerm,
  termsOf,
  termsOfPredicate,
  type Access,
  type Predicate,
  type Term,
} from '../model/program';
import type { Question } from '../model/question';
import { possibleCells } from '../semantics/network/operators';
import { groupedBy } from '../util/data';
import type { Column } from '../view-protocol';

function accessesOf(term: Term): (Access | undefined)[] {
  if (term.kind === 'cell') return [term.access];
  if (term.kind === 'setClock') return [term.clock, term.source];
  return term.kind === 'assign' ? [term.target] : term.kind === 'copy' ? [term.target, term.source] : [];
}

/** The columns of a network are its processes, its integers and its clocks. These are the ones that some code mentions. */
function mentioned(
  { processes, integers }: Network,
  predicates: readonly Predicate[],
  terms: readonly Term[],
): Set<number> {
  const found = new Set<number>();
  const note = (access: Access | undefined): void => {
    if (access?.store !== 'integers' && access?.store !== 'clocks') return;
    const first = processes.length + (access.store === 'clocks' ? integers.length : 0);
    for (const cell of possibleCells(access)) found.add(first + cell);
  };
  for (const { test } of predicates.flatMap((predicate) => clockTestsOf(predicate)))
    [test.clock, test.minus].forEach(note);
  for (const root of [...terms, ...predicates.flatMap(termsOfPredicate)])
    forEachTerm(root, (term) => (term.kind === 'at' ? found.add(term.process) : accessesOf(term).forEach(note)));
  return found;
}

/** The columns that a question is about. */
export function columnsNamedBy(network: Network, question: Question): Set<number> {
  const { processes, integers } = network;
  if (question.kind === 'labels')
    return new Set(question.labels.flatMap((label) => placesLabelled(network, label)).map(({ process }) => process));
  if (question.kind === 'target' || question.property.kind === 'unanswered') return new Set();
  const { property } = question;
  const measures = 'measures' in property ? property.measures : [];
  const conditions = [property.condition, ...('response' in property ? [property.response] : [])];
  const terms = measures.flatMap((measure) => (measure.kind === 'integer' ? measure.term : []));
  const named = mentioned(network, conditions, terms);
  for (const measure of measures)
    if (measure.kind === 'clock') named.add(processes.length + integers.length + measure.clock);
  return named;
}

/** For each process, the columns that its guards, updates and invariants mention. */
export function columnsUsedByEach(network: Network): Set<number>[] {
  const edges = groupedBy(network.edges, ({ process }) => process);
  return network.processes.map(({ locations }, process) => {
    const processEdges = edges.get(process) ?? [];
    const conditions = [...processEdges.map(({ guard }) => guard), ...locations.map(({ invariant }) => invariant)];
    return mentioned(
      network,
      conditions.map(({ predicate }) => predicate),
      processEdges.flatMap(({ statements }) => termsOf(statements)),
    );
  });
}

/** TChecker's variables are all global, so one is counted to a process if no other uses it. */
function soleUsers(network: Network): Map<number, number | undefined> {
  const users = new Map<number, number | undefined>();
  columnsUsedByEach(network).forEach((columns, process) =>
    columns.forEach((column) => users.set(column, users.has(column) ? undefined : process)),
  );
  return users;
}

function networkColumns(network: Network): Column[] {
  const { processes, integers, clocks, dialect } = network;
  const users = dialect === 'TChecker' ? soleUsers(network) : undefined;
  const numbers = new Map(processes.map(({ name }, process) => [name, process]));
  const variables = [
    ...integers.map(({ name, high }): Column => ({ name, role: 'value', bound: `${high}` })),
    ...clocks.map((name): Column => ({ name, role: 'clock' })),
  ];
  const ownerOf = ({ name }: Column, variable: number): number | undefined =>
    users ? users.get(processes.length + variable) : numbers.get(/^[^.]*(?=\.)/.exec(name)?.[0] ?? '');
  return [
    ...processes.map(({ name }, process): Column => ({ name, role: 'location', process })),
    ...variables.map((column, variable) => ({ ...column, process: ownerOf(column, variable) })),
  ];
}

export function columnsOf(machine: Machine): Column[] {
  if (machine.kind === 'network') return networkColumns(machine);
  const limited = machine.kind === 'stack' ? machine.counters : machine.kind === 'counter' ? [machine] : [];
  const bounds = limited.map(({ bound }) => bound?.toString());
  const role = machine.kind === 'timed' ? 'clock' : 'value';
  return [
    { name: 'location', role: 'location' },
    ...registerNames(machine).map((name, register): Column => ({ name, role, bound: bounds[register] })),
  ];
}
