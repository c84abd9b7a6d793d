import { setTimeout as sleep } from 'node:timers/promises';
import { unknownResult, type Inquiry, type Result } from '../chain/result';
import { isContest, type Declaration, type Model } from '../model/models';
import type { Progress } from '../protocol';
import type { Lane } from '../solve/portfolio';
import { OutOfBudget } from '../util/errors';
import type { Limits } from './messages';
import { Runner } from './runner';

export interface SolveOptions {
  readonly limits: Limits;
  readonly direct?: boolean;
  readonly signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

/** Most questions are answered before a second thread would have started. */
const SECOND_LANE_DELAY_MILLISECONDS = 400;
const PROGRESS_MILLISECONDS = 200;

const hasSeveralEngines = (model: Model): boolean =>
  !isContest(model) && (!('clocks' in model) || model.clocks.length <= 2);

/** Answers a question on `runner`, and races a second thread against it if the first is slow and could use help. */
export async function solveInWorkers(
  runner: Runner,
  declarations: readonly Declaration[],
  inquiry: Inquiry,
  options: SolveOptions,
): Promise<Result> {
  const { limits, direct } = options;
  const race = new AbortController();
  const cancel = (): void => race.abort();
  options.signal?.addEventListener('abort', cancel);
  if (options.signal?.aborted) cancel();
  const started = Date.now();
  const states = { only: 0, first: 0, second: 0 };
  const ticker = setInterval(
    () => options.onProgress?.({ states: states.first + states.second, seconds: (Date.now() - started) / 1000 }),
    PROGRESS_MILLISECONDS,
  );

  const run = (own: Runner, lane: Lane): Promise<Result> =>
    own
      .run(
        'solve',
        { declarations, inquiry, direct, lane },
        { limits, signal: race.signal, onStates: (count) => (states[lane] = count) },
      )
      .catch((error: unknown) =>
        error instanceof OutOfBudget ? unknownResult(inquiry, error.message) : Promise.reject(error),
      );

  const helper = new Runner();
  const first = run(runner, 'first');
  const help = async (): Promise<Result> => {
    // A thread that is merely slow to start has not yet had its chance to find a shortest run.
    do await sleep(SECOND_LANE_DELAY_MILLISECONDS, undefined, { signal: race.signal });
    while (states.first === 0);
    const result = await run(helper, 'second');
    return result.verdict === 'unknown' ? first : result;
  };
  const searched = direct ? declarations.filter(({ name }) => name === inquiry.name) : declarations;
  try {
    return await (searched.every(({ model }) => hasSeveralEngines(model))
      ? Promise.race([first, help().catch(() => first)])
      : first);
  } finally {
    clearInterval(ticker);
    options.signal?.removeEventListener('abort', cancel);
    cancel();
    helper.stop();
  }
}
