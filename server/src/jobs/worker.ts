import { parentPort, workerData } from 'node:worker_threads';
import { Budget, type Meter, type Watcher } from '../util/budget';
import { JOBS } from './jobs';
import { failureOf, outOfMemory, type JobMessage, type Limits, type WorkerMessage } from './messages';

const MILLISECONDS_BETWEEN_CHECKS = 50;

const pauseFlag = workerData as Int32Array;
const send = (message: WorkerMessage): void => parentPort?.postMessage(message);

/** Memory is counted as the growth of the whole process, which includes typed arrays and any other lane. */
function watcherFor(limits: Limits): Watcher {
  const ceiling = process.memoryUsage.rss() + limits.megabytes * 2 ** 20;
  const reserve = (bytes: number): void => {
    if (process.memoryUsage.rss() + bytes > ceiling) throw outOfMemory(limits);
  };
  let nextCheck = Date.now() + MILLISECONDS_BETWEEN_CHECKS;
  const poll = ({ states }: Meter): void => {
    Atomics.wait(pauseFlag, 0, 1);
    if (Date.now() < nextCheck) return;
    reserve(0);
    nextCheck = Date.now() + MILLISECONDS_BETWEEN_CHECKS;
    send({ states });
  };
  return { reserve, poll };
}

async function perform({ name, input, limits }: JobMessage): Promise<void> {
  try {
    const job = JOBS[name] as (input: unknown, budget: Budget) => unknown;
    send({ result: await job(input, Budget.of(limits.seconds, watcherFor(limits), { symmetry: limits.symmetry })) });
  } catch (error) {
    send({ failure: failureOf(error) });
  }
}

parentPort?.on('message', (message: JobMessage) => void perform(message));
