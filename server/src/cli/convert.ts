import { canReach } from '../chain/route';
import { KIND_NAMES } from '../model/models';
import type { Destination, ExportFormat, Packing } from '../protocol';
import { Refusal } from '../util/errors';
import { contextFor, selectedOne, withModels, type CommonOptions } from './input';
import { EXIT, tell, writeOutput, type ExitStatus } from './io';

interface OutputOptions extends CommonOptions {
  readonly output?: string;
}

export interface ReduceOptions extends OutputOptions {
  readonly to: Destination;
  readonly keep?: boolean;
  readonly packing: Packing;
  readonly assumeBounds?: boolean;
}

export function reduce(path: string, options: ReduceOptions): Promise<ExitStatus> {
  const context = contextFor(options);
  return withModels(path, async (file) => {
    const { to, keep, packing, assumeBounds, labels } = options;
    const source = selectedOne(file, options, ({ model }) => canReach(model.kind, to) && model.kind !== to);
    const job = {
      source,
      to,
      options: { packing, assumeBounds, labels },
      takenNames: [],
      output: keep ? 'chain' : 'last',
    } as const;
    const text = await context.runner.run('reduce', job, context).catch((error: unknown) => {
      if (error instanceof Refusal && error.message.startsWith('Packing') && !assumeBounds) {
        error.message += ` Correct the ${KIND_NAMES.stack}, or vouch for its declared bounds with --assume-bounds.`;
      }
      throw error;
    });
    await writeOutput(options.output, text);
    return EXIT.ok;
  });
}

export function exportModel(
  path: string,
  options: OutputOptions & { readonly format: ExportFormat },
): Promise<ExitStatus> {
  const context = contextFor(options);
  return withModels(path, async (file) => {
    const { format, labels } = options;
    const { text, warnings } = await context.runner.run(
      'export',
      { declaration: selectedOne(file, options), format, labels },
      context,
    );
    for (const warning of warnings) tell(`warning: ${warning}`);
    await writeOutput(options.output, text);
    return EXIT.ok;
  });
}

export async function base(rounds: number, options: OutputOptions): Promise<ExitStatus> {
  const context = contextFor(options);
  await writeOutput(options.output, await context.runner.run('base', rounds, context));
  return EXIT.ok;
}
