// npm run bench -- [--corpus DIR] [--only WORD]
// Prints Markdown tables. It fails if two verdicts disagree, and never because of a time.
import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { dice } from '../support/dice.mjs';
import { mirror, unstructured } from '../support/families.mjs';
import { bridgeXta, csmaXta, fischerXta } from '../support/xta-families.mjs';
import { GROUPS, POLL_REFERENCE, reduction } from './cases.mjs';
import { plainPromela } from './plain-promela.mjs';
import { exported, hasSpin, hasTchecker, ours, spin, tchecker, write } from './measure.mjs';

const { values } = parseArgs({ options: { corpus: { type: 'string' }, only: { type: 'string', default: '' } } });
const wanted = (title) => title.toLowerCase().includes(values.only.toLowerCase());

const row = (cells) => console.log(`| ${cells.join(' | ')} |`);
function heading(title, columns) {
  console.log(`\n### ${title}\n`);
  row(columns);
  row(columns.map(() => '---'));
}
const cost = (result) =>
  result
    ? `${result.holds === undefined ? '> ' : ''}${result.seconds.toFixed(2)} s, ${result.megabytes?.toFixed(0) ?? '?'} MB`
    : 'not run';
const ratio = (own, peer, key = 'seconds') =>
  peer?.[key] ? `${peer.holds === undefined ? '< ' : ''}${(own[key] / peer[key]).toFixed(2)}` : '';
const verdict = ({ holds }) => ({ true: 'yes', false: 'no' })[holds] ?? 'unknown';

function agree(name, ...answers) {
  if (new Set(answers.filter((holds) => holds !== undefined)).size < 2) return;
  console.error(`The verdicts on ${name} disagree.`);
  process.exitCode = 1;
}

const gadget = (miss) => () => reduction(mirror(6, miss), 'stack');
const SPIN_ON_GADGETS = { hashBits: 24, depth: 100_000, limit: 20 };
const spinOnExport = (file) => hasSpin && spin(exported(file, 'promela'), SPIN_ON_GADGETS);

/** Spin's time on `mirror(6)` hangs on the encoding. The yardstick is the one in which it must search everything. */
const REFERENCES = {
  plain: {
    name: 'Spin, mirror(6), transcribed as it stands',
    text: gadget(0n),
    holds: true,
    peer: (file) => hasSpin && spin(write('plain.pml', plainPromela(readFileSync(file, 'utf8'))), SPIN_ON_GADGETS),
  },
  pruned: { name: 'Spin, mirror(6), from our export', text: gadget(0n), holds: true, peer: spinOnExport },
  spin: {
    name: 'Spin, mirror(6) with target + 1, from our export',
    text: gadget(1n),
    holds: false,
    peer: spinOnExport,
  },
  tchecker: {
    name: 'TChecker, poll(700001)',
    text: () => POLL_REFERENCE,
    holds: false,
    peer: (file) =>
      hasTchecker &&
      tchecker(exported(file, 'tck'), 'target0', [
        ['reach', 'bfs'],
        ['reach', 'dfs'],
        ['covreach', 'bfs'],
      ]),
  },
};

function families() {
  const groups = GROUPS.filter(({ title }) => wanted(title));
  if (groups.length > 0) heading('References', ['Work', 'Peer', 'Twoclock', 'Ratio']);
  const references = {};
  for (const key of groups.length > 0 ? Object.keys(REFERENCES) : []) {
    const { name, text, holds, peer } = REFERENCES[key];
    const file = write('model.tca', text());
    const [own, other] = [ours(file), (references[key] = peer(file) || undefined)];
    agree(name, holds, own.holds, other?.holds);
    row([name, cost(other), cost(own), ratio(own, other)]);
  }
  for (const { title, against, allowed, cases } of groups) {
    heading(title, [
      'Work',
      'Answer',
      'Engine',
      'Twoclock',
      `Ratio to ${against === 'spin' ? 'Spin' : 'TChecker'}${allowed ? ` (aim: ${allowed})` : ''}`,
    ]);
    for (const [name, text, holds, args] of cases) {
      const own = ours(write('model.tca', text()), args);
      agree(name, holds, own.holds);
      row([name, verdict(own), own.engine, cost(own), ratio(own, references[against])]);
    }
  }
}

