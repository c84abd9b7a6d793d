import type { Result } from '../chain/result';
import type { QuestionFields } from '../protocol';
import { prefixOf, stepOf, type Run, type RunItem } from '../semantics/runs/run';
import { ascending } from '../util/arithmetic';
import { sameData } from '../util/data';
import { UserError, messageOf } from '../util/errors';
import { LIMITS } from '../util/limits';
import { parseRational } from '../util/rational';
import type { ValueInterval } from '../witness/intervals';
import type { DecisionNode, Ending, Extreme, RunWitness, Verdict, Witness } from '../witness/witness';
import { Field, LARGEST_INDEX } from './json-field';
import { readProof } from './proofs/index';
import { readBoundsProof } from './proofs/stack';
import { RESULT_VERSION } from './result-writer';

const VERDICTS: readonly Verdict[] = ['reachable', 'unreachable', 'true', 'false', 'value', 'unknown'];

interface Block {
  readonly run: Run;
  readonly depth: number;
}

function readBlock(field: Field, shared: readonly Block[], level = 0): Block {
  let depth = 0;
  if (level > LIMITS.witnessDepth) field.fail('is nested too deeply');
  const run = field.list((item): RunItem => {
    const repeat = item.optional('repeat');
    if (repeat) {
      const reference = item.optional('block');
      const body = reference ? shared.at(reference.integer()) : readBlock(item.get('run'), shared, level + 1);
      if (!body) return item.fail('names a block that does not stand before it');
      if ((depth = Math.max(depth, body.depth + 1)) > LIMITS.witnessDepth) item.fail('is nested too deeply');
      return { repeat: repeat.natural(), run: body.run };
    }
    const [edge, delay] = [item.optional('edge')?.integer(), item.optional('delay')];
    const edges = item.optional('edges')?.integers() ?? (edge === undefined ? [] : [edge]);
    if (edge !== undefined && edge !== edges[0]) item.fail('has an `edge` that is not the first of its `edges`');
    if (delay)
      return { edges, delay: parseRational(delay.numeral()) ?? delay.fail('must be a fraction such as "3/2"') };
    if (edges.length === 0) item.fail('must have an `edge`, a `delay` or a `repeat`');
    return edges.length === 1 ? stepOf(edges[0]) : { edges };
  });
  return { run, depth };
}

function readEnding(field: Field): Ending {
  const kind = field.get('kind').text();
  if (kind === 'endless wait' || kind === 'dead end') return { kind };
  if (kind === 'loop') return { kind, from: field.get('from').natural() };
  if (kind === 'growth') return { kind, from: field.get('from').natural(), to: field.get('to').natural() };
  return field.get('kind').fail('must be "loop", "endless wait", "dead end" or "growth"');
}

function readValue(field: Field): bigint | 'infinity' {
  const text = field.numeral();
  if (text === 'infinity') return text;
  return /^-?\d+$/.test(text) ? BigInt(text) : field.fail('must be a decimal number or "infinity"');
}

function readExtreme(field: Field): Extreme {
  const value = readValue(field.get('value'));
  return { value, attained: field.flag('attained'), witness: field.optional('witness')?.read(readRunWitness) };
}

function readInterval(field: Field): ValueInterval {
  const [low, high] = [field.get('low').signed(), readValue(field.get('high'))];
  return { low, high, lowStrict: field.flag('lowStrict'), highStrict: field.flag('highStrict') || high === 'infinity' };
}

function readRunWitness(field: Field): RunWitness {
  const shared: Block[] = [];
  field.optional('blocks')?.list((block) => shared.push(readBlock(block, shared)));
  const written = readBlock(field.get('run'), []);
  const { run } = shared.at(-1) ?? written;
  if (shared.length > 0 && !(field.flag('truncated') && sameData(written.run, prefixOf(run, LIMITS.cutWitnessItems)))) {
    field.get('run').fail('is not the truncated beginning of the last of its `blocks`');
  }
  const length = field.optional('length')?.natural();
  const start = field.optional('start')?.integers();
  if (field.flag('truncated') && shared.length === 0) return { kind: 'run', run, start, cut: { length } };
  return {
    kind: 'run',
    run,
    start,
    statedLength: length,
    ending: field.optional('ending')?.read(readEnding),
    trigger: field.optional('trigger')?.natural(),
  };
}

