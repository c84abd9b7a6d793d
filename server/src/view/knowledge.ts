import { survey } from '../chain/analyse';
import type { Result } from '../chain/result';
import { drawingOf } from '../formats/diagram/drawing';
import { Phrases } from '../formats/phrases';
import { abridged } from '../formats/problem';
import { fieldsOf } from '../formats/question-fields';
import type { Machine } from '../model/models';
import type { Budget } from '../util/budget';
import { arcsBy, closure } from '../util/graph';
import type { Knowledge, Obstacle } from '../view-protocol';
import { MachineWords } from './describe';

const MOST_LISTED = 300;
const SURVEY_MILLISECONDS = 3_000;

/** Where runs get to, and the transitions out of there that would lead on to the target but never fire. */
export function knowledgeOf(machine: Machine, { question, verdict }: Result, budget: Budget): Knowledge {
  const { target, labels = [] } = fieldsOf(question);
  const {
    seen,
    deadEdges = [],
    complete = false,
  } = survey(machine, 'thorough', budget.share(SURVEY_MILLISECONDS)) ?? {};
  const { nodes, edges } = drawingOf(machine);
  const isNetwork = machine.kind === 'network';
  const all = isNetwork
    ? machine.processes.flatMap(({ name, locations }) =>
        locations.map((own) => ({ ...own, name: `${name}: ${own.name}` })),
      )
    : [];
  const names = isNetwork ? all.map(({ name }) => name) : machine.locations;
  const goals = isNetwork
    ? [...all.keys()].filter((location) => all[location].labels.some((label) => labels.includes(label)))
    : question.kind === 'target'
      ? [machine.targets[target].location]
      : [];
  const entering = arcsBy('to', nodes.length, edges);
  const leadsToGoal = closure(goals, (location) => entering[location].map((edge) => edges[edge].from));
  // The ranges of a survey that was cut short show only where it stopped.
  const rangesAt = (location: number): string => (complete && seen?.get(location)) || '';
  // Even a whole survey of zones only samples the values.
  const lead = 'clocks' in machine ? 'where the survey saw' : 'where';
  const there = (location: number): string => rangesAt(location) && `, ${lead} ${abridged(rangesAt(location), 400)}`;
  const isRefuted = verdict === 'unreachable';

  const words = new MachineWords(machine);
  const obstacles = deadEdges
    .filter((edge) => seen?.has(edges[edge].from) && (question.kind === 'query' || leadsToGoal.has(edges[edge].to)))
    .map((edge): Obstacle => ({
      edge,
      text: `${words.moveInFull([edge])} never fires. Runs reach ${names[edges[edge].from]}${there(edges[edge].from)}.`,
    }));
  const entered = goals.filter((location) => seen?.has(location));
  if (isRefuted && entered.length === goals.length && question.kind === 'labels')
    obstacles.push({ text: 'Each of the labels is reached, but never all at once.' });
  if (isRefuted && entered.length > 0 && !isNetwork) {
    const guard = abridged(new Phrases(machine).guard('targets', target).join(' && '), 400);
    obstacles.push({ text: `Runs reach ${names[entered[0]]}${there(entered[0])}, but never with ${guard}.` });
  }
  if (question.kind !== 'query' && !nodes.some(({ id, initial }) => initial && leadsToGoal.has(id))) {
    obstacles.push({ text: 'No path of transitions leads from an initial location to the target.' });
  }
  const reached = [...(seen?.keys() ?? [])]
    .sort((a, b) => a - b)
    .slice(0, MOST_LISTED)
    .map((location) => ({ id: location, location: names[location], values: abridged(rangesAt(location), 2000) }));
  return { complete, reached, obstacles: obstacles.slice(0, MOST_LISTED) };
}
