// Constants, files of queries, wildcards and reports.
import { mkdirSync, readFileSync } from 'node:fs';
import { SaxesParser } from 'saxes';
import { afterAll, expect, test } from 'vitest';
import { scratch, twoclock } from '../support/command.mjs';

const { folder, path, write, remove } = scratch();
afterAll(remove);
const inFolder = (...args) => twoclock(args, { cwd: folder });
const verdictsOf = (...args) =>
  JSON.parse(inFolder('solve', ...args, '--json').stdout).results.map(({ verdict }) => verdict);

const LAMP = `const int LONGEST = 5;
clock x;
process Lamp() { state on { x <= LONGEST }, off; init on; trans on -> off { guard x >= 2; }; }
system Lamp;
`;
mkdirSync(path('models'));
write('models/lamp.xta', LAMP);
write('models/lamp.q', 'A[] Lamp.on imply x <= 5\nE<> Lamp.off\n');
write('models/twin.xta', LAMP);
write('other.q', 'E<> Lamp.on && x > 5\n');

test('a saved result records its constants, and replay uses them', () => {
  const saved = ['LONGEST=9', 'LONGEST=1'].flatMap(
    (constant) =>
      JSON.parse(inFolder('solve', 'models/lamp.xta', '--json', '--proof', '--const', constant).stdout).results,
  );
  expect(saved.map(({ verdict, constants }) => `${verdict} ${constants.LONGEST}`)).toEqual([
    'false 9',
    'true 9',
    'true 1',
    'false 1',
  ]);
  write('saved.json', JSON.stringify({ version: 1, results: saved }));
  expect(inFolder('replay', 'models/lamp.xta', 'saved.json', '--strict')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('lamp with LONGEST = 1, A[] Lamp.on imply x <= 5: true, and the proof holds.'),
  });
  expect(inFolder('replay', 'models/lamp.xta', 'saved.json', '--const', 'LONGEST=5').status).toBe(1);
});

test('every command that reads a model takes constants', () => {
  const given = ['models/lamp.xta', '--const', 'LONGEST=1'];
  expect(inFolder('check', ...given).stdout).toContain('dead-transition');
  expect(inFolder('test', ...given).status).toBe(4);
  expect(inFolder('reduce', ...given, '--to', 'timed').stdout).toContain('x <= 1');
  expect(inFolder('export', ...given, '--format', 'xta').stdout).toContain('LONGEST = 1;');
  expect(inFolder('solve', 'models/lamp.xta', '--const', 'LONGEST')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('NAME=VALUE'),
  });
});

test('a .q file after a model holds its queries, and is run once', () => {
  expect(verdictsOf('models/lamp.xta', 'other.q')).toEqual(['false']);
  expect(inFolder('test', 'models/lamp.xta', 'models/lamp.q').stdout).toContain('2 passed, 0 failed');
  expect(inFolder('test', './models/lamp.xta', 'models/lamp.q')).toMatchObject({
    stdout: expect.stringContaining('2 passed, 0 failed'),
    stderr: '',
  });
  // A file of queries that has a model beside it stays with that.
  const { stdout, stderr } = inFolder('test', 'models/twin.xta', 'models/lamp.q');
  expect(stdout.match(/pass {2}lamp/g)).toHaveLength(2);
  expect(stderr).toContain('is asked of the model beside it, models/lamp.xta, and not of models/twin.xta');
  expect(inFolder('test', 'models/lamp.xta', 'other.q').stdout).toContain('0 passed, 1 failed');
});

test('wildcards are expanded where the shell has not', () => {
  expect(inFolder('test', 'models/*').stdout).toContain('2 passed, 0 failed');
  expect(verdictsOf('**/l?mp.xta')).toEqual(['true', 'true']);
  expect(inFolder('solve', 'models/*.xta')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('takes one model'),
  });
  expect(inFolder('check', '*.none')).toMatchObject({ status: 1, stdout: expect.stringContaining('no such file') });
});

test('a comment in a query of two lines ends with its line, also in replay', () => {
  const query = 'E<> Lamp.on // a note\n&& Lamp.off';
  const { stdout } = inFolder('solve', 'models/lamp.xta', '--query', query, '--proof', '--json');
  expect(JSON.parse(stdout).results).toMatchObject([{ query, verdict: 'false' }]);
  expect(inFolder('replay', 'models/lamp.xta', write('lines.json', stdout), '--strict').status).toBe(0);
});

test('control characters in a query or a file name are kept in JSON, and are spaces in text', () => {
  const query = 'E<> Lamp.on /* \u001b[2J \u009b2J \r */';
  const shown = 'E<> Lamp.on /*  [2J  2J   */';
  const { stdout: json } = inFolder('solve', 'models/lamp.xta', '--query', query, '--json');
  expect(JSON.parse(json).results).toMatchObject([{ query, verdict: 'true' }]);
  expect(inFolder('solve', 'models/lamp.xta', '--query', query).stdout).toContain(shown);
  write('controls.q', 'E<> Lamp.on && \u001b[2J\n');
  expect(inFolder('test', 'models/lamp.xta', 'controls.q').stdout).toContain('E<> Lamp.on &&  [2J: unknown');
  expect(inFolder('replay', 'models/lamp.xta', write('controls.json', json)).stdout).toContain(shown);
  expect(inFolder('replay', 'models/lamp.xta', 'no\u001b[2J.json').stderr).toContain('no [2J.json');
  expect(inFolder('check', '-\u001b[2J.tca').stderr).toContain("unknown option '- [2J.tca'");
});

test.each([
  ['// only a comment', '--query needs a query'],
  ['E<> Lamp.on \u0007', 'Character 13 of a --query is a control character'],
])('a --query in which no query is found is refused with the cause, case %#', (query, cause) => {
  expect(inFolder('solve', 'models/lamp.xta', '--query', query)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(cause),
  });
});

test('a JUnit report is well formed whatever the queries hold, and gives the reason of an unknown', () => {
  write('odd.q', 'E<> \u001bLamp.on\nPr[<=1](<> Lamp.on)\n');
  expect(inFolder('test', 'models/lamp.xta', 'odd.q', '--junit', 'report.xml').status).toBe(3);
  const [parser, texts] = [new SaxesParser(), []];
  parser.on('text', (text) => text.trim() && texts.push(text));
  parser.write(readFileSync(path('report.xml'), 'utf8')).close();
  expect(texts).toEqual([expect.stringContaining('U+001B'), expect.stringContaining('statistical queries')]);
});

test.each([
  ['test', '--junit', 'none/report.xml'],
  ['test', '--junit', 'models'],
  ['export', '--format', 'tck', '-o', 'none/lamp.tck'],
])('%s says that its output cannot be written before it does any work, case %#', (command, ...flags) => {
  expect(inFolder(command, 'models/lamp.xta', ...flags)).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/^error: \S+ cannot be written: [^\n]*\n$/),
  });
});