function readNode(field: Field): DecisionNode {
  const set = field.get('set').integers(-LARGEST_INDEX);
  const branch = field.optional('branch');
  if (!branch) return { set };
  const [variable, whenFalse, whenTrue] = ['variable', 'whenFalse', 'whenTrue'].map((key) => branch.get(key).integer());
  return { set, branch: { variable, whenFalse, whenTrue } };
}

function readWitness(field: Field): Witness | undefined {
  if (field.optional('run')) return readRunWitness(field);
  if (field.flag('truncated')) return undefined;
  const [nodes, derivations] = [field.optional('nodes'), field.optional('derivations')];
  const owner = field.get('player').text();
  if (owner === 'exists' && nodes) return { kind: 'decisions', nodes: nodes.list(readNode) };
  if (owner === 'forall' && derivations)
    return { kind: 'resolution', derivations: derivations.list((premises) => premises.integers()) };
  if (owner !== 'exists' && owner !== 'forall') return field.get('player').fail('must be "exists" or "forall"');
  return {
    kind: 'positional',
    owner,
    second: field.get('second').list((sums) => sums.list((sum) => sum.natural()).sort(ascending)),
  };
}

/** A proof is about the model itself, or about the source that the model derives from. */
function readSourceAndProof(field: Field): Pick<Result, 'source' | 'proof'> {
  const [stated, proof] = [field.optional('source'), field.optional('proof')];
  const source = stated && {
    name: stated.get('name').text(),
    witness: stated.optional('witness')?.read(readWitness),
  };
  if (proof?.get('kind').text() !== 'source') return { source, proof: proof && readProof(proof) };
  const refutation = proof.optional('refutation')?.read(readWitness);
  const held = refutation ? { refutation } : { proof: readProof(proof.get('proof')) };
  return {
    source: {
      ...source,
      name: proof.get('name').text(),
      ...held,
      bounds: proof.optional('bounds')?.read(readBoundsProof),
    },
  };
}

/** A result as a file states it. */
export type SavedResult = Omit<Result, 'question'> & { readonly asked: QuestionFields };

function readResult(field: Field): SavedResult {
  const stated = field.get('verdict');
  const [states, constants] = [field.optional('states'), field.optional('constants')];
  return {
    name: field.get('name').text(),
    asked: {
      target: field.optional('target')?.integer() ?? 0,
      labels: field.optional('labels')?.list((label) => label.text()),
      query: field.optional('query')?.text(),
    },
    constants: constants && Object.fromEntries(constants.keys().map((name) => [name, constants.get(name).numeral()])),
    values: field.optional('values')?.list(readExtreme),
    intervals: field.optional('intervals')?.list((intervals) => intervals.list(readInterval)),
    fastest: field.optional('fastest')?.read(readExtreme),
    verdict:
      VERDICTS.find((verdict) => verdict === stated.text()) ?? stated.fail(`must be one of ${VERDICTS.join(', ')}`),
    engine: field.optional('engine')?.text() ?? 'an unnamed engine',
    reason: field.optional('reason')?.text(),
    shortest: field.flag('shortest'),
    witness: field.optional('witness')?.read(readWitness),
    furtherRuns: field.optional('furtherRuns')?.list(readRunWitness),
    states: states && Number(states.natural()),
    unproved: field.optional('unproved')?.text(),
    ...readSourceAndProof(field),
    claimed: true,
  };
}

/** Reads what `writeResults` wrote, as text or parsed. Throws a `UserError` that names the field at fault. */
export function readResults(saved: unknown): SavedResult[] {
  let root: Field;
  try {
    root = new Field(typeof saved === 'string' ? JSON.parse(saved) : saved);
  } catch (error) {
    throw new UserError(`The saved results are not JSON: ${messageOf(error)}`);
  }
  const version = root.get('version');
  if (version.integer() !== RESULT_VERSION)
    version.fail(`is ${version.integer()}, and this Twoclock reads version ${RESULT_VERSION}`);
  return root.get('results').list(readResult);
}
