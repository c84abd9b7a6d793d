import { expect, test } from 'vitest';
import { checkedFor } from '../../server/src/chain/carry';
import { forLabels } from '../../server/src/model/question';
import { semanticsOf } from '../../server/src/semantics/machines';
import { STATE, TAKEN } from '../../server/src/solve/parallel/batches';
import { runAlong } from '../../server/src/solve/timed/run';
import { searchZones } from '../../server/src/solve/timed/zone-search';
import { ModelFault } from '../../server/src/util/errors';
import { networkReaches } from '../support/brute.mjs';
import { checkProof } from '../support/checker.mjs';
import { budget, modelOf, tally } from '../support/models.mjs';
import { fischer } from '../support/networks.mjs';
import { poolThat } from '../support/pool.mjs';
import { forAll, randomNetwork } from '../support/random.mjs';
import { scalarsetsOf, symmetricTck } from '../support/symmetric.mjs';

function search(network, question, pool, scalarsets = []) {
  const semantics = semanticsOf(network, budget());
  let path, prove;
  const visit = ({ discrete, zone, steps, pathTo }) => {
    const met = steps.meets(zone, semantics.goal(discrete, question));
    return (path = met && pathTo(met)) !== undefined;
  };
  searchZones(
    network,
    { scalarsets, visit, isShared: true, exhausted: (own) => (prove = own) },
    budget().with({ pool, proof: true }),
  );
  if (path) checkedFor(network, question, runAlong(network, path, budget()), budget());
  else checkProof(network, question, prove(budget()));
  return path !== undefined;
}

test('a search with a worker pool that is prompt, late or idle agrees with the region graph', () => {
  const seen = tally();
  forAll(150, (roll) => {
    const isSymmetric = roll.chance(0.4);
    const { text, labels } = isSymmetric ? symmetricTck(roll) : randomNetwork(roll);
    const [network, question] = [modelOf(text, 'tchecker'), forLabels(labels)];
    const holds = networkReaches(semanticsOf(network, budget()), labels, 3);
    const diligence = roll.pick([1, 1, 0.5, 0]);
    const pool = poolThat(
      (expander) => roll.chance(diligence) && expander.serveOrders() && seen.add(`served ${holds}`),
      roll.int(1, 3),
    );
    expect(search(network, question, pool, isSymmetric ? scalarsetsOf(network, [question], budget()) : []), text).toBe(
      holds,
    );
  });
  seen.expectAtLeast(50, 'served true', 'served false');
});

const prompt = () => poolThat((expander) => expander.serveOrders());
const counting = (last) => `system:s
event:e
clock:1:x
int:1:0:100000000000:0:n
process:P
location:P:a{initial: : invariant:x<=1}
location:P:b{labels:b}
edge:P:a:a:e{provided:x==1&&n<200 : do:n=n+1;x=0}
${last}`;

test.each([
  [
    'a constant that only a late state has',
    'location:P:c{}\nedge:P:a:c:e{provided:n==200}\nedge:P:c:b:e{provided:x>=n}',
    true,
  ],
  ['a constant past 16 bits', 'edge:P:a:b:e{provided:n==200&&x>=n*1000}', false],
  [
    'a value past 32 bits',
    'edge:P:a:a:e{provided:n==200 : do:n=n*100000000}\nedge:P:a:b:e{provided:n==20000000000}',
    true,
  ],
])('the search takes back a node with %s', (_, edges, holds) => {
  expect(search(modelOf(counting(edges), 'tchecker'), forLabels(['b']), prompt())).toBe(holds);
});

test('a fault that the worker pool meets is reported by the search', () => {
  const network = modelOf(counting('edge:P:a:a:e{provided:n==200 : do:n=1/(n-200)}'), 'tchecker');
  expect(() => search(network, forLabels(['b']), prompt())).toThrow(ModelFault);
});

test('a thread that is lost with a batch costs no state', () => {
  let isLost = false;
  const pool = poolThat((expander, { batches }) => {
    if (!isLost) isLost = Atomics.store(batches[0].signals, STATE, TAKEN) === TAKEN;
    expander.serveOrders();
  });
  expect(search(modelOf(fischer(3), 'tchecker'), forLabels(['cs1', 'cs2']), pool)).toBe(false);
  expect(isLost).toBe(true);
});
