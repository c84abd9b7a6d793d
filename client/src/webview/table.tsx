import type { VNode } from 'preact';
import { useContext, useRef } from 'preact/hooks';
import type { Column, Row } from '../../../server/src/view-protocol';
import { shownColumns, type ColumnFilter } from './columns';
import { Movers, ProcessName, Processes } from './move';
import { IconButton, Notice, short } from './parts';
import { isRepeated, useRowWindow, type RowsProps } from './row-window';

const ROW_HEIGHT = 22;

interface Props extends RowsProps {
  readonly filter: ColumnFilter;
  onRemove(expression: string): void;
}

const groupOf = ({ role, process }: Column): number | string =>
  role === 'expression' ? 'added' : (process ?? 'shared');

export function WitnessTable(props: Props): VNode {
  const { table, filter, loopFrom, onSelect, onRemove } = props;
  const { columns, isTimed } = table;
  const processes = useContext(Processes);
  const lead = (processes ? 2 : 1) * ROW_HEIGHT;
  const { scroller, span, skipped, rows, selected, error } = useRowWindow(props, 'down', ROW_HEIGHT, lead);

  const seen = useRef({ hasPlays: false, hasEvents: false }).current;
  for (const { changed, heading, move, folded } of rows) {
    // In a fold every clock changes, if only with time.
    if (!folded || !processes) changed.forEach((isChanged, column) => isChanged && filter.changing.add(column));
    seen.hasPlays ||= heading !== undefined;
    seen.hasEvents ||= move?.event !== undefined;
  }
  const shown = shownColumns(columns, filter, processes);
  const groups = processes
    ? shown.filter((column, at) => at === 0 || groupOf(columns[column]) !== groupOf(columns[shown[at - 1]]))
    : [];
  const classOf = (column: number): string => columns[column].role + (groups.includes(column) ? ' parts' : '');
  const isRun = table.of === 'steps';
  const hasTime = isTimed && processes !== undefined;

  const line = (row: Row, offset: number): VNode => (
    <tr
      key={skipped + offset}
      class={[
        row.folded && 'fold',
        row.heading && 'opens',
        isRepeated(row, loopFrom) && 'repeats',
        `${loopFrom}` === row.index && 'before-loop',
      ]
        .filter(Boolean)
        .join(' ')}
      aria-selected={offset === selected}
      onClick={() => onSelect(BigInt(row.index))}
    >
      <th scope="row" title={row.index}>
        {isRepeated(row, loopFrom) && (
          <span
            class="codicon codicon-sync"
            role="img"
            aria-label="in the loop"
            title="This step is in the loop, which can repeat for ever."
          />
        )}
        {short(isRun ? row.index : `${BigInt(row.index) + 1n}`)}
      </th>
      {seen.hasPlays && (
        <td class="play" title={row.heading}>
          {short(row.heading?.split(':')[0] ?? '')}
        </td>
      )}
      {isTimed && (
        <td class="wait" title={row.delay}>
          {short(row.delay ?? '')}
        </td>
      )}
      {hasTime && (
        <td class="time" title={row.time}>
          {short(row.time ?? '')}
        </td>
      )}
      {seen.hasEvents && (
        <td class="event as-event" title={row.move?.event}>
          {short(row.move?.event ?? '')}
        </td>
      )}
      {isRun && (
        <td class="action" title={row.action}>
          {Array.from({ length: Math.min(row.depth, 6) }, (_, level) => (
            <span key={level} class="loop" />
          ))}
          {row.folded && <span class="codicon codicon-sync" aria-hidden="true" />}
          {row.move ? <Movers move={row.move} /> : short(row.action, 200)}
        </td>
      )}
      {shown.map((column) => (
        <td key={column} class={`${classOf(column)}${row.changed[column] ? ' changed' : ''}`} title={row.cells[column]}>
          {short(row.cells.at(column) ?? '')}
        </td>
      ))}
    </tr>
  );

  const heading = (column: number): VNode => {
    const { name, role, bound, process, isNamed } = columns[column];
    const owner = processes?.[process ?? -1]?.name;
    const title = [
      name,
      role === 'decoded' && 'decoded from the packed counter',
      bound && `at most ${bound}`,
      isNamed && 'named by the question',
    ];
    return (
      <th key={column} class={classOf(column) + (isNamed ? ' named' : '')} title={title.filter(Boolean).join(', ')}>
        {owner !== undefined && role === 'location'
          ? 'at'
          : short(name.startsWith(`${owner}.`) ? name.slice(`${owner}.`.length) : name)}
        {role === 'expression' && (
          <IconButton icon="close" label={`Remove the column ${name}`} onClick={() => onRemove(name)} />
        )}
      </th>
    );
  };
  const leading = [
    <th key="step">{isRun ? 'step' : 'play'}</th>,
    seen.hasPlays && <th key="play" />,
    isTimed && <th key="delay">delay</th>,
    hasTime && <th key="time">time</th>,
    seen.hasEvents && (
      <th key="event" class="event">
        event
      </th>
    ),
    isRun && (
      <th key="action" class="action">
        {processes ? 'who moves' : 'transition'}
      </th>
    ),
  ].filter(Boolean);

  return (
    <div class={processes ? 'rows of-network' : 'rows'} aria-label={isRun ? 'Steps of the run' : 'Plays'} {...scroller}>
      {error !== undefined && <Notice tone="error">{error}</Notice>}
      <div style={{ minHeight: `${span * ROW_HEIGHT + lead}px` }}>
        <table role="grid">
          <thead>
            {processes && (
              <tr class="groups">
                <th colSpan={leading.length} />
                {groups.map((first) => {
                  const group = groupOf(columns[first]);
                  return (
                    <th
                      key={group}
                      class="parts"
                      scope="colgroup"
                      colSpan={shown.filter((column) => groupOf(columns[column]) === group).length}
                    >
                      {typeof group === 'number' ? <ProcessName process={group} /> : group}
                    </th>
                  );
                })}
              </tr>
            )}
            <tr>
              {leading}
              {shown.map(heading)}
            </tr>
          </thead>
          <tbody>
            <tr aria-hidden="true" class="spacer" style={{ height: `${skipped * ROW_HEIGHT}px` }} />
            {rows.map(line)}
          </tbody>
        </table>
      </div>
    </div>
  );
}
