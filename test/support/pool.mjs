import { Expander } from '../../server/src/solve/parallel/expander';
import { budget } from './models.mjs';

/** A worker pool on this thread, started at once. `respond` says what it does about each order. */
export const poolThat = (respond, size = 1) => ({
  size: () => size,
  threshold: { work: 0, waiting: 1 },
  startWorker(setup) {
    const expander = new Expander(structuredClone(setup), budget());
    return () => respond(expander, setup);
  },
});
