// npm run bench -- [--corpus DIR] [--grown DIR] [--models DIR] [--only WORD]
// Prints Markdown tables. It fails if two verdicts disagree, and never because of a time.
import { cpus } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { dice } from '../support/dice.mjs';
import { unstructured } from '../support/families.mjs';
import { GROUPS } from './cases.mjs';
import { exported, hasSpin, hasTchecker, ours, spin, write } from './measure.mjs';
import { grownModels, largeNetworks, queries, tcheckersModels, threads, zonesOfOneLocation } from './networks.mjs';
import { leastTime, mostlyCode, publicModels } from './real-models.mjs';
import { startUp } from './start-up.mjs';
import { agree, cost, heading, proofCost, ratio, row, verdict } from './table.mjs';
import { TIME_SCALES } from './time-scales.mjs';
import { measureYardsticks } from './yardsticks.mjs';

const { values } = parseArgs({
  options: {
    corpus: { type: 'string' },
    grown: { type: 'string' },
    models: { type: 'string' },
    only: { type: 'string', default: '' },
  },
});
const wanted = (title) => values.only.split(',').some((word) => title.toLowerCase().includes(word.toLowerCase()));
const [corpus, grown, models] = [values.corpus, values.grown, values.models].map(
  (folder) => folder && resolve(process.env.INIT_CWD ?? '.', folder),
);

function families() {
  const groups = [...GROUPS, TIME_SCALES, largeNetworks(corpus)].filter(({ title }) => wanted(title));
  const yardsticks = measureYardsticks(groups.map(({ against }) => against));
  for (const { title, against, allowed, cases } of groups) {
    heading(title, [
      'Work',
      'Answer',
      'Engine',
      'Twoclock',
      `In ${against}${allowed ? ` (aim: ${allowed})` : ''}`,
      'With a proof',
    ]);
    for (const [name, text, holds, args = ['--direct'], extension = 'tca'] of cases) {
      const file = write(`model.${extension}`, text());
      const own = ours(file, args);
      agree(name, holds, own.holds);
      row([name, verdict(own), own.engine, cost(own), ratio(own, yardsticks[against]), proofCost(file, args, own)]);
    }
  }
}

function unstructuredCounters() {
  heading('Unstructured counters, bound 10^7', [
    'Work',
    'Answer',
    'Engine',
    'Twoclock',
    'Spin',
    'Ratio (aim: 0.1)',
    'With a proof',
  ]);
  for (const [seed, locations, edges, goal] of [
    [1, 4, 14, 0],
    [1, 4, 14, 5_000_001],
    [2, 8, 24, 5_000_001],
    [5, 20, 50, 0],
  ]) {
    const name = `${locations} locations, ${edges} transitions, c = ${goal}`;
    const file = write('model.tca', unstructured(dice(seed), 10_000_000, locations, edges)(goal));
    const [own, other] = [
      ours(file),
      hasSpin ? spin(exported(file, 'promela'), { hashBits: 26, depth: 50_000_000, limit: 40 }) : undefined,
    ];
    agree(name, own.holds, other?.holds);
    row([
      name,
      verdict(own),
      own.engine,
      cost(own),
      cost(other),
      ratio(own, other),
      proofCost(file, ['--direct'], own),
    ]);
  }
}

console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}.`);
if (!hasSpin) console.log('Spin or a C compiler is not on the PATH, so its ratios are left out.');
if (!hasTchecker) console.log('tck-reach is not on the PATH, so its ratios are left out.');
families();
if (wanted('queries')) queries();
if (wanted('unstructured')) unstructuredCounters();
if (corpus && hasTchecker && wanted('corpus')) tcheckersModels(corpus);
if (grown && hasTchecker && wanted('grown')) grownModels(grown);
if (wanted('code')) mostlyCode();
if (wanted('least time')) leastTime();
if (models && wanted('public')) publicModels(models);
if (wanted('threads')) threads();
if (wanted('zones')) zonesOfOneLocation();
if (wanted('start-up')) {
  heading('Start-up', ['Solve', 'Twoclock', '`node -e 0`', 'Ratio (aim: 4)']);
  startUp(row);
}
if (wanted('editing')) {
  heading('From an edit to its error', [
    'Transitions',
    'Bare parse and link',
    'Twoclock',
    'Ratio (aim: 1.5)',
    'During a solve',
  ]);
  await (await import('./editing.mjs')).editing(row);
}
