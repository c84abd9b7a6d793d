import type { Analysis } from '../chain/analyse';
import {
  MOST_ERRORS,
  abridged,
  counted,
  quoted,
  type Fix,
  type Problem,
  type Replacement,
  type Span,
} from '../formats/problem';
import type { StackAutomaton } from '../model/automata';
import type { Model } from '../model/models';
import { isProved, type CounterFacts } from '../solve/stack/bounds';
import { bitLength } from '../util/arithmetic';
import { runLength, unrolled, type Run } from '../witness/run';
import type { CounterSpans, SourceDeclaration, SourceFile } from './source';

const STEPS_SHOWN = 8;

function pathText({ locations, edges }: StackAutomaton, run: Run): string {
  const visited: string[] = [];
  for (const step of unrolled(run)) {
    const { from, to } = edges[step.edges[0]];
    if (visited.length === 0) visited.push(locations[from]);
    if (visited.push(locations[to]) > STEPS_SHOWN && runLength(run) > STEPS_SHOWN)
      return `${visited.join(' -> ')} -> …`;
  }
  return visited.join(' -> ');
}

export function settingBound({ name, bound }: CounterSpans, value: bigint): Replacement {
  return bound ? { ...bound, text: `${value}` } : { start: name.end, end: name.end, text: ` <= ${value}` };
}

function boundProblem(
  source: SourceDeclaration,
  stack: StackAutomaton,
  counter: number,
  facts: CounterFacts,
  isLast: boolean,
): Problem | [] {
  const { name, bound } = stack.counters[counter];
  const spans = source.counters[counter];
  const { ceiling, exact, excess, pump } = facts;
  const openRun = (title: string): Fix => ({ title, openRun: { name: source.name, counter } });
  const raise: Fix[] =
    ceiling === undefined
      ? []
      : [
          {
            title: `Set the bound to ${abridged(`${ceiling}`)}, ${exact ? 'the exact maximum' : 'which is proved'}`,
            edits: [settingBound(spans, ceiling)],
          },
        ];
  if (pump) {
    const start = runLength(pump.stem) === 0n ? 'From the start' : `After ${counted(runLength(pump.stem), 'step')}`;
    const message = `${quoted(name)} has no bound. ${start}, the loop ${pathText(stack, pump.loop)} can repeat for ever, and adds to it each time.`;
    return { code: 'unbounded', ...spans.name, message, fixes: [openRun('Show the loop')] };
  }
  const span = spans.bound ?? spans.name;
  if (excess) {
    const message = `${quoted(name)} reaches ${abridged(`${excess.value}`)} in ${counted(runLength(excess.run), 'step')}, past its bound of ${abridged(`${bound}`)}.`;
    return {
      code: 'bound-exceeded',
      ...span,
      message,
      fixes: [...raise, openRun(`Show the run that reaches ${abridged(`${excess.value}`)}`)],
    };
  }
  if (!isLast || isProved(facts, bound)) return [];
  const claim = bound === undefined ? 'is bounded' : `stays within ${abridged(`${bound}`)}`;
  return {
    code: 'bound-unproved',
    ...span,
    message: `The analysis ran out of its budget before it could tell whether ${quoted(name)} ${claim}.`,
    fixes: raise,
  };
}

function staleProblem({ name, declaration, fromSpan, nameSpan }: SourceDeclaration): Problem {
  const from = quoted(declaration?.from ?? '');
  const model = declaration?.model;
  // The paper's packing is known by a bound that is all ones in binary.
  const paperPacking = model?.kind === 'counter' && bitLength(model.bound + 1n) > bitLength(model.bound);
  const message = `${quoted(name)} is no longer the reduction of ${from}, so it is solved as it stands.`;
  return {
    code: 'stale',
    ...(fromSpan ?? nameSpan),
    message,
    fixes: [{ title: `Regenerate from ${from}`, regenerate: name, paperPacking }],
  };
}

export function spanOfLine(text: string, line: number): Span {
  let number = 0;
  for (const match of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    if (++number === line) return { start: match.index, end: match.index + match[1].length };
  }
  return { start: 0, end: 0 };
}

function locationNames(model: Model): readonly string[] {
  if (model.kind === 'network') return model.processes.flatMap(({ locations }) => locations.map(({ name }) => name));
  return 'locations' in model ? model.locations : [];
}

/** The problems that an analysis shows. `isLast` is false while a more thorough one is still to come. */
export function findingsOf(
  file: SourceFile,
  source: SourceDeclaration,
  analysis: Analysis,
  isLast: boolean,
): Problem[] {
  const { survey, stale, fault } = analysis;
  const model = source.declaration?.model;
  if (fault) return [{ code: 'model-fault', ...spanOfLine(file.text, fault.line), message: fault.message }];
  if (!model) return [];
  const names = locationNames(model);
  const warnings = [
    ...(survey?.unreachable.slice(0, MOST_ERRORS) ?? []).map((location): Problem => ({
      code: 'unreachable-location',
      ...source.locations[location],
      message: `No run enters ${quoted(names[location])}.`,
    })),
    ...(survey?.deadEdges.slice(0, MOST_ERRORS) ?? []).map((edge): Problem => ({
      code: 'dead-transition',
      ...source.edges[edge],
      message: 'No run takes this transition.',
    })),
  ];
  const bounds =
    model.kind === 'stack'
      ? model.counters.flatMap((_, counter) =>
          boundProblem(source, model, counter, survey?.counters?.[counter] ?? { exact: false }, isLast),
        )
      : [];
  return [...(stale ? [staleProblem(source)] : []), ...bounds, ...warnings];
}
