import { startObstacle } from '../semantics/start';
import type { Reporter } from './reporter';
import type { SourceDeclaration } from './source';

/** Warns of a model that has no initial state, at the location that is to blame. */
export function checkStart({ declaration, locations, nameSpan }: SourceDeclaration, reporter: Reporter): void {
  const model = declaration?.model;
  const blocked = model?.kind === 'timed' || model?.kind === 'network' ? startObstacle(model) : undefined;
  if (!blocked) return;
  const span = blocked.location === undefined ? nameSpan : locations[blocked.location];
  reporter.report('no-start', span, `The model has no initial state, so nothing is reachable: ${blocked.reason}.`);
}
