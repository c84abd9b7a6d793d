import type { SharedFailure, Turn, TurnListener } from '../chain/answer';
import { unansweredBy, type Result } from '../chain/result';
import type { Progress } from '../protocol';
import { OutOfBudget, UserError } from '../util/errors';
import type { Notice, Usage } from './messages';
import { Runner, type JobOptions } from './runner';
import { defaultThreads } from './threads';

const PROGRESS_MILLISECONDS = 200;
const UNUSED: Usage = { states: 0, waiting: 0, megabytes: 0 };

/**
 * Runs one turn on `runner`, and on a second thread too once the scheduler asks for one. The first verdict wins. The
 * listener hears the turn's own result exactly once, unless a `UserError` is thrown.
 */
export async function runTurn(
  runner: Runner,
  turn: Turn,
  { limits, signal, log }: JobOptions,
  listener: Pick<TurnListener, 'answered'> & { progress(progress: Progress): void },
): Promise<SharedFailure | undefined> {
  const [first, second] = [new AbortController(), new AbortController()];
  const endOf = (thread: AbortController): AbortSignal => AbortSignal.any([thread.signal, signal ?? []].flat());
  const job = {
    ...turn,
    threads: limits.threads ?? defaultThreads(),
    secondThread: new Int32Array(new SharedArrayBuffer(4)),
  };
  const [started, usages] = [Date.now(), [UNUSED, UNUSED]];
  let isAnswered = false;
  const answered = (result: Result): void => {
    if (!isAnswered) listener.answered(result);
    isAnswered = true;
    second.abort();
  };

  // The first thread says why there is no answer, unless the second has met a bug.
  const secondAnswered = (result: Result): void => {
    if (isAnswered || (result.verdict === 'unknown' && !result.stack)) return;
    answered(result);
    first.abort();
  };
  const runSecond = async (): Promise<void> => {
    const spare = new Runner();
    const onNotice = (notice: Notice): void => {
      if (notice.kind === 'usage') usages[1] = notice.usage;
      if (notice.kind === 'answered') secondAnswered(notice.result);
    };
    try {
      const options = {
        limits,
        signal: endOf(second),
        onNotice,
        log: log && ((line: string) => log(`second thread: ${line}`)),
      };
      await spare.run('solve', { ...job, later: [], isSecond: true }, options);
    } catch (error) {
      // The first thread meets a fault of the model too, and reports it.
      if (!(error instanceof UserError)) secondAnswered(unansweredBy(turn.inquiry, error));
    } finally {
      spare.dispose();
      Atomics.store(job.secondThread, 0, 0);
    }
  };
  const onNotice = (notice: Notice): void => {
    if (notice.kind === 'usage') usages[0] = notice.usage;
    if (notice.kind === 'second thread') void runSecond();
    if (notice.kind !== 'answered') return;
    if (notice.later === undefined) answered(notice.result);
    else listener.answered(notice.result, notice.later);
  };

  // Each thread counts its own states, but the memory of the whole process.
  const progress = (): Progress => ({
    states: usages[0].states + usages[1].states,
    waiting: usages[0].waiting + usages[1].waiting,
    megabytes: Math.max(usages[0].megabytes, usages[1].megabytes),
    seconds: (Date.now() - started) / 1000,
  });
  const ticker = setInterval(() => listener.progress(progress()), PROGRESS_MILLISECONDS);
  try {
    return await runner.run('solve', job, { limits, signal: endOf(first), log, onNotice });
  } catch (error) {
    const result = unansweredBy(turn.inquiry, error);
    if (isAnswered && result.stack) throw error;
    answered(error instanceof OutOfBudget ? { ...result, states: usages[0].states } : result);
    return undefined;
  } finally {
    clearInterval(ticker);
    second.abort();
  }
}
