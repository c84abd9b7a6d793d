import { expect, test } from 'vitest';
import { modelOf } from '../support/queries.mjs';

const link = (
  edges,
) => `chan c[2]; urgent chan u; int n, m, v[2]; clock x, y; void count() { n++; } int counted() { return n; }
  process L(int id) { state a, b; branchpoint p, q; init a; trans ${edges}; }
  process R() { state a, b; init a; trans a -> b { sync c[1]?; }; }
  Link = L(1); system Link, R;`;

test.each([
  ['a -> p { assign n = 1; }, p -> b { sync c[id]!; assign m = n + 1; }', 'sup{R.b}: m', '2'],
  [
    'a -> p { assign v[0] = 1; }, p -> b { guard v[1] == 0; assign m = 3; }, p -> b { guard id == 0; assign m = 4; }',
    'sup: m',
    '3',
  ],
  ['a -> p { assign x = 0; }, p -> b { guard y >= 2; }', 'inf{Link.b}: y', '2'],
  [
    'a -> p { assign n = 1; }, p -> q { assign n *= 2; }, p -> b { }, q -> b { sync c[1]!; assign n += 5; }',
    'sup: n',
    '7',
  ],
])('%s gives %s as %s', (edges, query, value) => {
  expect(modelOf(link(edges)).ask(query)).toBe(value);
});

test.each([
  ['a -> p { assign n = 1; }, p -> b { sync c[n]!; }', 'reads what the edge into its branchpoint sets'],
  ['a -> p { assign count(); }, p -> b { guard counted() > 0; }', 'reads what the edge into its branchpoint sets'],
  ['a -> p { assign x = 0; }, p -> q { }, q -> b { guard x > 1; }', 'reads what the edge into its branchpoint sets'],
  ['a -> p { sync c[0]!; }, p -> b { sync c[1]!; }', 'both before and after'],
  ['a -> p { guard x > 1; }, p -> b { sync u!; }', 'urgent channel'],
  ['a -> p { }, p -> q { }, q -> p { }, q -> b { }', 'a cycle of branchpoints'],
])('%s is refused', (edges, reason) => {
  expect(modelOf(link(edges)).ask('E<> Link.b')).toContain(reason);
});
