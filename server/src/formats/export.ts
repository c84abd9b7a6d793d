import { route } from '../chain/route';
import { KIND_NAMES, isAutomaton, isContest, kindNameOf, type Declaration } from '../model/models';
import type { ExportFormat } from '../protocol';
import type { Budget } from '../util/budget';
import { Refusal } from '../util/errors';
import { grouped } from '../util/limits';
import { toDot } from './diagram/dot';
import { drawingOf } from './diagram/drawing';
import { layOut } from './diagram/layout';
import { toSvg } from './diagram/svg';
import { toTikz } from './diagram/tikz';
import type { Exported } from './tools/program';
import { toPromela } from './tools/promela';
import { toTchecker } from './tools/tchecker';
import { toUppaal } from './tools/uppaal';

const WRITERS = { tck: toTchecker, uppaal: toUppaal, promela: toPromela };
const MOST_EDGES_LAID_OUT = 1_000;

/** For another tool, a formula or game is first reduced to a stack automaton, and a network is flattened. */
export async function exportAs(
  { name, model }: Declaration,
  format: ExportFormat,
  labels: readonly string[] | undefined,
  budget: Budget,
): Promise<Exported> {
  if (format === 'tck' || format === 'uppaal' || format === 'promela') {
    if (isAutomaton(model)) return WRITERS[format](name, model);
    const reduced = route(model, isContest(model) ? 'stack' : 'timed', { labels }, budget).at(-1)?.model ?? model;
    const { text, warnings } = await exportAs({ name, model: reduced }, format, labels, budget);
    return {
      text,
      warnings: [`The ${kindNameOf(model)} is exported as a ${KIND_NAMES[reduced.kind]}.`, ...warnings],
    };
  }
  const drawing = drawingOf(model);
  if (format === 'dot') return { text: toDot(name, drawing), warnings: [] };
  const size = Math.max(drawing.edges.length, drawing.nodes.length);
  if (size > MOST_EDGES_LAID_OUT) {
    throw new Refusal(
      `A picture holds at most ${grouped(MOST_EDGES_LAID_OUT)} transitions or locations, and this has ${grouped(size)}. DOT has no limit.`,
    );
  }
  const picture = await layOut(drawing);
  return { text: format === 'svg' ? toSvg(name, picture) : toTikz(picture), warnings: [] };
}
