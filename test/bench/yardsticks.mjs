import { mirror } from '../support/families.mjs';
import { fischerTck } from '../support/tck-families.mjs';
import { POLL_REFERENCE, reduction } from './cases.mjs';
import { exported, hasSpin, hasTchecker, ours, spin, tchecker, write } from './measure.mjs';
import { agree, cost, heading, ratio, row } from './table.mjs';

const gadget = (miss) => () => write('model.tca', reduction(mirror(6, miss), 'stack'));
const spinOnExport = (file) => hasSpin && spin(exported(file, 'promela'), { hashBits: 24, depth: 100_000, limit: 20 });
const ALL_NINE = Array.from({ length: 9 }, (_, at) => `cs${at + 1}`).join();

export const COVERING = [
  ['covreach', 'bfs'],
  ['covreach', 'dfs'],
];

/** The peers' runs that the other tables are measured in. */
const YARDSTICKS = {
  S: { name: 'Spin, the gadget of mirror(6) with target + 1', file: gadget(1n), holds: false, peer: spinOnExport },
  'S′': { name: 'Spin, the gadget of mirror(6)', file: gadget(0n), holds: true, peer: spinOnExport },
  P: {
    name: 'TChecker, poll(700001)',
    file: () => write('model.tca', POLL_REFERENCE),
    holds: false,
    peer: (file) =>
      hasTchecker && tchecker(exported(file, 'tck'), 'target0', [['reach', 'bfs'], ['reach', 'dfs'], ...COVERING]),
  },
  Y: {
    name: 'TChecker, Fischer with 9 processes',
    file: () => write('model.tck', fischerTck(9)),
    args: ['--labels', ALL_NINE],
    holds: false,
    peer: (file) => hasTchecker && tchecker(file, ALL_NINE, COVERING),
  },
};

export function measureYardsticks(letters) {
  const measured = {};
  if (letters.length > 0) heading('Yardsticks', ['Yardstick', 'Work', 'Peer', 'Its options', 'Twoclock', 'Ratio']);
  for (const [letter, { name, file: make, args, holds, peer }] of Object.entries(YARDSTICKS)) {
    if (!letters.includes(letter[0])) continue;
    const file = make();
    const [own, other] = [ours(file, args), (measured[letter] = peer(file) || undefined)];
    agree(name, holds, own.holds, other?.holds);
    row([letter, name, cost(other), other?.options ?? '', cost(own), ratio(own, other)]);
  }
  return measured;
}
