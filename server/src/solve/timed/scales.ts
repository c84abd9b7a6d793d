import type { TimedMachine } from '../../model/models';
import type { Network } from '../../model/network';
import { clockTestsOf, forEachTerm, type Predicate, type Term } from '../../model/program';
import { goalOf, type Question } from '../../model/question';
import { constantValue, possibleCells } from '../../semantics/network/operators';
import { abs, gcd, max } from '../../util/arithmetic';
import { lazily } from '../../util/data';
import { clockUsesOf, copiedClocks, liveDemands, statementTermsOf } from './clock-uses';

/** Zones cope with constants of up to this many times their common divisor. */
const SMALL = 500n;
/** A slow clock's greatest constant is at least this many times that of any other; from the second on, zones crawl. */
const [SLOW, CRAWLING] = [30n, 1_000n];

export interface SlowClock {
  readonly clock: number;
  /** The greatest constant of the other clocks. */
  readonly fast: bigint;
  /** Zones are unlikely to finish first. */
  readonly crawls: boolean;
}

/** What the constants of a model say of the engines that could beat zones on it. No verdict depends on it. */
export interface Scales {
  /** It may have at most two live clocks. A network with small constants never counts, since flattening it cannot pay. */
  readonly hasTwoClocks: boolean;
  readonly slow?: SlowClock;
}

interface SizedTest {
  readonly clocks: readonly number[];
  readonly isDiagonal: boolean;
  readonly size: bigint;
}

/** For a bound that reads variables, a guess: the greatest number that it reads, or that is plainly written to those. */
function sizer(network: Network): (term: Term) => bigint {
  const { integers, library } = network;
  const sizeOf = (top: Term, ofInteger: (cell: number) => bigint): bigint => {
    let size = 0n;
    forEachTerm(top, (term) => {
      size = max(size, abs(constantValue(term) ?? 0n));
      if (term.kind !== 'cell') return;
      for (const cell of term.access.store === 'integers' ? possibleCells(term.access) : [])
        size = max(size, ofInteger(cell));
      for (const cell of term.access.store === 'constants' ? possibleCells(term.access) : [])
        size = max(size, abs(library.constants[cell] ?? 0n));
    });
    return size;
  };
  const written = lazily(() => {
    const sizes = integers.map(({ initial }) => abs(initial));
    for (const term of statementTermsOf(network)) {
      if (term.kind !== 'assign' || term.target.store !== 'integers') continue;
      const size = sizeOf(term.value, (cell) => abs(integers[cell].initial));
      for (const cell of possibleCells(term.target)) sizes[cell] = max(sizes[cell], size);
    }
    return sizes;
  });
  return (term) => abs(constantValue(term) ?? sizeOf(term, (cell) => written()[cell]));
}

function sizedTests(machine: TimedMachine, question: Question): SizedTest[] {
  const sizeOf = machine.kind === 'network' ? sizer(machine) : (term: Term) => abs(constantValue(term) ?? 0n);
  const testsIn = (predicates: readonly Predicate[]): SizedTest[] =>
    predicates
      .flatMap((predicate) => clockTestsOf(predicate))
      .map(({ test: { clock, minus, bound } }) => ({
        clocks: (minus ? [clock, minus] : [clock]).flatMap(possibleCells),
        isDiagonal: minus !== undefined,
        size: sizeOf(bound),
      }));
  const goal = question.kind === 'query' && goalOf(question.property);
  const asked = testsIn(goal ? [goal] : []);
  if (machine.kind === 'network') {
    const invariants = machine.processes.flatMap(({ locations }) => locations.map(({ invariant }) => invariant));
    const conditions = [...invariants, ...machine.edges.map(({ guard }) => guard)];
    return asked.concat(testsIn(conditions.map(({ predicate }) => predicate)));
  }
  const guards = [...machine.invariants, ...[...machine.edges, ...machine.targets].map(({ guard }) => guard)];
  return asked.concat(
    guards.flat().map(({ register, minus, value }) => ({
      clocks: minus === undefined ? [register] : [register, minus],
      isDiagonal: minus !== undefined,
      size: abs(value),
    })),
  );
}

/** False if three clocks are live wherever the processes are. */
function mayHaveTwoLive(machine: TimedMachine): boolean {
  if (machine.kind === 'timed') return true;
  const live = clockUsesOf(machine).map((use) =>
    liveDemands(use, ({ clock, minus = clock }) => [clock, minus].map((key) => ({ key, clocks: [key], value: 0n }))),
  );
  const always = live.flatMap((byLocation) =>
    [...(byLocation.at(0)?.keys() ?? [])].filter((clock) => byLocation.every((at) => at.has(clock))),
  );
  return new Set(always).size <= 2;
}

/** Compares the sizes of the constants in a model and a question. That chooses engines, and never decides a verdict. */
export function scalesOf(machine: TimedMachine, question: Question): Scales {
  const tests = sizedTests(machine, question);
  const greatest = machine.clocks.map(() => 0n);
  let divisor = 0n;
  for (const { clocks, size } of tests) {
    if (divisor !== 1n) divisor = gcd(divisor, size);
    for (const clock of clocks) greatest[clock] = max(greatest[clock], size);
  }
  const top = greatest.reduce(max, 0n);
  if (top <= SMALL * divisor) return { hasTwoClocks: machine.kind === 'timed' && greatest.length <= 2 };
  const clock = greatest.indexOf(top);
  const fast = greatest.with(clock, divisor).reduce(max);
  const copied = copiedClocks(machine);
  const isSlow =
    top >= SLOW * fast && !copied.has(clock) && !tests.some((test) => test.isDiagonal && test.clocks.includes(clock));
  return {
    hasTwoClocks: greatest.length <= 2 || (copied.size === 0 && mayHaveTwoLive(machine)),
    slow: isSlow ? { clock, fast, crawls: top >= CRAWLING * fast } : undefined,
  };
}
