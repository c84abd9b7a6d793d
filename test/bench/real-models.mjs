// Models of the kind that people write: mostly functions, arrays and `select`.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { binaryHeap, slidingTiles, towers } from '../support/code-families.mjs';
import { gossipXta } from '../support/xta-families.mjs';
import { fastest, hasSpin, ours, spin, write } from './measure.mjs';
import { agree, cost, heading, ratio, row } from './table.mjs';
import { measureYardsticks } from './yardsticks.mjs';

/** Spin cannot search breadth-first where there are hidden variables. */
const VERIFIERS = { plain: [], 'no compression': ['-DNOREDUCE', '-DNOCOMP'] };

export function mostlyCode() {
  heading('Models that are mostly code, on one thread', [
    'Model',
    'States, as Spin counts them',
    'Twoclock',
    'Spin',
    'Time ratio (aim: 1)',
    'Memory ratio (aim: 1)',
  ]);
  for (const [name, { xta, query, promela }] of [
    ['Towers of Hanoi, 13 discs', towers(13)],
    ['Sliding tiles, 5 by 2', slidingTiles(5, 2)],
    ['A binary heap of 11, with 6 keys', binaryHeap(11, 6)],
  ]) {
    const own = ours(write('model.xta', xta), ['--threads', '1', '--query', query]);
    const options = { depth: 2_500_000, limit: 60, verifiers: VERIFIERS, args: ['-E'] };
    const attempts = hasSpin
      ? [22, 23].map((hashBits) => spin(write('model.pml', promela), { ...options, hashBits }))
      : [];
    const other = fastest(attempts);
    // For Spin, `holds` says that an assertion fails.
    agree(name, true, own.holds, other?.holds === undefined ? undefined : !other.holds);
    row([
      name,
      other && Number(/(\d+) states, stored/.exec(other.output)?.[1]).toLocaleString('en'),
      cost(own),
      cost(other),
      ratio(own, other),
      ratio(own, other, 'megabytes'),
    ]);
  }
}

export function leastTime() {
  const { Y } = measureYardsticks(['Y']);
  heading('The least time', ['Model', 'Least time', 'Twoclock', 'In Y (aim: 1)']);
  const query = 'E<> forall (i : id_t) heard[i] == ALL && Caller(i).free';
  const own = ours(write('model.xta', gossipXta(6)), ['--fastest', '--query', query]);
  row(['Six callers share their secrets', own.results[0]?.fastest?.value ?? 'unknown', cost(own), ratio(own, Y)]);
}

/** Each UPPAAL model in `folder`, with all its queries. */
export function publicModels(folder) {
  heading('Public models', ['Model', 'Queries answered', 'Twoclock, all queries']);
  for (const name of readdirSync(folder).filter((file) => /\.(xml|xta)$/.test(file))) {
    const own = ours(join(folder, name), [], 60);
    const answered = own.results.filter(({ verdict }) => verdict !== 'unknown');
    row([
      name,
      `${answered.length} of ${own.results.length}`,
      cost({ ...own, holds: own.results.length > 0 || undefined }),
    ]);
  }
}
