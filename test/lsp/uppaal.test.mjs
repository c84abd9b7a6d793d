import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { scratch } from '../support/command.mjs';
import { connect } from '../support/lsp.mjs';
import { example } from '../support/models.mjs';
import { label, step, stepInXml } from '../support/uppaal.mjs';

const { write, remove } = scratch();
let editor;
beforeAll(async () => (editor = await connect()));
afterAll(() => (editor.close(), remove()));

const at = (document, method, needle, rest) => document.request(method, { position: document.at(needle), ...rest });
const labels = async (document, needle) => (await at(document, 'completion', needle)).map(({ label }) => label);
const hover = async (document, needle) => (await at(document, 'hover', needle))?.contents.value;
const saved = (name, text) => pathToFileURL(write(name, text)).href;

test('XTA has hover with proved ranges, completion, references, rename, an outline and folding', async () => {
  const model = editor.open(example('printer.xta'), 'uppaal');
  await expect
    .poll(() => hover(model, 'length++'), { timeout: 30_000 })
    .toBe('int[0, USERS] length\nProved: in every reachable state, it is within 0..3.');
  expect(await hover(model, 'USERS];')).toBe('const int USERS = 3\n= 3');
  expect(await hover(model, 'User, Printer')).toBe('process User(const user_t id)\nRuns as User(0), User(1), User(2).');
  expect(await labels(model, 'queue[0].|owner]!')).toEqual(['owner', 'pages']);
  expect(await labels(model, 'queued -> |served')).toEqual(['working', 'queued', 'served']);
  const inUpdate = await labels(model, 'enqueue(id, |pages)');
  expect([
    ['pages', 'id', 'waited', 'length'].filter((name) => !inUpdate.includes(name)),
    inUpdate.includes('x'),
  ]).toEqual([[], false]);
  expect(await at(model, 'references', 'pages; }', { context: { includeDeclaration: true } })).toHaveLength(4);
  await expect(at(model, 'rename', 'waited', { newName: 'length' })).rejects.toThrow('already in use');
  await expect(at(model, 'rename', 'waited', { newName: 'guard' })).rejects.toThrow('reserved');
  model.apply(await at(model, 'rename', 'pages; }', { newName: 'sheets' }));
  expect(model.text()).toContain('queue[length].sheets = pages;');
  const outline = await model.request('documentSymbol');
  expect(outline.find(({ name }) => name === 'Printer').children.map(({ name }) => name)).toEqual([
    'x',
    'idle',
    'printing',
  ]);
  expect(await model.request('foldingRange')).toContainEqual({
    startLine: model.at('process User').line,
    endLine: model.at('served -> working').line,
  });
});

test('in XML, all of it works inside the labels and declarations', async () => {
  const model = editor.open(example('level-crossing.xml'), 'xml', 'file:///models/crossing.xml');
  expect(await model.diagnostics()).toEqual([]);
  model.replace('x &gt;= 5', 'x &gt;= 5 &amp;&amp; idd &gt; 0');
  expect((await model.diagnostics()).map(({ range, message }) => [model.textOf(range), message])).toEqual([
    ['idd', 'There is no name `idd`. Did you mean `id`?'],
  ]);
  expect(await labels(model, 'i|dd')).toEqual(expect.arrayContaining(['id', 'x', 'TRAINS']));
  await model.perform((await model.actions('idd'))[0]);
  expect(await hover(model, 'id &gt; 0')).toBe('const train_t id\nIn its processes: 0, 1');
  expect(model.textOf((await at(model, 'definition', 'inside &gt; 1'))[0].range)).toBe('inside');
  expect(await labels(model, 'imply Gate.|closed')).toEqual(['open', 'lowering', 'closed', 'raising', 'y']);
  expect(await labels(model, '<comment>The |gate')).toEqual([]);
  model.apply(await at(model, 'rename', 'closed</name>', { newName: 'down' }));
  expect(model.text().match(/Gate\.down/g)).toHaveLength(2);
  const lenses = await model.request('codeLens');
  expect(lenses.map(({ range }) => model.textOf(range).slice(0, 9))).toEqual([
    'A[] foral',
    'A[] not d',
    'Train(0).',
    'Gate.down',
    'sup{Gate.',
  ]);
  expect(await model.perform(lenses[4])).toBe('value');
  expect((await model.request('codeLens'))[4].command.title).toMatch(/^Solve · 6( · proved)?$/);
});

