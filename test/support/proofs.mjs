import { expect } from 'vitest';
import { replayResult } from '../../server/src/chain/replay';
import { readResults } from '../../server/src/formats/result-reader';
import { writeResults } from '../../server/src/formats/result-writer';
import { budget } from './models.mjs';

/** The result as it comes back from a file, where nothing is taken as checked. */
export const reopened = (result, change = (json) => json) => ({
  ...readResults(JSON.stringify(change(JSON.parse(writeResults([result])))))[0],
  question: result.question,
});

export function expectProved(declarations, result, context) {
  expect({ unproved: result.unproved, reason: result.reason }, context).toEqual({});
  expect(replayResult(declarations, reopened(result), budget()).assurance.kind, context).toBe('proved');
}
