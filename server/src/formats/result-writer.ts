import type { Result } from '../chain/result';
import { isRepeat, perRun, prefixOf, runLength, writtenSize, type Run } from '../semantics/runs/run';
import type { Step } from '../semantics/semantics';
import { LIMITS } from '../util/limits';
import { formatRational } from '../util/rational';
import type { ValueInterval } from '../witness/intervals';
import type { Extreme, RunWitness, Witness } from '../witness/witness';
import { proofJson } from './proofs/index';
import { boundsProofJson } from './proofs/stack';
import { fieldsOf } from './question-fields';

export const RESULT_VERSION = 1;

function stepJson({ delay, edges }: Step): object {
  return { delay: delay && formatRational(delay), edge: edges[0], edges: edges.length > 1 ? edges : undefined };
}

const runJson = (run: Run): object[] =>
  run.map((item) => (isRepeat(item) ? { repeat: `${item.repeat}`, run: runJson(item.run) } : stepJson(item)));

const depthOf: (run: Run) => number = perRun((run) =>
  run.reduce((deepest, item) => (isRepeat(item) ? Math.max(deepest, 1 + depthOf(item.run)) : deepest), 0),
);

/** The run with each shared block written once, and itself last. Undefined if even that is too long. */
function sharedBlocks(run: Run): object[][] | undefined {
  if (depthOf(run) > LIMITS.witnessDepth) return undefined;
  const blocks: object[][] = [];
  let items = 0;
  const numberOf: (part: Run) => number = perRun((part) => {
    if ((items += part.length) > LIMITS.witnessItems) return -1;
    const block = part.map((item) =>
      isRepeat(item) ? { repeat: `${item.repeat}`, block: numberOf(item.run) } : stepJson(item),
    );
    return blocks.push(block) - 1;
  });
  numberOf(run);
  return items > LIMITS.witnessItems ? undefined : blocks;
}

const decimals = (fields: object): object =>
  Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, `${value}`]));

function runWitnessJson({ run, start, cut, ending, trigger }: RunWitness): object {
  const head = {
    length: (cut ? cut.length : runLength(run))?.toString(),
    start: start?.map(Number),
    trigger: trigger?.toString(),
    ending: ending && decimals(ending),
  };
  if (!cut && writtenSize(run) <= LIMITS.witnessItems) return { ...head, run: runJson(run) };
  return {
    ...head,
    truncated: true,
    run: runJson(prefixOf(run, LIMITS.cutWitnessItems)),
    blocks: cut ? undefined : sharedBlocks(run),
  };
}

function witnessJson(witness: Witness): object {
  switch (witness.kind) {
    case 'run':
      return runWitnessJson(witness);
    case 'positional':
      return { player: witness.owner, second: witness.second.map((sums) => sums.map(String)) };
    case 'decisions':
      return { player: 'exists', nodes: witness.nodes };
    case 'resolution':
      return { player: 'forall', derivations: witness.derivations };
  }
}

const extremeJson = ({ value, attained, witness }: Extreme): object => ({
  value: `${value}`,
  attained,
  witness: witness && runWitnessJson(witness),
});

const intervalJson = ({ low, high, lowStrict, highStrict }: ValueInterval): object => ({
  low: `${low}`,
  high: `${high}`,
  lowStrict: lowStrict || undefined,
  highStrict: highStrict || undefined,
});

function proofOf({ proof, source }: Result): object | undefined {
  if (proof || !source) return proof && proofJson(proof);
  const { name, proof: sourceProof, refutation, bounds } = source;
  return (
    (sourceProof ?? refutation) && {
      kind: 'source',
      name,
      proof: sourceProof && proofJson(sourceProof),
      refutation: refutation && witnessJson(refutation),
      bounds: bounds && boundsProofJson(bounds),
    }
  );
}

/** One entry of `results`, as JSON text. */
export function resultJson(result: Result): string {
  const { name, question, verdict, engine, reason, shortest, variables, values, fastest, witness, source } = result;
  // A strategy that was too large to write down here is given by its source.
  const isMissing = !witness && source?.witness && verdict !== 'unreachable';
  return JSON.stringify({
    name,
    ...(question.kind === 'query' ? { query: question.text } : fieldsOf(question)),
    constants: result.constants,
    verdict,
    engine,
    reason,
    states: result.states,
    growth: result.growth,
    unproved: result.unproved,
    variables,
    values: values?.map(extremeJson),
    intervals: result.intervals?.map((intervals) => intervals.map(intervalJson)),
    fastest: fastest && extremeJson(fastest),
    shortest:
      (shortest && (verdict === 'reachable' || (question.kind === 'query' && witness !== undefined))) || undefined,
    witness: witness ? witnessJson(witness) : isMissing ? { truncated: true } : undefined,
    furtherRuns: result.furtherRuns?.map(runWitnessJson),
    source: source && {
      name: source.name,
      variables: source.variables,
      witness: source.witness && witnessJson(source.witness),
    },
    proof: proofOf(result),
  });
}

export function writeResults(results: readonly Result[]): string {
  const entries = results.map((result) => `\n  ${resultJson(result)}`).join(',');
  return `{ "version": ${RESULT_VERSION}, "results": [${entries}${entries && '\n'}] }\n`;
}
