import { outcomeText, testOutcome } from '../chain/expectation';
import type { Replayed } from '../chain/replay';
import type { Result } from '../chain/result';
import { isCheckedWhole } from '../check/assurance';
import { excludedBy } from '../check/claim';
import type { CheckedRun, CheckedStrategy } from '../check/evidence';
import { growthNotes } from '../formats/growth-notes';
import { abridged, counted, quoted } from '../formats/problem';
import { measuresOf } from '../model/question';
import type { Standing } from '../view-protocol';
import type { Extreme } from '../witness/witness';
import { hasProof } from './standing';

/** A verdict from a file that no witness bears out. It is never shown in the words or the colours of an answer. */
export function isMereClaim({ claimed, verdict }: Result, { assurance }: Replayed): boolean {
  return claimed === true && verdict !== 'unknown' && !isCheckedWhole(assurance);
}

function strategyNote({ owner, assurance }: CheckedStrategy, plays: bigint): string {
  const against = plays < 10n ** 9n ? counted(plays, 'play') : `2^${plays.toString(2).length - 1} plays`;
  const strategy = owner === 'exists' ? 'A strategy for ∃' : 'A refutation, which is a strategy for ∀,';
  const where = assurance.kind === 'at source' ? ' at its source, and each play is checked as it is shown' : '';
  return `${strategy} wins ${plays === 1n ? 'its' : 'all'} ${against}; it was checked${where}.`;
}

function runNote({ trace, assurance }: CheckedRun, { shortest, claimed }: Result): string {
  const steps = abridged(counted(trace.length, 'step'), 140);
  if (assurance.kind === 'at source')
    return `The run has ${steps}. It was checked at its source, and each step is checked as it is shown.`;
  if (assurance.kind === 'prefix')
    return claimed
      ? `Only the first ${steps} of the run can be shown.`
      : `The run is too long to write down, so only its first ${steps} are shown.`;
  // Replay cannot tell that no run is shorter, so only an engine's own word counts for that.
  return `${shortest && !claimed ? 'A shortest run' : 'A run'} of ${steps} was replayed.`;
}

function extremeNotes({ values, fastest, claimed, reason, question }: Result): string[] {
  const reaching = ({ attained }: Extreme): string => (attained ? 'attains' : 'approaches');
  const measures = question.kind === 'query' ? measuresOf(question.property) : [];
  const [first] = values ?? [];
  return [
    ...(first && first.value !== 'infinity'
      ? [`It ${reaching(first)} ${abridged(`${first.value}`)} for ${quoted(measures[0].text)}.`]
      : []),
    ...(fastest
      ? [
          `${claimed ? 'The file claims that the' : 'The'} least time is ${abridged(`${fastest.value}`)}, which this run ${reaching(fastest)}${fastest.attained ? '' : ', and none attains'}.`,
        ]
      : []),
    ...(reason ? [`The verdict stands, but ${reason}.`] : []),
  ];
}

/** The runs of a `bounds` query show every value inside the intervals. That there is none outside needs a proof. */
function intervalNotes({ intervals, furtherRuns = [], question }: Result): string[] {
  if (!intervals?.some(({ length }) => length > 0) || question.kind !== 'query') return [];
  const measures = measuresOf(question.property);
  const runs = furtherRuns.length > 0 ? `With ${counted(furtherRuns.length, 'more run')}, it` : 'It';
  const retimed = measures.some(({ kind }) => kind === 'clock') ? ', with these delays or others' : '';
  return [`${runs} shows that each value is taken${retimed}.`];
}

/** What a proof would add to the runs, if they show a part of the verdict. */
function unshownPart({ values, intervals }: Result): string | undefined {
  if (intervals?.some(({ length }) => length > 0)) return 'there are no other values';
  return values?.length ? 'no run goes beyond' : undefined;
}

function standingNotes(result: Result, standing: Standing | undefined): string[] {
  const [{ unproved, question, verdict }, part] = [result, unshownPart(result)];
  const subject = part ? `That ${part}` : 'This verdict';
  if (standing === 'proved' && hasProof(result))
    return [part ? `A proof that ${part} was checked.` : 'Its proof was checked.'];
  if (standing === 'proved') return verdict === 'unreachable' ? ['The refutation that proves it was checked.'] : [];
  if (standing === undefined) return [];
  if (standing === 'proving') return [`${subject} is unchecked so far; its proof is being found and checked.`];
  if (!excludedBy(question, result)) return [`${subject} is unchecked, as there are no proofs of liveness.`];
  return [`${subject} is unchecked${unproved === undefined ? '; `--proof` checks it' : `: ${unproved}`}.`];
}

function unknownNotes(result: Result): string[] {
  const { reason = 'no reason was given', witness, claimed } = result;
  const run = witness && !claimed ? ['This run leads to such a state.'] : [];
  return [`No answer: ${reason}.`, ...run, ...growthNotes(result)];
}

/** What was checked and who answered, in the words that the command line and the panel share. */
export function notesOn(result: Result, replayed: Replayed, plays: bigint, standing?: Standing): string[] {
  const { engine, verdict, claimed, states } = result;
  const { evidence } = replayed;
  if (verdict === 'unknown') return unknownNotes(result);
  const replaced = Object.entries(result.constants ?? {}).map(([name, value]) => quoted(`${name} = ${value}`));
  return [
    ...(replaced.length > 0 ? [`This is with ${replaced.join(', ')}.`] : []),
    ...(isMereClaim(result, replayed)
      ? [`Nothing in the file proves its claim of \`${verdict}\`. Solve to find out.`]
      : []),
    ...(evidence ? [evidence.kind === 'run' ? runNote(evidence, result) : strategyNote(evidence, plays)] : []),
    ...extremeNotes(result),
    ...intervalNotes(result),
    ...(isMereClaim(result, replayed) ? [] : standingNotes(result, standing)),
    ...(result.expected !== undefined
      ? [testOutcome(result) === 'passed' ? 'This is what was expected.' : outcomeText(result)]
      : []),
    claimed
      ? `Opened as saved; the file names ${abridged(engine, 80)} as its engine.`
      : `Answered by ${engine}${states ? `, with ${counted(states, 'state')} stored` : ''}.`,
  ];
}
