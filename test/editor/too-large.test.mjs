import { test } from 'vitest';
import { solve, textOf, useEditor } from './suite.mjs';

const SHOP = `int[0, 2000000000] served;
int[0, 3] queue[2];
clock x;
process Shop() {
  state idle { x <= 3 }, busy { x <= 2 };
  init idle;
  trans
    idle -> busy { select kind : int[0, 3]; assign queue[served % 2] = kind, x = 0; },
    busy -> idle { guard x >= 1 && queue[0] + queue[1] < 9; assign served++, x = 0; };
}
system Shop;
`;
const editor = useEditor({
  files: { 'shop.xta': SHOP, 'shop.q': 'A[] not deadlock\nE<> queue[served] == 7\n' },
  settings: { 'twoclock.solveSeconds': 8 },
});

test('a search that runs out of time names the counter that makes it large', async () => {
  const panel = await solve(editor, 'shop.q', 0, 'unknown');
  await textOf(panel.locator('.notes')).toMatch(
    /The search had stored [\d,]+ states[^]*\nserved was still counting up/,
  );
  await editor.screenshot('too-large');
});

test('a query that faults comes with the run to that state', async () => {
  const panel = await solve(editor, 'shop.q', 1, 'unknown');
  await textOf(panel.locator('.notes')).toMatch(/queue\[2\] is used[^]*This run leads to such a state/);
  await textOf(panel.locator('tbody tr').last()).toMatch(/busy → idle/);
  await editor.screenshot('query-fault');
});
