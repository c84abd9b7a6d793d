import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Summary, TableShape } from '../../../server/src/view-protocol';
import { ChosenRun, host, useReply } from './host';
import { Notice, Switch, Values } from './parts';
import { NOTHING_LIT } from './shapes';
import { Split } from './split';
import { Steps, type ReadingProps } from './steps';
import { ModelView } from './tiles';

interface Props extends ReadingProps {
  readonly summary: Summary;
  readonly table: TableShape;
  readonly index: bigint;
  readonly stale: boolean;
  onSelect(index: bigint): void;
  onSimulate(): void;
}

/** A run or a strategy: the diagram, its steps, and the selected moment at each level of the chain. */
export function WitnessView({ summary, table, index, stale, reading, onRead, onSelect, onSimulate }: Props): VNode {
  const isRun = table.of === 'steps';
  const [level, setLevel] = useState(summary.levels.length - 1);
  const { value: moment, argument, error } = useReply('moment', { index: `${index}` });
  const wasMoved = useRef(false);
  const select = (wanted: bigint): void => {
    wasMoved.current = true;
    onSelect(wanted);
  };

  useEffect(() => {
    // After an edit the numbers of the transitions may point at other lines.
    if (!moment || !wasMoved.current || stale || !isRun) return;
    const edge = moment.edges.at(0);
    host.postMessage({
      type: 'reveal',
      part: edge === undefined ? { kind: 'location', id: moment.locations[0] } : { kind: 'edge', id: edge },
    });
  }, [moment]);

  const values = moment?.levels[level] ?? [];
  const loopFrom = summary.ending?.loopFrom;
  return (
    <Split diagram={<ModelView lit={moment ?? NOTHING_LIT} />}>
      <ChosenRun.Provider value={{ expressions: reading.expressions }}>
        <Steps
          {...{ table, index, reading, onRead }}
          moment={argument?.index === `${index}` ? moment : undefined}
          loopFrom={loopFrom === undefined ? undefined : BigInt(loopFrom)}
          onSelect={select}
          actions={
            isRun && (
              <button class="link" onClick={onSimulate}>
                Simulate from here
              </button>
            )
          }
        >
          {error !== undefined && <Notice tone="error">{error}</Notice>}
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
        </Steps>
      </ChosenRun.Provider>
    </Split>
  );
}
