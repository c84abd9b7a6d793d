// A thread that either helps one search, or does each job that it is sent.
import { parentPort, workerData } from 'node:worker_threads';
import type { WorkerSetup } from '../solve/parallel/batches';
import { Budget, type Meter, type Watcher } from '../util/budget';
import { JOBS, type JobMessage } from './jobs';
import { failureOf, outOfMemory, type WorkerMessage } from './messages';
import { pauseFlag } from './pause';
import { helpSearch } from './worker-pool';

const MILLISECONDS_BETWEEN_CHECKS = 50;

const send = (message: WorkerMessage): void => parentPort?.postMessage(message);

/** Memory is counted as the growth of the whole process, which includes typed arrays and any other thread. */
function watcherFor({ limits, isVerbose }: JobMessage): Watcher {
  const before = process.memoryUsage.rss();
  const growth = (): number => Math.max(0, process.memoryUsage.rss() - before);
  const reserve = (bytes: number): void => {
    if (growth() + bytes > limits.megabytes * 2 ** 20) throw outOfMemory(limits);
  };
  let nextCheck = Date.now() + MILLISECONDS_BETWEEN_CHECKS;
  const poll = ({ states, waiting }: Meter): void => {
    Atomics.wait(pauseFlag, 0, 1);
    if (Date.now() < nextCheck) return;
    reserve(0);
    nextCheck = Date.now() + MILLISECONDS_BETWEEN_CHECKS;
    send({ kind: 'usage', usage: { states, waiting, megabytes: Math.round(growth() / 2 ** 20) } });
  };
  return { reserve, poll, log: isVerbose ? (line) => send({ kind: 'log', line }) : undefined };
}

async function perform(job: JobMessage): Promise<void> {
  const { name, input, limits } = job;
  try {
    const budget = Budget.of(limits.seconds, watcherFor(job), { symmetry: limits.symmetry });
    send({ kind: 'started' });
    send({ kind: 'done', result: await JOBS[name](input as never, budget, send) });
  } catch (error) {
    send({ kind: 'failed', failure: failureOf(error) });
  }
}

if (workerData) helpSearch(workerData as WorkerSetup);
else parentPort?.on('message', perform);
