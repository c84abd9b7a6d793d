import type { TimedMachine } from '../../model/models';
import { sameControl, type Control, type Int } from '../../semantics/semantics';
import type { Budget } from '../../util/budget';
import { BadProof } from '../../util/errors';
import { Matrix, differencesOf, type Bound, type Difference } from './matrix';
import { Simulation } from './simulation';
import type { ZoneProof } from './zone-proof';

/** The zones that a proof lists for one control. */
export interface Place {
  readonly control: Control;
  readonly simulation: Simulation;
  readonly zones: Matrix[];
}

function hashOf(cells: readonly Int[], start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ (hash >>> 15) ^ Number(cells[at]), 0x2c1b3c6d);
  return hash >> 2;
}

/** Keeps one value for each list of integers. */
class ListMap<T> {
  private readonly buckets = new Map<number, { key: Control; value: T }[]>();

  get(key: Control): T | undefined {
    for (const own of this.buckets.get(hashOf(key, 0, key.length)) ?? [])
      if (sameControl(own.key, key)) return own.value;
    return undefined;
  }

  add(key: Control, value: T): T {
    const hash = hashOf(key, 0, key.length);
    if (!this.buckets.get(hash)?.push({ key, value })) this.buckets.set(hash, [{ key, value }]);
    return value;
  }
}

const misfit = (what: string): BadProof => new BadProof(`its ${what} do not fit the model`);

/** A zone proof's lists, known to be well formed for the machine, and with each control's zones together. */
export class Listing {
  readonly places: Place[] = [];
  readonly size: number;
  private readonly byControl = new ListMap<Place>();
  private readonly simulations = new ListMap<Simulation>();
  private readonly tests: Difference[][][];
  /** For each location, one of its process that has the same tests. */
  private readonly alike: number[][];

  constructor(machine: TimedMachine, proof: ZoneProof, budget: Budget) {
    const { states, width } = proof;
    const size = (this.size = machine.clocks.length + 1);
    const counts =
      machine.kind === 'timed' ? [machine.locations.length] : machine.processes.map((own) => own.locations.length);
    const isWithin = (value: Int | undefined, count: number): boolean =>
      value === undefined || (value >= 0 && value < count);
    if (`${proof.tests.map((own) => own.length)}` !== `${[...counts, 1]}`) throw misfit('locations');
    if (!proof.tests.flat(2).every(({ register, minus }) => isWithin(register, size - 1) && isWithin(minus, size - 1)))
      throw misfit('tests');
    if (states.length > 0 && width !== counts.length + (machine.kind === 'timed' ? 0 : machine.integers.length))
      throw misfit('variables');
    if (proof.rows.some((row) => row.length !== size) || states.length % (width + size) !== 0) throw misfit('clocks');
    this.tests = proof.tests.map((own) => own.map((tests) => tests.flatMap(differencesOf)));
    this.alike = this.tests.slice(0, -1).map((own) => {
      const firsts = new Map(own.map((tests, location) => [`${tests}`, location]));
      return own.map((tests) => firsts.get(`${tests}`) as number);
    });

    const rows = proof.rows.map((row) => row.map((entry): Bound => entry ?? Infinity));
    const matrices = new ListMap<Matrix>();
    const matrixOf = (numbers: Control): Matrix => {
      const bounds: Bound[] = [];
      for (const row of numbers) {
        if (!isWithin(row, rows.length)) throw misfit('rows');
        for (const bound of rows[Number(row)]) bounds.push(bound);
      }
      const matrix = new Matrix(size, bounds);
      budget.tick(1 + ((size ** 3) >> 8));
      if (!matrix.isCanonical()) throw new BadProof('one of its zones is empty, or not in canonical form');
      return matrices.add(numbers, matrix);
    };
    for (let at = 0; at < states.length; at += width + size) {
      budget.tick();
      const [control, numbers] = [states.slice(at, at + width), states.slice(at + width, at + width + size)];
      if (!counts.every((count, process) => isWithin(control[process], count))) throw misfit('locations');
      let place = this.placeOf(control);
      if (!place)
        this.places.push(
          (place = this.byControl.add(control, { control, simulation: this.simulationAt(control), zones: [] })),
        );
      place.zones.push(matrices.get(numbers) ?? matrixOf(numbers));
    }
  }

  placeOf(control: Control): Place | undefined {
    return this.byControl.get(control);
  }

  simulationAt(control: Control): Simulation {
    const key = this.alike.map((own, process) => own[control[process] as number]);
    const kept = (): Difference[][] => this.tests.map((own, process) => own[key.at(process) ?? 0]);
    return this.simulations.get(key) ?? this.simulations.add(key, new Simulation(this.size, kept()));
  }
}
