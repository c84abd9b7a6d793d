import { abridged } from '../../formats/problem';
import { forgottenAt } from '../../model/forgetting';
import type { TimedMachine } from '../../model/models';
import { toInt } from '../../semantics/network/operators';
import type { DiscreteState, Int } from '../../semantics/semantics';
import type { Budget } from '../../util/budget';
import { UserError } from '../../util/errors';
import type { Listing, StateField } from '../../view-protocol';
import { AT_MOST_ZERO, plus, type Dbm } from '../../check/zones/dbm';
import { listedZone, zoneCount, type ZoneProof } from '../../check/zones/zone-proof';
import { MachineWords } from '../describe';
import { boundsText, clockText } from './clock-ranges';
import { dbmOf } from './dead-edges';
import { layoutOf, type Permutation } from './permutations';
import { Fitter } from './fitting';

const LONGEST_CELL = 2_000;

/** A field for each process and integer. */
export function stateFields(machine: TimedMachine): StateField[] {
  if (machine.kind === 'timed') return [{ name: 'location', options: machine.locations }];
  return [
    ...machine.processes.map(({ name, locations }) => ({ name, options: locations.map((location) => location.name) })),
    ...machine.integers.map(({ name, isBoolean }) => ({ name, options: isBoolean ? ['false', 'true'] : undefined })),
  ];
}

function wantedValues(fields: readonly StateField[], wanted: readonly string[]): Map<number, Int> {
  const values = new Map<number, Int>();
  fields.forEach(({ name, options }, column) => {
    const text = wanted.at(column)?.trim();
    if (!text) return;
    if (options ? !options.includes(text) : !/^-?\d+$/.test(text))
      throw new UserError(`\`${name}\` must be ${options ? 'one of its options' : 'a whole number'}.`);
    values.set(column, options ? options.indexOf(text) : toInt(BigInt(text)));
  });
  return values;
}

/** Each clock's bounds, and the differences that do not follow from the rest. It mutates the zone. */
function zoneText({ size, bounds }: Dbm, names: readonly string[], budget: Budget): string {
  for (let left = 1; left < size; left++) {
    budget.tick(1 + ((size * size) >> 6));
    for (let right = 1; right < size; right++) {
      const at = left * size + right;
      for (let via = 0; via < size && bounds[at] !== Infinity; via++)
        if (via !== left && via !== right && plus(bounds[left * size + via], bounds[via * size + right]) <= bounds[at])
          bounds[at] = Infinity;
    }
  }
  const parts = names.map((name, clock) => clockText(name, bounds[clock + 1], bounds[(clock + 1) * size]));
  for (let left = 1; left < size; left++) {
    for (let right = left + 1; right < size; right++) {
      const [above, below] = [bounds[left * size + right], bounds[right * size + left]];
      // Of the two ways to write it, the one without negative numbers.
      parts.push(
        above <= AT_MOST_ZERO && below > AT_MOST_ZERO
          ? boundsText(`${names[right - 1]} - ${names[left - 1]}`, above, below)
          : boundsText(`${names[left - 1]} - ${names[right - 1]}`, below, above),
      );
    }
  }
  return parts.filter(Boolean).join(', ') || 'any';
}

function imageOf(discrete: DiscreteState, permutation: Permutation): DiscreteState {
  const image = [...discrete];
  discrete.forEach((value, column) => (image[permutation.column(column)] = permutation.value(column, value)));
  return image;
}

/** A page of the listed zones whose states have the `wanted` locations and values, or have them after a permutation. */
export function zoneListing(
  machine: TimedMachine,
  proof: ZoneProof,
  { wanted, first, count }: { wanted: readonly string[]; first: number; count: number },
  budget: Budget,
): Listing {
  const layout = layoutOf(machine);
  const { width, clocks } = layout;
  const fitter = new Fitter(layout, proof.scalarsets, wantedValues(stateFields(machine), wanted), budget);
  const words = new MachineWords(machine);
  const forgottenIn = (discrete: DiscreteState): number[] =>
    proof.forgetting ? forgottenAt(proof.forgetting, discrete).map((cell) => layout.processes + cell) : [];
  const rowOf = (index: number, permutation: Permutation): string[] => {
    const listed = listedZone(proof, clocks, index);
    const forgotten = new Set(forgottenIn(listed.discrete).map((column) => permutation.column(column)));
    const state = words
      .values({ discrete: imageOf(listed.discrete, permutation), values: [], time: 0n, unit: 1n })
      .map(({ name, value }, column) =>
        machine.kind === 'timed' ? value : `${name}${column < layout.processes ? '.' : ' = '}${value}`,
      )
      .filter((_, column) => !forgotten.has(column));
    const names = machine.clocks.map((_, clock) => machine.clocks[permutation.column(width + clock) - width]);
    return [state.join(', '), zoneText(dbmOf(listed), names, budget)].map((cell) => abridged(cell, LONGEST_CELL));
  };
  const rows: string[][] = [];
  let total = 0;
  for (let index = 0; index < zoneCount(proof, clocks); index++) {
    budget.tick();
    const at = index * (width + clocks + 1);
    const discrete = proof.states.slice(at, at + width);
    const fits = fitter.fits(discrete, new Set(forgottenIn(discrete)));
    if (fits && total++ >= first && rows.length < count) rows.push(rowOf(index, fitter.permutation()));
  }
  return { columns: ['state', 'zone'], rows, total: `${total}` };
}
