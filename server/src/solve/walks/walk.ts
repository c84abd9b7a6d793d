import type { DiscreteState, Step } from '../../semantics/semantics';
import { isWithin } from '../../semantics/valuations';
import { rational } from '../../util/rational';
import type { CompiledMachine } from '../compiled/machine';
import { JOINS, STAYS_OUT, type MoveList } from '../compiled/move-list';
import type { CompiledNetwork } from '../compiled/network';
import { DEADLOCK, TEST_LENGTH } from '../compiled/workspace';
import { IntList } from '../int-list';
import { FAILS } from '../query/goal-filter';
import type { StateQuestion } from '../query/watch';
import { ClockValues, LATEST } from './clock-values';
import type { Dice } from './dice';

/** How one walk draws its delays. What is left of the chances goes to a delay anywhere between the two. */
export interface DelayPolicy {
  readonly earliestChance: number;
  readonly latestChance: number;
  /** Delays are multiples of `1 / unit`. */
  readonly unit: number;
}

/**
 * A run of concrete states, each step of which is drawn at random among the moves that are possible now or after a delay.
 * Its arithmetic is exact, so its steps are a witness as they are. Its methods may throw `BailOut`.
 */
export class Walk {
  start: DiscreteState = [];
  private readonly state: Int32Array;
  private readonly clocks: ClockValues;
  private readonly moves: MoveList;
  /** The moves of the list that may still be drawn. */
  private readonly candidates = new IntList();
  private readonly edges = new IntList();
  private readonly ends = new IntList();
  private delays: number[] = [];
  private policy: DelayPolicy = { earliestChance: 1, latestChance: 0, unit: 1 };
  /** Who joins some move in the list depends on the moment. */
  private isListTimed = false;
  /** The longest delay that a test has told apart, which is as long as an unbounded one need be. */
  private horizon = 1;

  constructor(
    private readonly compiled: CompiledMachine,
    private readonly network: CompiledNetwork,
    private readonly asked: StateQuestion,
    private readonly dice: Dice,
  ) {
    this.state = new Int32Array(compiled.layout.length);
    this.clocks = new ClockValues(compiled.machine.clocks.length);
    this.moves = compiled.newMoveList(network, (tests, start, end) => {
      this.isListTimed = true;
      this.clocks.allowDelays(0);
      return this.clocks.narrow(tests, start, end) ? JOINS : STAYS_OUT;
    });
  }

  get length(): number {
    return this.ends.length;
  }

  /** How many moves the last step chose among. */
  get moveCount(): number {
    return this.moves.count;
  }

  get steps(): Step[] {
    const { edges, ends, delays, clocks } = this;
    return Array.from(ends.view(), (end, step) => ({
      edges: [...edges.data.subarray(step === 0 ? 0 : ends.data[step - 1], end)],
      delay: rational(BigInt(delays[step]), BigInt(clocks.unit)),
    }));
  }

  restart(start: DiscreteState, policy: DelayPolicy): void {
    this.start = start;
    this.policy = policy;
    this.compiled.layout.write(start, this.state);
    this.clocks.restart(policy.unit);
    this.edges.length = this.ends.length = 0;
  }

  /** Gives what takes the walk back to this point, from where it goes on by another policy. Its unit stays. */
  saved(): (policy: DelayPolicy) => void {
    const { start } = this;
    const [state, restoreClocks] = [this.state.slice(), this.clocks.saved()];
    const [edges, ends, delays] = [
      this.edges.view().slice(),
      this.ends.view().slice(),
      this.delays.slice(0, this.length),
    ];
    return (policy) => {
      Object.assign(this, { start, policy, delays: delays.slice() });
      this.state.set(state);
      restoreClocks();
      // The lists have been this long before.
      this.edges.data.set(edges);
      this.ends.data.set(ends);
      [this.edges.length, this.ends.length] = [edges.length, ends.length];
    };
  }

  /** Takes one more step, unless the goal can be met here or no move was found. The workspace then has the new state. */
  advance(): 'moved' | 'reached' | 'stuck' {
    const { network, moves, clocks, state } = this;
    const { workspace } = network;
    workspace.state.set(state);
    const mayWait = network.greatestHaste() === 0 && !moves.isUrgent();
    workspace.tests.length = 0;
    clocks.allowDelays(mayWait ? LATEST - clocks.now : 0);
    if (!this.compiled.layout.isPlain(state) || !network.testInvariants()) return 'stuck';
    if (!clocks.narrow(workspace.tests.data, 0, workspace.tests.length) || clocks.earliest > 0) return 'stuck';
    const longest = clocks.latest;
    const lastChance = this.listMoves(longest);
    if (this.meetsGoal(longest, lastChance)) return 'reached';
    if (this.takeSomeMove(longest)) return 'moved';
    return this.meetsGoal(longest, -1) ? 'reached' : 'stuck';
  }

