import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fischerTck, manyZones } from '../support/tck-families.mjs';
import { bridgeXta, csmaXta, fischerXta } from '../support/xta-families.mjs';
import { idleProcess, ours, tchecker, write } from './measure.mjs';
import { agree, cost, heading, proofCost, ratio, row, verdict } from './table.mjs';
import { COVERING } from './yardsticks.mjs';

const EXCLUSION = ['--query', 'A[] forall (i : id_t) forall (j : id_t) P(i).critical && P(j).critical imply i == j'];

const rowsOf = (path) =>
  readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split('\t'));

/** As a group of `cases.mjs`. The corpus adds the questions of `large/questions.tsv`. */
export const largeNetworks = (corpus) => ({
  title: 'Large networks',
  against: 'Y',
  cases: [
    ['Fischer, 20, as a TChecker model', () => fischerTck(20), false, ['--labels', 'cs1,cs2'], 'tck'],
    ['Fischer, 20, in XTA with `forall`', () => fischerXta(20), true, EXCLUSION, 'xta'],
    ['Fischer, 50, in XTA with `forall`', () => fischerXta(50), true, EXCLUSION, 'xta'],
    ['A broken Fischer, 30, in XTA', () => fischerXta(30, true), false, EXCLUSION, 'xta'],
    ...(corpus ? rowsOf(join(corpus, 'large', 'questions.tsv')) : []).map(([file, labels, reachable]) => [
      file,
      () => readFileSync(join(corpus, 'large', file), 'utf8'),
      reachable === 'true',
      ['--labels', labels],
      'tck',
    ]),
  ],
});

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

export function queries() {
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
    const [plain, ...others] = [safety, 'A[] not deadlock', leadsTo].map((query) =>
      ours(file, ['--no-symmetry', '--query', query]),
    );
    agree(name, true, plain.holds, ...others.map(({ holds }) => holds));
    row([name, cost(plain), ...others.flatMap((own) => [cost(own), ratio(own, plain)])]);
  }
}

export function threads() {
  heading('Threads, with symmetry off', ['Model', 'States', 'One thread', 'Two', 'Gain']);
  for (const [name, text, query] of [
    ['Fischer, 11', fischerXta(11), NETWORKS[0][2]],
    ['CSMA/CD, 12', csmaXta(12), NETWORKS[1][2]],
    NETWORKS[2],
  ]) {
    const file = write('model.xta', text);
    const [one, two] = ['1', '2'].map((count) => ours(file, ['--no-symmetry', '--threads', count, '--query', query]));
    agree(name, true, one.holds, two.holds);
    row([name, one.states?.toLocaleString('en'), cost(one), cost(two), ratio(one, two)]);
  }
}

export function zonesOfOneLocation() {
  heading('Zones of one location', ['Zones', 'Engine', 'Twoclock', 'Ratio to the row above (aim: 15)']);
  let before;
  for (const count of [20_000, 200_000, 2_000_000]) {
    const own = ours(write('model.tck', manyZones(count)), ['--query', 'sup{late}: 1']);
    row([count.toLocaleString('en'), own.engine, cost(own), ratio(own, before)]);
    before = own;
  }
}

/** TChecker needs a second only on models with far more states than this. */
const CANDIDATE_STATES = 5_000;

export function tcheckersModels(folder) {
  const idle = idleProcess();
  heading('TChecker models that take it over a second, with symmetry off', [
    'Model',
    'Answer',
    'Twoclock',
    'TChecker',
    'Time ratio',
    `Memory ratio, less ${idle.megabytes?.toFixed(0)} MB of an idle Node`,
    'With a proof',
  ]);
  const pairs = [];
  for (const [name, labels, reachable] of rowsOf(join(folder, 'expected.tsv')).filter(
    (cells) => Number(cells[4]) > CANDIDATE_STATES,
  )) {
    const [file, args] = [join(folder, name), ['--no-symmetry', '--labels', labels]];
    const other = tchecker(file, labels, COVERING);
    if (other.seconds < 1) continue;
    const own = ours(file, args);
    const net = { ...own, megabytes: own.megabytes - idle.megabytes };
    agree(name, reachable === 'true', own.holds, other.holds);
    row([
      name,
      verdict(own),
      cost(own),
      `${cost(other)} (${other.options})`,
      ratio(own, other),
      ratio(net, other, 'megabytes'),
      proofCost(file, args, own),
    ]);
    pairs.push([net, other]);
  }
  const mean = (key) =>
    Math.exp(pairs.reduce((sum, [own, other]) => sum + Math.log(own[key] / other[key]), 0) / pairs.length).toFixed(2);
  row(['Geometric mean (aims: 0.25 and 1)', '', '', '', mean('seconds'), mean('megabytes'), '']);
}

/** `folder` has a `questions.tsv`, as the corpus's `large` has. TChecker searches breadth-first, its better order on the smaller ones. */
export function grownModels(folder) {
  heading('TChecker models, grown until it needs 20 s, with symmetry off', [
    'Model',
    'Answer',
    'Twoclock',
    'TChecker',
    'Time ratio (aim: 0.2)',
  ]);
  for (const [name, labels, reachable] of rowsOf(join(folder, 'questions.tsv'))) {
    const file = join(folder, name);
    const [own, other] = [
      ours(file, ['--no-symmetry', '--labels', labels]),
      tchecker(file, labels, COVERING.slice(0, 1), 400),
    ];
    agree(name, reachable === 'true', own.holds, other.holds);
    row([name, verdict(own), cost(own), cost(other), ratio(own, other)]);
  }
}
