import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Summary } from '../../../server/src/view-protocol';
import { NOTHING_LIT, ResultDiagram } from './diagram';
import { ask, host, useCommands, useReply } from './host';
import { Notice, Switch, Toggle, Values, clamp } from './parts';
import { Plots } from './plots';
import { WitnessTable, type InView } from './table';
import { Transport } from './transport';

interface Props {
  readonly summary: Summary;
  readonly table: NonNullable<Summary['table']>;
  readonly index: bigint;
  readonly stale: boolean;
  onSelect(index: bigint): void;
  onSimulate(): void;
}

/** A run or a strategy: the diagram, the table, the selected moment at each level of the chain, and the plots. */
export function WitnessView({ summary, table, index, stale, onSelect, onSimulate }: Props): VNode {
  const isRun = table.of === 'steps';
  const hasLoops = table.foldedRows !== table.rows;
  const last = BigInt(table.rows) - 1n;
  const [folded, setFolded] = useState(hasLoops);
  const [hideUnchanged, setHideUnchanged] = useState(false);
  const [level, setLevel] = useState(summary.levels.length - 1);
  const [problem, setProblem] = useState<string>();
  const inView = useRef<InView>({ first: 0n, columns: [] }).current;
  const { value: moment, argument, error } = useReply('moment', { index: `${index}` });
  const wasMoved = useRef(false);
  const select = (wanted: bigint): void => {
    wasMoved.current = true;
    onSelect(clamp(wanted, 0n, last));
  };

  useEffect(() => {
    if (!moment) return;
    if (moment.foldedRow === undefined) setFolded(false);
    const edge = moment.edges.at(isRun ? 0 : -1);
    // After an edit the numbers of the transitions may point at other lines.
    if (!wasMoved.current || stale || !isRun) return;
    host.postMessage({
      type: 'reveal',
      part: edge === undefined ? { kind: 'location', id: moment.locations[0] } : { kind: 'edge', id: edge },
    });
  }, [moment]);

  const fold = (wanted: boolean): void => {
    if (wanted && moment?.foldedRow === undefined) select(0n);
    setFolded(wanted);
  };
  const exportAs = (format: 'csv' | 'latex') => (): void => {
    ask('table', { format, folded, columns: inView.columns, first: `${inView.first}` }).then(
      (exported) => host.postMessage({ type: 'export', ...exported, extension: format === 'csv' ? 'csv' : 'tex' }),
      (failure: Error) => setProblem(failure.message),
    );
  };
  useCommands({ csv: exportAs('csv'), latex: exportAs('latex') });

  const foldedRow = argument?.index === `${index}` ? moment?.foldedRow : undefined;
  const position = folded ? (foldedRow === undefined ? undefined : BigInt(foldedRow)) : index;
  const values = moment?.levels[level] ?? [];
  return (
    <>
      <ResultDiagram lit={moment ?? NOTHING_LIT} />
      <Transport unit={isRun ? 'step' : 'play'} index={index} last={last} onSelect={select} />
      <WitnessTable {...{ table, folded, hideUnchanged, position, inView }} onSelect={select} />
      <div class="options">
        {hasLoops && <Toggle label="Fold loops" checked={folded} onChange={fold} />}
        <Toggle label="Hide unchanged" checked={hideUnchanged} onChange={setHideUnchanged} />
        <span class="gap" />
        {isRun && (
          <button class="link" onClick={onSimulate}>
            Simulate from here
          </button>
        )}
        <button class="link" onClick={exportAs('csv')}>
          CSV
        </button>
        <button class="link" onClick={exportAs('latex')}>
          LaTeX
        </button>
      </div>
      {(error ?? problem) !== undefined && <Notice tone="error">{error ?? problem}</Notice>}
      <section class="moment" aria-label="The selected moment">
        {summary.levels.length > 1 && (
          <Switch
            label="Level of the chain"
            options={summary.levels.map(({ label }) => label)}
            titles={summary.levels.map(({ title }) => title)}
            chosen={level}
            onChoose={setLevel}
          />
        )}
        {moment && values.length === 0 ? (
          <p class="faint">This level has no single state at this moment.</p>
        ) : (
          <Values values={values} />
        )}
      </section>
      {isRun && <Plots index={index} hideUnchanged={hideUnchanged} onSelect={select} />}
    </>
  );
}
