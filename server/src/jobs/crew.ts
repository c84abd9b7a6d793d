import { Expander } from '../solve/parallel/expander';
import { DISMISSED, type Contract } from '../solve/parallel/trays';
import { Budget, type Crew } from '../util/budget';
import { OutOfBudget } from '../util/errors';
import { pauseFlag } from './pause';
import { startThread } from './threads';

/** A thread takes 15 MB, and about half a second to come up to speed. */
const THRESHOLD = { milliseconds: 1_000, waiting: 256 };
const LIMITS = { maxYoungGenerationSizeMb: 3, stackSizeMb: 64 };

/** The threads that a search may have beside its own. One that fails to start is not missed: its work is taken back. */
export function crewOf(threads: number): Crew {
  const hire: Crew['hire'] = (contract) => {
    startThread({ contract }, LIMITS)
      .on('error', () => undefined)
      .unref();
    return () => void Atomics.notify((contract as Contract).bell, 0);
  };
  return { size: threads - 1, threshold: THRESHOLD, hire };
}

/** The whole life of a thread that was hired. */
export function serve(contract: Contract): void {
  const poll = (): void => {
    Atomics.wait(pauseFlag, 0, 1);
    if (Atomics.load(contract.bell, 0) === DISMISSED) throw new OutOfBudget('the search is over');
  };
  new Expander(contract, Budget.of(Infinity, { poll, reserve: () => undefined })).serve();
}
