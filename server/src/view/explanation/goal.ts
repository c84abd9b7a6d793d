import type { Machine } from '../../model/models';
import { firstLocations } from '../../model/network';
import { forEachTerm, termsOfPredicate } from '../../model/program';
import { goalOf, type Question } from '../../model/question';
import type { Site } from './census';

export const isDeadlock = (question: Question): boolean =>
  question.kind === 'query' && goalOf(question.property)?.kind === 'deadlock';

/** The locations that a question names. */
export function sitesNamedBy(machine: Machine, question: Question): Site[] {
  if (question.kind === 'query') {
    const goal = goalOf(question.property);
    const sites = new Map<string, Site>();
    for (const root of goal ? termsOfPredicate(goal) : [])
      forEachTerm(root, (term) => {
        if (term.kind === 'at') sites.set(`${term.process} ${term.location}`, [term.process, term.location]);
      });
    return [...sites.values()].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  }
  if (machine.kind !== 'network')
    return question.kind === 'target' ? [[0, machine.targets[question.target].location]] : [];
  const wanted = question.kind === 'labels' ? question.labels : [];
  return machine.processes.flatMap(({ locations }, process) =>
    locations.flatMap(({ labels }, location): Site[] =>
      labels.some((label) => wanted.includes(label)) ? [[process, location]] : [],
    ),
  );
}

/** The names of all the locations, numbered through the processes, and the number of a site among them. */
export function locationsOf(machine: Machine): { names: readonly string[]; numberOf(site: Site): number } {
  if (machine.kind !== 'network') return { names: machine.locations, numberOf: ([, location]) => location };
  const firsts = firstLocations(machine);
  return {
    names: machine.processes.flatMap(({ name, locations }) => locations.map((location) => `${name}.${location.name}`)),
    numberOf: ([process, location]) => firsts[process] + location,
  };
}
