import { expect } from 'vitest';
import { analyse } from '../../server/src/chain/analyse';
import { toAnalyse } from '../../server/src/jobs/analyser';
import { findingsOf } from '../../server/src/language/findings';
import { readSource } from '../../server/src/language/read';
import { validDeclarations } from '../../server/src/language/source';
import { Budget } from '../../server/src/util/budget';

export function problemsOf(text) {
  const file = readSource('twoclock', text);
  const found = toAnalyse(validDeclarations(file)).flatMap(({ declaration, source }) =>
    findingsOf(
      file,
      file.declarations.find((own) => own.declaration === declaration),
      analyse(declaration, source, 'thorough', Budget.of(text.includes('10^18') ? 0.5 : 120)),
      true,
    ),
  );
  return [...file.problems, ...found].sort((a, b) => a.start - b.start);
}

export const edited = (text, edits) =>
  edits
    .toSorted((a, b) => b.start - a.start)
    .reduce((own, edit) => own.slice(0, edit.start) + edit.text + own.slice(edit.end), text);

export const errorsOf = (text) => problemsOf(text).filter(({ code }) => !/dead|unreachable/.test(code));

/** `«…»` marks where each problem must be. */
export function expectMarked(marked, ...expected) {
  const text = marked.replace(/[«»]/g, '');
  const problems = expected.some(([code]) => /dead|unreachable/.test(code)) ? problemsOf(text) : errorsOf(text);
  const marks = problems.flatMap(({ start, end }) => [
    { start, end: start, text: '«' },
    { start: end, end, text: '»' },
  ]);
  expect(edited(text, marks)).toBe(marked);
  expect(problems.map(({ code, message }) => [code, message])).toEqual(
    expected.map(([code, words = '']) => [code, expect.stringContaining(words)]),
  );
}

export const stack = (lines, counters = 'a, b, c') =>
  `stack automaton S {\n counters ${counters}\n locations p, q\n initial p\n ${lines}\n}`;

export const counter = (lines) => `counter automaton C {\n counter c <= 10\n locations p, q\n initial p\n ${lines}\n}`;

export const timed = (lines) => `timed automaton T {\n clocks x, y\n locations p, q\n initial p\n ${lines}\n}`;
