import { STOPPED, type WorkerSetup } from '../solve/parallel/batches';
import { Expander } from '../solve/parallel/expander';
import { Budget, type Watcher, type WorkerPool } from '../util/budget';
import { Cancelled, unless } from '../util/errors';
import { pauseFlag } from './pause';
import { startThread } from './threads';

/** A thread takes 15 MB, and about half a second to come up to speed. */
const THRESHOLD = { work: 1_000_000, waiting: 256 };
const LIMITS = { maxYoungGenerationSizeMb: 3, stackSizeMb: 64 };

/** `size` threads beside a search's own. One that fails is not missed, since its work is taken back, so that is only logged. */
export function workerPoolOf(size: () => number, log: Watcher['log']): WorkerPool {
  const startWorker: WorkerPool['startWorker'] = (setup) => {
    startThread(LIMITS, setup)
      .on('error', (error) => log?.(`a thread of the pool failed: ${error.stack}`))
      .unref();
    return () => void Atomics.notify((setup as WorkerSetup).wakeSignal, 0);
  };
  return { size, threshold: THRESHOLD, startWorker };
}

/** The whole life of a thread of the pool. */
export function helpSearch(setup: WorkerSetup): void {
  const poll = (): void => {
    Atomics.wait(pauseFlag, 0, 1);
    if (Atomics.load(setup.wakeSignal, 0) === STOPPED) throw new Cancelled();
  };
  unless(Cancelled, () => new Expander(setup, Budget.of(Infinity, { poll, reserve: () => undefined })).serve());
}
