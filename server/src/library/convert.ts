import { queriesOf, type Inquiry } from '../chain/result';
import type { ReductionJob } from '../jobs/jobs';
import type { SourceFile } from '../language/source';
import { KIND_NAMES, type Declaration } from '../model/models';
import { DESTINATIONS, EXPORT_FORMATS, PACKINGS } from '../protocol';
import { canReach } from '../reduce/route';
import { UserError } from '../util/errors';
import { UsageError } from './errors';
import { labelsIn, oneOf } from './options';
import { queriesAsked, selected, withModel, type OpenModel } from './reading';
import type { ExportOptions, ModelSource, QuestionOptions, ReduceOptions } from './types';

/** The one declaration that is meant. Of a chain, that is its last. */
function selectedOne(
  file: SourceFile,
  options: QuestionOptions,
  fits: (declaration: Declaration) => boolean = () => true,
): Declaration {
  const all = selected(file, options);
  if (all.length === 0) throw new UserError('The file has no declaration.');
  const fitting = all.some(fits) ? all.filter(fits) : all;
  const ends = fitting.filter(({ name }) => !fitting.some(({ from }) => from === name));
  if (ends.length === 1) return ends[0];
  throw new UsageError(
    `The file has several declarations. Choose one with --name: ${all.map(({ name }) => name).join(', ')}.`,
  );
}

/** The queries that a network's flattening keeps as targets, or that its export takes along. */
function networkQueries(opened: OpenModel, options: QuestionOptions): Inquiry[] {
  const { language } = opened.file;
  const takesQueries = language === 'tchecker' ? opened.isAsked : language.startsWith('uppaal');
  return takesQueries && !options.labels ? queriesAsked(opened, options) : [];
}

export function reductionText(source: ModelSource, options: ReduceOptions): Promise<string> {
  const to = oneOf('to', options?.to, DESTINATIONS);
  const [packing, { keep, assumeBounds }] = [oneOf('packing', options.packing ?? 'tight', PACKINGS), options];
  return withModel(source, options, (opened) => {
    const job: ReductionJob = {
      source: selectedOne(opened.file, options, ({ model }) => canReach(model.kind, to) && model.kind !== to),
      to,
      options: {
        packing,
        assumeBounds,
        labels: labelsIn(options),
        queries: queriesOf(networkQueries(opened, options)),
      },
      takenNames: [],
      output: keep ? 'chain' : 'last',
    };
    return opened.call.runner.run('reduce', job, opened.call).catch((error: unknown) => {
      if (error instanceof UserError && error.message.startsWith('Packing') && !assumeBounds)
        error.message += ` Correct the ${KIND_NAMES.stack}, or vouch for its declared bounds with --assume-bounds.`;
      throw error;
    });
  });
}

export function exportText(source: ModelSource, options: ExportOptions): Promise<string> {
  const format = oneOf('format', options?.format, Object.keys(EXPORT_FORMATS));
  return withModel(source, options, async (opened) => {
    const [declaration, inquiries] = [selectedOne(opened.file, options), networkQueries(opened, options)];
    const job = { declaration, format, labels: labelsIn(options), inquiries };
    const { text, warnings, queries } = await opened.call.runner.run('export', job, opened.call);
    for (const warning of warnings) options.onWarning?.(`warning: ${warning}`);
    if (queries !== undefined) options.onQueryFile?.(queries);
    return text;
  });
}
