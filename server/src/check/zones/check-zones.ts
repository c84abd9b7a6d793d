import type { TimedMachine } from '../../model/models';
import { ALWAYS, mentionsDeadlock, withDeadlockDecided } from '../../model/program';
import { goalOf, type Question } from '../../model/question';
import { Conditions } from '../../semantics/conditions';
import { semanticsOf } from '../../semantics/machines';
import { forEachPart, meetingCase } from '../../semantics/parts';
import {
  preimage,
  type DiscreteState,
  type Move,
  type Requirement,
  type Semantics,
  type Update,
} from '../../semantics/semantics';
import { NOWHERE, constraintsOf, valuationsKey, type Valuations } from '../../semantics/valuations';
import type { Budget } from '../../util/budget';
import { lazily } from '../../util/data';
import { BadProof } from '../../util/errors';
import { discreteText, moveText, testText } from '../wording';
import { ZoneCertificate, covers, type ListedState } from './certificate';
import { Dbm, originsOf, type Origin } from './dbm';
import type { ZoneProof } from './zone-proof';

/**
 * What must not be reached. If it mentions `deadlock`, then `besidesDeadlock` has the two conditions that are left when
 * `deadlock` is replaced by true and by false.
 */
export interface ExcludedStates {
  at(discrete: DiscreteState): Requirement;
  readonly besidesDeadlock?: readonly ((discrete: DiscreteState) => Valuations)[];
}

/** The states that a target, labels or an `E<>` asks for. */
export function excludedStatesOf(
  machine: TimedMachine,
  semantics: Semantics,
  question: Question,
  budget: Budget,
): ExcludedStates {
  if (question.kind !== 'query') return { at: (discrete) => semantics.goal(discrete, question) };
  const { extensionOf } = new Conditions(machine, question, budget, semantics);
  const predicate = goalOf(question.property) ?? ALWAYS;
  return {
    at: extensionOf(predicate),
    besidesDeadlock: mentionsDeadlock(predicate) ? withDeadlockDecided(predicate).map(extensionOf) : undefined,
  };
}

/** A step to the discrete state `to`, with what it does to the clocks. An initial state has no `from`. */
export interface Arrival {
  readonly from?: { readonly state: ListedState; readonly move: Move };
  readonly to: DiscreteState;
  readonly updates: readonly Update[];
  readonly origins: readonly Origin[];
}

/**
 * Maps a symbolic state to one that behaves alike, in which clock `i` has the value of clock `sources[i]`. Undefined
 * leaves the state, or the clocks, as they are.
 */
export type Canonicaliser = (
  discrete: DiscreteState,
  zone: Dbm,
  certificate: ZoneCertificate,
) => { discrete: DiscreteState; sources?: readonly number[] } | undefined;

/**
 * Shows by induction that each reachable state is simulated by a point of a listed zone. A simulator can make any move
 * that its state can, and the two successors are again such a pair. So it is enough to take each move once from each
 * listed zone, and find the result covered. Every method throws `BadProof` where its check fails, and lets a fault of
 * the model or the query through.
 */
export class ZoneChecker {
  private readonly emptySets = new Set<string>();

  constructor(
    private readonly machine: TimedMachine,
    private readonly semantics: Semantics,
    readonly certificate: ZoneCertificate,
    private readonly budget: Budget,
    private readonly canonicalise?: Canonicaliser,
  ) {}

  /** Checks that the listed zones cover each initial state, and each successor of a listed zone. */
  checkInductive(): void {
    const { certificate, semantics } = this;
    const origins = originsOf(certificate.size, []);
    for (const to of semantics.starts()) this.checkArrival({ to, updates: [], origins }, Dbm.origin(certificate.size));
    for (const state of certificate.states) {
      const invariant = semantics.invariant(state.discrete);
      // The data rule this discrete state out, so no step can have been covered by it.
      if (typeof invariant === 'string') continue;
      this.checkKept(state, invariant, 'the invariant');
      const zones = state.zones.map(Dbm.of);
      // If the simulation keeps a set's tests and no zone meets the set, then no state that they simulate does.
      const fits = (set: Valuations): boolean => {
        this.checkKept(state, set, 'a broadcast');
        return zones.some((zone) => meetingCase(zone, set, this.budget));
      };
      for (const move of semantics.movesFitting?.(state.discrete, fits) ?? semantics.moves(state.discrete))
        this.checkMove(state, zones, move);
    }
  }

