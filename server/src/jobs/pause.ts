import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

const KEY = 'twoclock.pause';

/** Shared with every worker. While it holds 1, they wait at their next look at the budget. */
export const pauseFlag =
  (getEnvironmentData(KEY) as Int32Array | undefined) ?? new Int32Array(new SharedArrayBuffer(4));
setEnvironmentData(KEY, pauseFlag);

/** Does work that someone is waiting for, with no search competing for the cores. */
export async function whileWorkersWait(work: () => Promise<void>): Promise<void> {
  Atomics.store(pauseFlag, 0, 1);
  try {
    await work();
  } finally {
    Atomics.store(pauseFlag, 0, 0);
    Atomics.notify(pauseFlag, 0);
  }
}
