import type { Statement, Term } from '../../model/program';
import { READ, WRITE, commute, type Footprints } from './footprint';
import type { Locals } from './locals';

/** Statements in layers. The layers run one after another, and the steps of one layer in any order. */
export type Layers = readonly (readonly Step[])[];

export type Step =
  | Exclude<Statement, { kind: 'if' | 'while' }>
  | { readonly kind: 'if'; readonly condition: Term; readonly then: Layers; readonly otherwise: Layers }
  | { readonly kind: 'while'; readonly condition: Term; readonly body: Layers };

/** The way of using a local that is set before it is read, and is not read afterwards. */
const SCRATCH = 'scratch';
/** A place that stands for whether the function goes on. All use it that may return, fault or leave a trace. */
const CONTROL = 'control';

/**
 * The Foata normal form of the body of a function or an update: each statement goes into the first layer after all those
 * with which it does not commute. Statements that differ only in the order of those that commute get the same layers.
 * Every fault counts as the same outcome. A statement that cannot matter is left out.
 *
 * `liveAfter` has the temporary locals whose values may be read later.
 */
export function layersOf(
  statements: readonly Statement[],
  footprints: Footprints,
  locals: Locals,
  liveAfter: ReadonlySet<string> = new Set(),
): Layers {
  const live = new Set(liveAfter);
  const steps: { step: Step; uses: Map<string, string> }[] = [];
  for (const statement of statements.toReversed()) {
    const { uses: all, exposed, defined, exits, isSafe } = footprints.of(statement);
    const isScratch = (place: string): boolean => locals.isTemporary(place) && !live.has(place) && !exposed.has(place);
    const uses = new Map([...all].map(([place, way]) => [place, isScratch(place) ? SCRATCH : way]));
    const isHarmless = isSafe && [...uses.values()].every((way) => way === READ || way === SCRATCH);
    if (isHarmless && exits.size === 0) continue;
    // Of harmless statements that return the same constant, it does not matter which is the first to do so.
    uses.set(CONTROL, exits.size === 0 ? 'goes on' : isHarmless && exits.size === 1 ? `gives ${[...exits]}` : WRITE);
    const nested = (block: readonly Statement[]): Layers => layersOf(block, footprints, locals, live);
    const needExposed = (): void => exposed.forEach((place) => locals.isTemporary(place) && live.add(place));
    let step: Step;
    if (statement.kind === 'while') {
      needExposed();
      step = { ...statement, body: nested(statement.body) };
    } else if (statement.kind === 'if')
      step = { ...statement, then: nested(statement.then), otherwise: nested(statement.otherwise) };
    else step = statement;
    steps.push({ step, uses });
    for (const place of defined) live.delete(place);
    needExposed();
  }
  const layers: Step[][] = [];
  /** For each place, the last layer that uses it in each way. */
  const lastUses = new Map<string, Map<string, number>>();
  for (const { step, uses } of steps.reverse()) {
    let layer = 0;
    for (const [place, way] of uses)
      for (const [other, last] of lastUses.get(place) ?? [])
        if (!commute(way, other)) layer = Math.max(layer, last + 1);
    (layers[layer] ??= []).push(step);
    for (const [place, way] of uses) {
      const ways = lastUses.get(place) ?? new Map<string, number>();
      lastUses.set(place, ways.set(way, Math.max(layer, ways.get(way) ?? 0)));
    }
  }
  return layers;
}
