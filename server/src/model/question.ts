import { NO_LIBRARY, type Library, type Predicate, type Term } from './program';

/** Whether a run reaches an automaton's target. A formula or game has the one target 0, which is that ∃ wins. */
export interface TargetQuestion {
  readonly kind: 'target';
  readonly target: number;
}

/** Whether the current locations of a TChecker model can carry all these labels at once. */
export interface LabelsQuestion {
  readonly kind: 'labels';
  readonly labels: readonly string[];
}

/** What `sup`, `inf` and `bounds` ask about: an integer, or a clock plus a constant. */
export type Measure = { readonly text: string } & (
  | { readonly kind: 'integer'; readonly term: Term }
  | { readonly kind: 'clock'; readonly clock: number; readonly offset: bigint }
);

/** What a query asks. The first four are `E<>`, `A[]`, `E[]` and `A<>`. */
export type Property =
  | { readonly kind: 'possibly' | 'invariantly' | 'potentially always' | 'eventually'; readonly condition: Predicate }
  | { readonly kind: 'leads to'; readonly condition: Predicate; readonly response: Predicate }
  | { readonly kind: 'sup' | 'inf'; readonly condition: Predicate; readonly measures: readonly Measure[] }
  | { readonly kind: 'bounds'; readonly condition: Predicate; readonly measures: readonly Measure[] }
  | { readonly kind: 'unanswered'; readonly reason: string };

/** A query in UPPAAL's notation. To it, the counters of a counter or stack automaton are integers. */
export interface Query {
  readonly kind: 'query';
  readonly text: string;
  readonly property: Property;
  /** The functions that it calls. */
  readonly library: Library;
  /** The simplest parts of its conditions, which say why it holds or fails in a state. */
  readonly atoms: readonly { readonly text: string; readonly predicate: Predicate }[];
}

/** What is asked of a model. */
export type Question = TargetQuestion | LabelsQuestion | Query;

export function unansweredQuery(text: string, reason: string): Query {
  return { kind: 'query', text, property: { kind: 'unanswered', reason }, library: NO_LIBRARY, atoms: [] };
}

export const measuresOf = (property: Property): readonly Measure[] => ('measures' in property ? property.measures : []);

const negations = new WeakMap<Predicate, Predicate>();

/** Always the same object for one predicate, so that it is compiled once. */
function negated(part: Predicate): Predicate {
  if (!negations.has(part)) negations.set(part, part.kind === 'not' ? part.part : { kind: 'not', part });
  return negations.get(part) as Predicate;
}

/** What holds in the last state of a witness, if the property is about single states. */
export function goalOf(property: Property): Predicate | undefined {
  if (property.kind === 'invariantly') return negated(property.condition);
  return property.kind === 'possibly' || 'measures' in property ? property.condition : undefined;
}

/** Whether a plain exploration answers the query: `E<>`, `A[]`, and the extremes of integers. */
export function isAboutStates({ property }: Query): boolean {
  return 'measures' in property
    ? property.kind !== 'bounds' && property.measures.every(({ kind }) => kind === 'integer')
    : goalOf(property) !== undefined;
}

/** What a witness keeps to for as long as it goes on, if the property is about maximal runs. */
export function keptConditionOf(property: Property): Predicate | undefined {
  if (property.kind === 'potentially always') return property.condition;
  if (property.kind === 'eventually') return negated(property.condition);
  return property.kind === 'leads to' ? negated(property.response) : undefined;
}

/** Whether the search for another question can answer it on the way. */
export const canBeAnsweredOnTheWay = (query: Query): boolean =>
  isAboutStates(query) || keptConditionOf(query.property) !== undefined;

/** Otherwise a run shows that it is false. */
export const isShownWhenTrue = ({ kind }: Property): boolean => kind === 'possibly' || kind === 'potentially always';

export function verdictOfQuery(property: Property, hasRun: boolean): 'true' | 'false' | 'value' {
  return 'measures' in property ? 'value' : hasRun === isShownWhenTrue(property) ? 'true' : 'false';
}

export const forTarget = (target: number): TargetQuestion => ({ kind: 'target', target });
export const forLabels = (labels: readonly string[]): LabelsQuestion => ({ kind: 'labels', labels });
