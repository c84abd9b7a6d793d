import { expect, test } from 'vitest';
import { decodeText } from '../../server/src/formats/decode';
import { readQdimacs } from '../../server/src/formats/qdimacs';
import { example, modelOf } from '../support/models.mjs';

const PLAIN = readQdimacs('p cnf 3 2\na 1 0\ne 2 0\n1 -2 3 0\n-1 2 0\n').formula;

test('a free variable is outermost and existential', () => {
  expect(PLAIN).toEqual(modelOf('formula F { exists x3 forall x1 exists x2 clause x1 | !x2 | x3 clause !x1 | x2 }'));
});

test.each([
  ['comments anywhere', 'c a\np cnf 3 2\nc b\na 1 0\ne 2 0 c c\n1 -2\nc d\n3 0 -1 2 0'],
  ["SATLIB's ending", 'p cnf 3 2\na 1 0\ne 2 0\n1 -2 3 0\n-1 2 0\n%\n0\n'],
  ['old line ends, tabs and no last 0', 'p\tcnf 3  2\r\ra 1 0\re 2 0\r1\u00a0-2 3 0\r-1 2'],
  ['symbols', 'p cnf 3 2\n∀1 0\n∃ 2 0\n1 −2 3 0\n¬1 2 0'],
])('%s change nothing', (_, text) => {
  expect(readQdimacs(text)).toMatchObject({ formula: PLAIN, problems: [] });
});

test('empty clauses and tautologies are kept', () => {
  expect(readQdimacs('p cnf 1 2\n0\n1 -1 1 0').formula.clauses).toEqual([[], [1, -1, 1]]);
});

test.each([
  ['p cnf 1 1\n1 2 0', 'header', '1', true],
  ['p cnf 2 7\n1 2 0', 'header', '7', true],
  ['1 2 0', 'header', '', true],
  ['p cnf 2 1\n1 x 0', 'syntax', 'x', false],
  ['p cnf 2 1\n1 0\na 2 0', 'syntax', 'a', false],
  ['p cnf 2 0\na 2 0\ne 2 0', 'duplicate', '2', false],
  ['p wcnf 2 1 9\n1 0', 'syntax', 'p wcnf 2 1 9', false],
  ['p cnf 1000000000 1\n1 0', 'limit', '1000000000', false],
])('%j gives the problem %s', (text, code, token, isRead) => {
  const { problems, formula } = readQdimacs(text);
  expect([problems.map((own) => [own.code, text.slice(own.start, own.end)]), formula !== undefined]).toEqual([
    [[code, token]],
    isRead,
  ]);
});

test('every usual encoding gives the same text', () => {
  const text = `c état – “quoted”\n${example('mirror.qdimacs')}`;
  const windows = Buffer.from(text.replace('–', '\x96').replace('“', '\x93').replace('”', '\x94'), 'latin1');
  const wide = [`\ufeff${text}`, text].flatMap((own) => [
    Buffer.from(own, 'utf16le'),
    Buffer.from(own, 'utf16le').swap16(),
  ]);
  for (const bytes of [Buffer.from(text), Buffer.from(`\ufeff${text}`), windows, ...wide])
    expect(decodeText(bytes)).toBe(text);
  expect(() => decodeText(Buffer.from([0x7f, 0x45, 0x4c, 0x46, 2, 1, 1, 0, 0, 0, 0, 0]))).toThrow('not a text file');
});