  /** Finds the moves that are possible within a delay, and gives the longest delay after which one is. */
  private listMoves(longest: number): number {
    const { moves, candidates, clocks } = this;
    let lastChance = -1;
    this.isListTimed = false;
    moves.fill();
    candidates.length = 0;
    for (let move = 0; move < moves.count; move++) {
      if (!this.allowDelaysOf(move, longest)) continue;
      candidates.push(move);
      lastChance = Math.max(lastChance, clocks.latest);
      this.horizon = Math.max(this.horizon, clocks.earliest / clocks.unit);
    }
    return lastChance;
  }

  private allowDelaysOf(move: number, longest: number): boolean {
    const { clocks } = this;
    const { starts, edges, tests, testStarts, testEnds } = this.moves;
    clocks.allowDelays(longest);
    for (let at = starts.data[move]; at < starts.data[move + 1]; at++)
      if (!clocks.narrow(tests.data, testStarts[edges.data[at]], testEnds[edges.data[at]])) return false;
    return true;
  }

  /** If some delay meets the goal, the walk ends with it. No move is possible after `lastChance`. */
  private meetsGoal(longest: number, lastChance: number): boolean {
    const { clocks, asked } = this;
    const { tests } = this.network.workspace;
    if (asked.goal.filter.onData() === FAILS) return false;
    let isPlain = true;
    for (let at = 0; at < tests.length; at += TEST_LENGTH) {
      if (tests.data[at] === DEADLOCK && lastChance >= longest) return false;
      isPlain &&= tests.data[at] >= 0;
    }
    clocks.allowDelays(longest);
    if (isPlain && !clocks.narrow(tests.data, 0, tests.length)) return false;
    const required = asked.goal.at(this.compiled.layout.read(this.state));
    const delay = (isPlain ? [clocks.earliest] : [0, lastChance + 1, this.bounded(0, longest)]).find(
      (wait) => typeof required !== 'string' && wait <= longest && isWithin(clocks.after(wait), required),
    );
    if (delay) this.record(delay, 0, 0);
    return delay !== undefined;
  }

  private bounded(earliest: number, latest: number): number {
    return latest < LATEST / 2 ? latest : Math.min(latest, earliest + Math.ceil(this.horizon + 1) * this.clocks.unit);
  }

  private drawDelay(): number {
    const { earliest } = this.clocks;
    const latest = this.bounded(earliest, this.clocks.latest);
    const chance = this.dice.fraction() - this.policy.earliestChance;
    if (chance < 0) return earliest;
    return chance < this.policy.latestChance ? latest : earliest + this.dice.below(latest - earliest + 1);
  }

  private takeSomeMove(longest: number): boolean {
    const { candidates, clocks, dice } = this;
    const { now } = clocks;
    // Once a delay has been fixed, the moves are listed again for that moment.
    for (let isFixed = false; candidates.length > 0;) {
      const drawn = dice.below(candidates.length);
      const move = candidates.data[drawn];
      candidates.data[drawn] = candidates.data[--candidates.length];
      if (!isFixed) {
        clocks.now = now;
        this.allowDelaysOf(move, longest);
        clocks.now += this.drawDelay();
        isFixed = this.isListTimed && clocks.now > now;
        if (isFixed) this.listMoves(0);
        if (isFixed) continue;
      }
      if (this.tryMove(move, clocks.now - now)) return true;
    }
    clocks.now = now;
    return false;
  }

  private tryMove(move: number, delay: number): boolean {
    const { network, moves, clocks, state } = this;
    const { workspace } = network;
    const start = moves.starts.data[move];
    const end = moves.starts.data[move + 1];
    if (network.hasPriorities) {
      const guard = this.asked.semantics.guard(this.compiled.layout.read(state), [
        ...moves.edges.data.subarray(start, end),
      ]);
      if (typeof guard === 'string' || !isWithin(clocks.after(0), guard)) return false;
    }
    network.take(moves.edges.data, start, end);
    workspace.tests.length = 0;
    if (!network.testInvariants() || !clocks.passAfterUpdates(workspace)) {
      workspace.state.set(state);
      return false;
    }
    clocks.update(workspace);
    state.set(workspace.state);
    this.record(delay, start, end);
    return true;
  }

  private record(delay: number, start: number, end: number): void {
    for (let at = start; at < end; at++) this.edges.push(this.moves.edges.data[at]);
    this.delays[this.ends.push(this.edges.length)] = delay;
  }
}
