import { expect, test } from 'vitest';
import { ARITHMETICS } from '../../server/src/solve/timed/bound';
import { BoundTable } from '../../server/src/solve/timed/bound-table';
import { Zone } from '../../server/src/solve/timed/zone';
import { NONE, ZoneStore } from '../../server/src/solve/timed/zone-store';
import { tally } from '../support/models.mjs';
import { forAll } from '../support/random.mjs';

const constants = (values) => [
  [new Map(values.flatMap((value, clock) => (value < 0 ? [] : [[clock, BigInt(value)]])))],
];

function randomZone(roll, arithmetic, clocks) {
  for (;;) {
    const zone = new Zone(arithmetic, clocks);
    zone.setToAll();
    const tests = Array.from({ length: clocks }, (_, register) => {
      const low = BigInt(roll.int(0, 14));
      const minus = register > 0 && roll.chance(0.3) ? register - 1 : undefined;
      return [
        { register, minus, comparison: roll.pick(['>', '>=']), value: low },
        { register, minus, comparison: roll.pick(['<', '<=']), value: low + BigInt(roll.int(0, 3)) },
      ];
    });
    if (zone.intersect(tests.flat())) return zone;
  }
}

test('the store holds exactly the zones that a comparison of all pairs leaves', () => {
  const seen = tally();
  forAll(30, (roll) => {
    const [arithmetic, clocks] = [roll.pick(ARITHMETICS), roll.pick([2, 2, 3, 3, 7])];
    const side = () => constants(Array.from({ length: clocks }, () => roll.pick([-1, 0, 9, 16, 16, 16, 16])));
    const bounds = new BoundTable(side(), side(), clocks, arithmetic).at([]);
    const simulates = (large, small) => small.isSimulated(small.bounds, 0, large.bounds, 0, bounds);
    const store = new ZoneStore(arithmetic);
    const added = [];
    let kept = [];
    for (let node = 0; node < 400; node++) {
      const zone = randomZone(roll, arithmetic, clocks);
      const slot = store.add(zone, 0, node, bounds);
      expect(slot === NONE).toBe(kept.some((own) => simulates(own.zone, zone)));
      if (slot === NONE) continue;
      added.push({ zone, slot, node });
      kept = [...kept.filter((own) => !simulates(zone, own.zone)), added.at(-1)];
    }
    expect(added.filter(({ slot, node }) => store.holds(slot, node))).toEqual(kept);
    seen.add(kept.length > 60 ? 'many' : 'few');
  });
  seen.expectAtLeast(3, 'many', 'few');
});

test('in a rearranged zone, each pair of clocks has the bound of their sources', () => {
  forAll(200, (roll) => {
    const [arithmetic, clocks] = [roll.pick(ARITHMETICS), roll.int(2, 12)];
    const [before, after] = [randomZone(roll, arithmetic, clocks), new Zone(arithmetic, roll.int(0, 14))];
    const [size, share] = [clocks + roll.pick([0, 1, 1, 1]), roll.pick([0.1, 0.3, 1])];
    const sources = Int32Array.from({ length: size }, (_, row) =>
      row > 0 && roll.chance(share) ? roll.int(0, clocks) : row,
    );
    after.rearrange(before, sources, size);
    const expected = [...sources].flatMap((row) =>
      [...sources].map((column) => before.bounds[row * before.size + column]),
    );
    expect([...after.bounds].slice(0, size * size)).toEqual(expected);
  });
});

test.each([1, 2])(
  'ten times the zones in one control take under fifteen times the comparisons (arithmetic %i)',
  (width) => {
    const arithmetic = ARITHMETICS[width];
    const comparisons = (count) => {
      const bounds = new BoundTable(constants([2, 10 ** 6]), constants([2, 10 ** 6]), 2, arithmetic).at([]);
      const store = new ZoneStore(arithmetic);
      for (let node = 0; node < count; node++) {
        const zone = new Zone(arithmetic, 2);
        zone.setToAll();
        zone.intersect([{ register: 1, minus: 0, comparison: '==', value: BigInt(2 * node) }]);
        expect(store.add(zone, 0, node, bounds)).not.toBe(NONE);
      }
      return store.work;
    };
    expect(comparisons(20_000)).toBeLessThan(15 * comparisons(2_000));
  },
);
