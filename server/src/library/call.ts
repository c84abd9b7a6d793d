import { availableParallelism } from 'node:os';
import type { Limits } from '../jobs/messages';
import { Runner, type Heap, type JobOptions } from '../jobs/runner';
import { languageOf } from '../language/file-types';
import { Cancelled } from '../util/errors';
import { UsageError } from './errors';
import type { CommonOptions, Source } from './types';

type Listener<Arguments extends unknown[]> = (...parameters: Arguments) => void;

/** One call of the library: the runner that does its jobs, and the options for them. */
export interface Call extends JobOptions {
  readonly runner: Runner;
  /** For a caller's listener that runs in a thread's event handler. Its error then ends the call, and not the process. */
  guarded<Arguments extends unknown[]>(listener: Listener<Arguments>): Listener<Arguments>;
}

/** Runners are kept for the next call, since starting a thread takes longer than a small question does. */
const idle: Record<Heap, Runner[]> = { lean: [], roomy: [] };
/** A call that takes longer may have left a large heap behind, so its thread is ended. */
const LONG_CALL_MILLISECONDS = 500;

/** Below zero, it counts the calls in `waiting`. */
let freeCores = availableParallelism();
const waiting = new Set<() => void>();

/** Waits until a running call ends. Throws `Cancelled` as soon as the signal fires. */
function waitForCore(signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    const leave = (): void => {
      waiting.delete(leave);
      signal?.removeEventListener('abort', leave);
      if (!signal?.aborted) return resolve();
      freeCores++;
      reject(new Cancelled());
    };
    waiting.add(leave);
    signal?.addEventListener('abort', leave);
    if (signal?.aborted) leave();
  });
}

/** Runs one call. More calls than there are cores wait, and their time counts from when they start. */
export async function runCall<T>(
  { fileName, text }: Source,
  limits: Limits,
  options: CommonOptions,
  work: (call: Call) => Promise<T>,
): Promise<T> {
  if (typeof fileName !== 'string' || typeof text !== 'string')
    throw new UsageError('A source needs a `fileName` and a `text`, both strings.');
  const listenerFailure = new AbortController();
  const signal = AbortSignal.any([listenerFailure.signal, options.signal ?? []].flat());
  const guarded: Call['guarded'] =
    (listener) =>
    (...parameters) => {
      try {
        if (!listenerFailure.signal.aborted) listener(...parameters);
      } catch (error) {
        listenerFailure.abort(error);
      }
    };
  // The search of a network lives in typed arrays.
  const heap = ['twoclock', 'qdimacs'].includes(languageOf(fileName, text)) ? 'roomy' : 'lean';
  if (--freeCores < 0) await waitForCore(signal);
  const [runner, started] = [idle[heap].pop() ?? new Runner(heap), performance.now()];
  try {
    return await work({ runner, limits, signal, guarded, log: options.onLog && guarded(options.onLog) });
  } finally {
    if (performance.now() - started > LONG_CALL_MILLISECONDS) runner.stop();
    idle[heap].push(runner);
    freeCores++;
    waiting.values().next().value?.();
    listenerFailure.signal.throwIfAborted();
  }
}
