import type { DocumentValidator } from 'langium';
import type { SharedServices } from '../services';

/** The reader runs the registered checks and the lowering, so the editor and the command line find the same. */
export function documentValidator({ Snapshots, Analyses }: SharedServices['twoclock']): DocumentValidator {
  return { validateDocument: (document) => Promise.resolve(Analyses.diagnosticsOf(Snapshots.of(document))) };
}
