import type { Budget } from '../../util/budget';
import { memoized } from '../../util/data';
import type { Path } from '../../witness/schedule';
import { finish, type Finding, type Resumable } from '../engine';
import { forgettingFor } from '../forgetting/dead-variables';
import { RankedWaiting } from '../timed/waiting';
import { zoneSearch } from '../timed/zone-search';
import type { Visit } from '../timed/zone-task';
import { estimateFor } from './distance';
import { Watch, type StateQuestion } from './watch';

const FIRST_PROBE_NODES = 1_500;

/** The probes for one question get this much work, beside the exhaustive search's 1. */
export const PROBE_WEIGHT = 1 / 32;

/**
 * Short searches that head straight for the goal, one after another. No one order suits every goal that can be
 * reached, so each breaks its ties in another way, and may go twice as far as the last. They can only find a run,
 * and return what makes its witness, since that may be costly. If it `startsAtOnce`, the first is made in one turn.
 */
export function* probes(
  asked: StateQuestion,
  budget: Budget,
  startsAtOnce = true,
): Resumable<(() => Finding) | undefined> {
  const { machine, semantics, question, goal, measures } = asked;
  if (machine.kind !== 'network' || measures.length > 0) return undefined;
  const watch = new Watch(asked, true, budget);
  const rankBy = memoized((readsData: boolean) => estimateFor(machine, asked, readsData, budget));
  const forgetting = forgettingFor(machine, [question], budget);
  for (let seed = 0; ; seed++, yield) {
    const rank = rankBy(seed % 2 === 1);
    let path: Path | undefined;
    const visit = (seen: Visit): boolean => (path = watch.see(seen)) !== undefined;
    const nodeLimit = seed === 0 ? FIRST_PROBE_NODES : FIRST_PROBE_NODES * 2 ** (seed - 2);
    const task = {
      semantics,
      forgetting,
      precision: { everywhere: goal.tests },
      newWaiting: () => new RankedWaiting({ rank, seed }),
      nodeLimit,
      visit,
    };
    const search = zoneSearch(machine, task, budget);
    const outcome = seed === 0 && startsAtOnce ? finish(search) : yield* search;
    const found = path;
    if (found) return () => watch.reachedAlong(found);
    if (outcome === 'exhausted') return undefined;
  }
}
