import type { Model } from '../model/models';
import type { ReductionOffer } from '../protocol';
import { isAlternating } from '../reduce/alternate';

/** Commands that the server carries out, for any editor. */
export const SERVER_COMMANDS = {
  reduce: 'twoclock.server.reduce',
  regenerate: 'twoclock.server.regenerate',
  answer: 'twoclock.server.answer',
} as const;
/** The extension's command that solves a question and shows the run view. */
export const SOLVE_COMMAND = 'twoclock.solve';

const TO_GAME: ReductionOffer = { title: 'Reduce to a subset-sum game', to: 'game' };
const TO_STACK: ReductionOffer = { title: 'Reduce to a counter-stack automaton', to: 'stack' };
const TO_COUNTER: ReductionOffer = { title: 'Reduce to a one-counter automaton', to: 'counter' };
const TO_TIMED: ReductionOffer = { title: 'Reduce to a two-clock timed automaton', to: 'timed' };

export function reductionsOf(model: Model): ReductionOffer[] {
  switch (model.kind) {
    case 'formula':
      return [TO_GAME, TO_STACK, TO_COUNTER, TO_TIMED];
    case 'game': {
      const alternating: ReductionOffer[] = isAlternating(model)
        ? []
        : [{ title: 'Make the game strictly alternating', to: 'alternating' }];
      return [
        TO_STACK,
        ...alternating,
        { title: 'Insert the base automaton for these rounds', to: 'base' },
        TO_COUNTER,
        TO_TIMED,
      ];
    }
    case 'stack':
      return [
        TO_COUNTER,
        { title: "Reduce to one counter in the paper's packing", to: 'counter', packing: 'paper' },
        TO_TIMED,
      ];
    case 'counter':
      return [TO_TIMED, { title: 'Replace guards by additions and subtractions', to: 'unguarded' }];
    case 'timed':
      return [TO_COUNTER];
    case 'network':
      return [{ title: 'Flatten into a timed automaton', to: 'timed' }, TO_COUNTER];
  }
}