test('other XML is left alone', async () => {
  const other = editor.open('<project><broken></project>', 'xml', 'file:///models/pom.xml');
  expect([await other.diagnostics(), await other.request('codeLens')]).toEqual([[], []]);
});

test('a .q file follows its model, open or not', async () => {
  const modelUri = saved('shop.xta', example('printer.xta'));
  const queries = editor.open(
    'E<> length == USERS\nA[] Printer.idle || User(0).sereved',
    'uppaal-query',
    saved('shop.q', ''),
  );
  expect((await queries.diagnostics()).map(({ range }) => queries.textOf(range))).toEqual(['sereved']);
  expect((await at(queries, 'definition', 'length'))[0].uri).toBe(modelUri);
  expect(await labels(queries, 'User(0).|ser')).toEqual(['working', 'queued', 'served', 'id', 'waited']);
  expect(await hover(queries, 'USERS')).toContain('= 3');
  expect(await queries.perform((await queries.request('codeLens'))[0])).toBe('true');

  const model = editor.open(example('printer.xta').replaceAll('served', 'sereved'), 'uppaal', modelUri);
  await queries.diagnostics((found) => found.length === 0);
  const { documentChanges } = await at(model, 'rename', 'length', { newName: 'count' });
  expect(documentChanges.map(({ textDocument, edits }) => [textDocument.uri, edits.length])).toContainEqual([
    queries.uri,
    1,
  ]);
  model.close();
  await queries.diagnostics((found) => found.length === 1);
});

test('query lines in .tca are completed, formatted, and listed as tests', async () => {
  const model = editor.open(
    'timed automaton T {\nclocks x, y\nlocations a, b\ninitial a\na -> b when x-y<=0\ntarget b expect reachable\nquery sup { T.b } : x expect infinity\nquery A[] !T.b||x>=10^2 expect false\n}',
  );
  expect(await model.diagnostics()).toEqual([]);
  expect(await labels(model, '!T.|b')).toEqual(['a', 'b', 'x', 'y']);
  model.change(await model.request('formatting', { options: {} }));
  expect(model.text()).toContain(
    '  a -> b when x - y <= 0\n  target b expect reachable\n  query sup{T.b}: x expect infinity\n  query A[] !T.b || x >= 10^2 expect false\n}',
  );
  const tests = await editor.request('twoclock/tests', { uri: model.uri });
  await editor.request('twoclock/runTests', {
    uri: model.uri,
    questions: tests.map(({ question }) => question),
    ticket: 't',
  });
  expect(
    editor.notifications.filter(({ method }) => method === 'twoclock/tested').map(({ outcome }) => outcome),
  ).toEqual(['passed', 'passed', 'passed']);
  expect(await editor.request('twoclock/completeQuery', { uri: model.uri, name: 'T', text: 'A[] not dea' })).toEqual({
    problem: expect.stringContaining('`dea`'),
    completions: ['A[] not deadlock'],
  });
});

test('ambiguous text has a quick fix, and hover says what is left out', async () => {
  const model = editor.open(step('double d; int k, n;', 'guard not n == 1; assign k = fint(d);'), 'uppaal');
  const { range } = (await model.diagnostics()).find(({ code }) => code === 'ambiguous');
  const [fix] = await model.request('codeAction', { range, context: { diagnostics: [] } });
  model.apply(fix.edit);
  expect(model.text()).toContain('guard (not n) == 1;');
  expect(await hover(model, 'k = fint')).toBe('int k\nLeft out of the state, because of a double, through d.');
});

test('a location that a query names by its id breaks no provider', async () => {
  const after = '<queries><query><formula>E&lt;&gt; P._id1</formula></query></queries>';
  const text = stepInXml({ labels: label('guard', 'n == 0'), after }).replace('<name>b</name>', '');
  const model = editor.open(text, 'uppaal-xml');
  expect(await model.diagnostics()).toEqual([]);
  expect([await labels(model, 'P.|_id1'), await hover(model, '_id1<')]).toEqual([['a'], undefined]);
  await at(model, 'definition', '_id1<');
});
