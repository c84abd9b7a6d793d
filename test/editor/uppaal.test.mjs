import { expect, test } from 'vitest';
import { example } from '../support/models.mjs';
import { button, eventually, selectedRow, solve, textOf, useEditor } from './suite.mjs';

const DOOR = `timed automaton Door {
  clocks x
  locations shut, open
  initial shut
  invariant open: x <= 5
  shut -> open do reset x
  open -> shut when 2 <= x < 5
  target open when x == 6 expect unreachable
  query A[] not deadlock
  query Door.open --> x >= 2
}
`;
const editor = useEditor({
  files: {
    'door.tca': DOOR,
    'pom.xml': '<project>\n  <system>not a model</system>\n</project>\n',
    'overflow.xta': example('printer.xta').replace('int[0, USERS] length', 'int[0, USERS - 1] length'),
  },
});
const press = (key) => editor.page.keyboard.press(key);
const language = () => textOf(editor.page.locator('#status\\.editor\\.mode'));

test('a UPPAAL file gets our language, and other XML is left alone', async () => {
  await editor.open('pom.xml');
  // Every file is plain XML at first. The extension has dealt with this one once it has adopted the next.
  await editor.open('level-crossing.xml');
  await language().toContain('UPPAAL XML');
  await editor.open('pom.xml');
  await language().toMatch(/^\s*XML\s*$/);
});

test('a UPPAAL file shows an error inside a guard, and its counterexample can be stepped through', async () => {
  await editor.open('level-crossing.xml');
  await editor.command('View: Focus Problems (Errors, Warnings, Infos)');
  await editor.replace('x &gt;= 5', 'x &gt;= 5 &amp;&amp; idd &gt;= 0');
  await editor.problem('There is no name `idd`. Did you mean `id`?').waitFor();
  await editor.select('idd');
  await editor.screenshot('uppaal-error');
  await editor.codeAction('Change to `id`');
  await editor.command('View: Toggle Panel Visibility');
  await editor.select('A[] forall');
  const panel = await solve(editor, undefined, 0, 'false');
  await textOf(panel.locator('.conditions')).toMatch(/Gate\.closed\s+fails/);
  await editor.lens('Solve · false').waitFor();
  await button(panel, /First step/).click();
  await button(panel, /Next step/).click();
  await textOf(selectedRow(panel)).toMatch(/approach\[\d\][^]*Train\(\d\)/);
  await button(panel, /Last step/).click();
  await textOf(selectedRow(panel)).toMatch(/crossing[^]*lowering/);

  await editor.screenshot('uppaal-counterexample');
});

test('a failed leads-to shows its loop, and a deadlock says why nothing can move', async () => {
  await editor.open('level-crossing.xml');
  await editor.select('Gate.closed --');
  await editor.command('Twoclock: Solve');
  await textOf(editor.panel().locator('.ending')).toContain('The run ends in a loop');
  await editor.screenshot('uppaal-loop');
  await editor.command('View: Focus First Editor Group');
  const panel = await solve(editor, 'door.tca', 1, 'false');
  await textOf(panel.locator('.ending')).toMatch(/deadlock[^]*Time has stopped too[^]*it needs x < 5, but x is 5/);
  await textOf(panel.locator('.verdict .answer')).toBe('false');
  await textOf(selectedRow(panel)).toMatch(/open\s+5/);
  await editor.screenshot('deadlock');
});

test('a query in a .q file is solved by its lens, and one can be typed with completion', async () => {
  const panel = await solve(editor, 'printer.q', 3, '18');
  await editor.command('View: Focus First Editor Group');
  await editor.command('Twoclock: Ask a Query');
  await editor.page.getByText('Ask printer a query').waitFor();
  await editor.input.fill('E<> Printer.pr');
  await editor.choice('E<> Printer.printing').click();
  await editor.choice('Solve E<> Printer.printing').waitFor();
  await editor.screenshot('typed-query');
  await press('Enter');
  await textOf(panel.locator('.verdict .answer')).toBe('true');
  await panel.getByLabel('Least time').click();
  await textOf(panel.locator('body')).toContain('The least time is 0');
});

test('an overflow is marked while typing, and its run opens', async () => {
  await editor.open('overflow.xta');
  await editor.command('View: Focus Problems (Errors, Warnings, Infos)');
  await editor.problem('length is set to 3, outside its range 0..2').waitFor();
  await editor.select('length++');
  await editor.codeAction('Show the run that gets there');
  await textOf(editor.panel().locator('.verdict')).toBe('model fault');
  await editor.screenshot('uppaal-fault');
  await editor.command('View: Toggle Panel Visibility');
});

test('the Testing view runs all, marks the gutter, and leads from a failure to its run', async () => {
  await editor.open('door.tca');
  const glyphs = (icon) => editor.source.locator(`.testing-run-glyph.codicon-testing-${icon}`);
  await eventually(() => glyphs('run-icon').count()).toBe(3);
  await editor.command('Testing: Focus on Test Explorer View');
  await editor.command('Test: Run All Tests');
  await textOf(editor.page.locator('.test-explorer .result-summary')).toContain('13/14');
  expect([await glyphs('passed-icon').count(), await glyphs('failed-icon').count()]).toEqual([2, 1]);
  await editor.source.getByText(/Expected.true/).click();
  await editor.page.locator('.test-output-peek').waitFor();
  await editor.screenshot('testing');
  await editor.page.locator('.test-output-peek').locator('a', { hasText: 'Show the Run' }).click();
  await textOf(editor.panel().locator('.ending')).toContain('deadlock');
  await editor.command('View: Close Primary Side Bar');
  await editor.command('View: Focus First Editor Group');
  const panel = await solve(editor, undefined, 0, 'unreachable');
  expect(await panel.locator('.verdict').getAttribute('class')).toContain('yes');
});