  /** Checks that no listed zone meets the goal, or simulates a state that does. */
  checkMisses({ at, besidesDeadlock }: ExcludedStates): void {
    for (const state of this.certificate.states) {
      const { discrete, zones, simulation } = state;
      this.budget.tick();
      const invariant = this.semantics.invariant(discrete);
      if (typeof invariant === 'string') continue;
      const required = at(discrete);
      if (typeof required === 'string' || required === NOWHERE || this.isEmpty([...invariant, ...required])) continue;
      const where = discreteText(this.machine, discrete);
      if (zones.some((zone) => meetingCase(Dbm.of(zone), required, this.budget)))
        throw new BadProof(`it holds a state at ${where} that meets the goal`);
      // A state can do all that its simulator can only if the simulation goes both ways.
      if (besidesDeadlock && !simulation.isSymmetric())
        throw new BadProof(`at ${where} it does not allow for deadlock`);
      for (const set of besidesDeadlock?.map((rest) => rest(discrete)) ?? [required])
        this.checkKept(state, set, 'the goal');
    }
  }

  /** Checks that the state's simulation keeps each test of the set. `owner` names their origin in the message. */
  checkKept({ discrete, simulation }: ListedState, set: Valuations, owner: string | Move): void {
    const { machine } = this;
    const lost = set.length > 0 && constraintsOf(set).find((test) => !simulation.keeps(test));
    if (!lost) return;
    const name = typeof owner === 'string' ? owner : moveText(machine, owner);
    throw new BadProof(
      `at ${discreteText(machine, discrete)}, ${name} tests ${testText(machine, lost)}, which it does not allow for`,
    );
  }

  /**
   * Checks that a successor is covered, with all the delays that follow it, and that the step preserves the simulation.
   * `zone` is the DBM just after the step's updates, and is mutated.
   */
  checkArrival({ from, to, updates, origins }: Arrival, zone: Dbm): void {
    const { semantics, certificate, machine, budget } = this;
    const invariant = semantics.invariant(to);
    budget.tick(1 + ((certificate.size ** 2) >> 8));
    if (typeof invariant === 'string') return;
    if (!zone.intersect(invariant)) return from && this.checkKept(from.state, preimage(invariant, updates), from.move);
    if (semantics.mayWait(to)) zone.delayWithin(invariant);
    const { discrete = to, sources } = this.canonicalise?.(to, zone, certificate) ?? {};
    const listed = certificate.at(discrete);
    const image = sources ? zone.image(sources.map((clock) => ({ clock, offset: 0 }))) : zone;
    const imageOrigins = sources?.map((clock) => origins[clock]) ?? origins;
    const isSimulation = listed && (!from || from.state.simulation.leadsTo(listed.simulation, imageOrigins));
    if (isSimulation && covers(listed, image, budget)) return;
    const step = from
      ? `${moveText(machine, from.move)} from ${discreteText(machine, from.state.discrete)}`
      : 'the start';
    throw new BadProof(`${step} escapes it, to ${listed ? 'other clock values at ' : ''}${discreteText(machine, to)}`);
  }

  private checkMove(state: ListedState, zones: readonly Dbm[], move: Move): void {
    const { semantics, certificate, budget } = this;
    const guard = semantics.guard(state.discrete, move);
    if (typeof guard === 'string') return;
    this.checkKept(state, guard, move);
    // An update may fault where no zone meets the guard, so it is run only once one does.
    const arrivalOf = lazily((): Arrival => {
      const { to, updates } = semantics.outcome(state.discrete, move);
      return { from: { state, move }, to, updates, origins: originsOf(certificate.size, updates) };
    });
    const fire = (part: Dbm): boolean => {
      const arrival = arrivalOf();
      this.checkArrival(arrival, arrival.updates.length > 0 ? part.image(arrival.origins) : part);
      return false;
    };
    for (const zone of zones) forEachPart(zone.clone(), guard, budget, fire);
  }

  private isEmpty(set: Valuations): boolean {
    const key = valuationsKey(set);
    if (!this.emptySets.has(key) && !meetingCase(Dbm.everything(this.certificate.size), set, this.budget))
      this.emptySets.add(key);
    return this.emptySets.has(key);
  }
}

/** The certificates that have been shown inductive. The queries of one search share theirs, so that is done once. */
const inductive = new WeakMap<ZoneProof, { machine: TimedMachine; certificate: ZoneCertificate }>();

/**
 * Checks that no run reaches what `excluded` asks for. A proof with scalarsets or forgetting needs their `canonicalise`. Throws
 * `BadProof`, or the fault of the model or the query in a listed state.
 */
export function checkZones(
  machine: TimedMachine,
  excluded: Question,
  proof: ZoneProof,
  budget: Budget,
  canonicalise?: Canonicaliser,
): void {
  const known = inductive.get(proof);
  const isKnown = known?.machine === machine;
  const certificate = isKnown ? known.certificate : new ZoneCertificate(machine, proof, budget);
  const semantics = semanticsOf(machine, budget);
  const checker = new ZoneChecker(machine, semantics, certificate, budget, canonicalise);
  if (!isKnown) checker.checkInductive();
  inductive.set(proof, { machine, certificate });
  checker.checkMisses(excludedStatesOf(machine, semantics, excluded, budget));
}