function unstructuredCounters() {
  heading('Unstructured counters, bound 10^7', ['Work', 'Answer', 'Engine', 'Twoclock', 'Spin', 'Ratio (aim: 0.1)']);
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
    row([name, verdict(own), own.engine, cost(own), cost(other), ratio(own, other)]);
  }
}

const NETWORKS = [
  ['Fischer, 9', fischerXta(9), 'A[] not (P(1).critical && P(2).critical)', 'P(1).asking --> P(1).waiting'],
  [
    'CSMA/CD, 9',
    csmaXta(9),
    'A[] not (Station(0).sending && Station(1).sending && Station(0).x >= 2 * DELAY)',
    'Bus.telling --> Bus.free',
  ],
  ['Train gate, 8', bridgeXta(8), 'A[] not (Train(0).across && Train(1).across)', 'Train(0).near --> Train(0).across'],
];

function queries() {
  heading('Queries that hold, beside a plain safety check', [
    'Model',
    'Safety',
    'No deadlock',
    'Ratio (aim: 3)',
    'Leads to',
    'Ratio (aim: 3)',
  ]);
  for (const [name, text, safety, leadsTo] of NETWORKS) {
    const file = write('model.xta', text);
    const [plain, ...others] = [safety, 'A[] not deadlock', leadsTo].map((query) => ours(file, ['--query', query]));
    agree(name, true, plain.holds, ...others.map(({ holds }) => holds));
    row([name, cost(plain), ...others.flatMap((own) => [cost(own), ratio(own, plain)])]);
  }
}

/** TChecker needs a second only on models with far more states than this. */
const CANDIDATE_STATES = 5_000;

function corpus(folder) {
  heading('TChecker models that take it over a second', [
    'Model',
    'Answer',
    'Twoclock',
    'TChecker',
    'Time ratio',
    'Memory ratio',
  ]);
  const questions = readFileSync(join(folder, 'expected.tsv'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split('\t'));
  const pairs = [];
  for (const [name, labels, reachable] of questions.filter((cells) => Number(cells[4]) > CANDIDATE_STATES)) {
    const other = tchecker(join(folder, name), labels, [
      ['covreach', 'bfs'],
      ['covreach', 'dfs'],
    ]);
    if (other.firstSeconds < 1) continue;
    const own = ours(join(folder, name), ['--direct', '--labels', labels]);
    agree(name, reachable === 'true', own.holds, other.holds);
    row([
      name,
      verdict(own),
      cost(own),
      `${cost(other)} (${other.options})`,
      ratio(own, other),
      ratio(own, other, 'megabytes'),
    ]);
    if (other.seconds >= 1) pairs.push([own, other]);
  }
  const mean = (key) =>
    Math.exp(pairs.reduce((sum, [own, other]) => sum + Math.log(own[key] / other[key]), 0) / pairs.length).toFixed(2);
  row([
    'Geometric mean where its better order takes over a second (aims: 1 and 2)',
    '',
    '',
    '',
    mean('seconds'),
    mean('megabytes'),
  ]);
}

console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}.`);
if (!hasSpin) console.log('Spin or a C compiler is not on the PATH, so its ratios are left out.');
if (!hasTchecker) console.log('tck-reach is not on the PATH, so its ratios are left out.');
families();
if (wanted('queries')) queries();
if (wanted('unstructured')) unstructuredCounters();
if (values.corpus && hasTchecker && wanted('corpus')) corpus(resolve(process.env.INIT_CWD ?? '.', values.corpus));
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
