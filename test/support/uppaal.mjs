import { expect } from 'vitest';
import { readSource } from '../../server/src/language/read';

/** A model whose one process takes one edge, from `a` to `b`. */
export const step = (declarations, labels = '') =>
  `${declarations} process P() { state a, b; init a; trans a -> b { ${labels} }; } system P;`;

/** The same in XML. Each part is markup. */
export const stepInXml = ({ declarations = 'int n;', inA = '', labels = '', system = 'system P;', after = '' }) =>
  `<nta><declaration>${declarations}</declaration><template><name>P</name>` +
  `<location id="id0"><name>a</name>${inA}</location><location id="id1"><name>b</name></location><init ref="id0"/>` +
  `<transition><source ref="id0"/><target ref="id1"/>${labels}</transition></template><system>${system}</system>${after}</nta>`;

export const label = (kind, text) => `<label kind="${kind}">${text}</label>`;

export const applied = (text, { edits }) =>
  edits
    .toSorted((a, b) => a.start - b.start)
    .reduceRight((edited, edit) => edited.slice(0, edit.start) + edit.text + edited.slice(edit.end), text);

/** The text after each quick fix of its one problem, which must be `ambiguous` and which each fix must remove. */
export function fixesOf(text, language = 'uppaal') {
  const { problems } = readSource(language, text);
  expect(problems.map(({ code }) => code)).toEqual(['ambiguous']);
  const fixed = problems[0].fixes.map((fix) => applied(text, fix));
  expect(fixed).not.toEqual([]);
  for (const one of fixed) expect(readSource(language, one).problems, one).toEqual([]);
  return fixed;
}
