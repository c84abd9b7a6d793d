import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { ToPanel } from '../../../server/src/panel-protocol';
import type { Opened, Progress } from '../../../server/src/protocol';
import type { Summary } from '../../../server/src/view-protocol';
import { EndingView } from './ending';
import { ExplanationView } from './explanation';
import { host, useCommands, useMessages, useReply } from './host';
import { Processes } from './move';
import { IconButton, Notice, Prose, Switch, Toggle, clamp } from './parts';
import { Simulator } from './simulator';
import type { RunViewOptions } from './steps';
import { Arranged, UNARRANGED } from './tiles';
import { WitnessView } from './witness';

const TONE_ICONS = { yes: 'pass-filled', no: 'circle-slash', unknown: 'question' };
const solveAgain = (): void => host.postMessage({ type: 'solve' });

function Header({ name, children }: { name: string; children?: ComponentChildren }): VNode {
  return (
    <header>
      <h1>{name}</h1>
      {children}
    </header>
  );
}

function progressText({ states, waiting, megabytes, seconds }: Progress): string {
  const counts = Object.entries({ 'states stored': states, waiting, MB: megabytes }).flatMap(([unit, count]) =>
    count === undefined ? [] : `${count.toLocaleString('en-US')} ${unit}`,
  );
  return [...counts, `${seconds.toFixed(1)} s`].join(', ');
}

function Solving({ name, progress = { states: 0, seconds: 0 } }: { name: string; progress?: Progress }): VNode {
  return (
    <>
      <Header name={name} />
      <div class="solving">
        <span class="codicon codicon-loading codicon-modifier-spin" aria-hidden="true" />
        <span role="status">Solving: {progressText(progress)}</span>
        <button class="primary" onClick={() => host.postMessage({ type: 'stop' })}>
          Stop
        </button>
      </div>
    </>
  );
}

function Badge({ summary: { verdict, tone, standing, canSave }, stale }: { summary: Summary; stale: boolean }): VNode {
  // The verdict of a mere claim says so itself.
  const word = stale || !canSave ? undefined : standing === 'proving' ? 'unchecked' : standing;
  return (
    <span class={`verdict ${stale ? 'stale' : tone}`}>
      <span class={`codicon codicon-${stale ? 'history' : TONE_ICONS[tone]}`} aria-hidden="true" />
      <span class="answer">{stale ? `stale (was ${verdict})` : verdict}</span>
      {word && <span class="standing">· {word}</span>}
      {word && standing === 'proving' && (
        <span class="codicon codicon-loading codicon-modifier-spin" aria-hidden="true" />
      )}
    </span>
  );
}

/** The tabs that stand before the simulator's. */
function tabsOf({ table, tone, standing, simulator }: Summary): string[] {
  const witness = table?.of === 'steps' ? 'Run' : tone === 'yes' ? 'Strategy' : 'Refutation';
  return [...(table ? [witness] : []), ...(standing && simulator === 'steps' ? ['Proof'] : [])];
}

function Result({ summary, about, stale }: { summary: Summary; about: string; stale: boolean }): VNode {
  const { table, standing, ending, fastest } = summary;
  const last = BigInt(table?.rows ?? 1) - 1n;
  const opening = ending ? (ending.loopFrom ?? last) : 0;
  const remembered = host.getState();
  const [index, setIndex] = useState(
    clamp(BigInt((remembered?.about === about && remembered.index) || opening), 0n, last),
  );
  const tabs = [...tabsOf(summary), 'Simulator'];
  const [tab, setTab] = useState(tabs[0]);
  const isSimulating = tab === 'Simulator';
  const [simulation, setSimulation] = useState<{ from?: string } | undefined>(isSimulating ? {} : undefined);
  const arranged = useState(UNARRANGED);
  const [reading, setReading] = useState<RunViewOptions>({
    view: 'Table',
    words: '',
    hidesUnchanged: summary.processes !== undefined,
    expressions: [],
  });
  const simulate = (from?: string): void => {
    setSimulation(from === undefined ? (simulation ?? {}) : { from });
    setTab('Simulator');
  };
  useEffect(() => host.setState({ about, index: `${index}` }), [index]);
  useCommands({ simulate: () => simulate(table?.of === 'steps' ? `${index}` : undefined) });

  return (
    <>
      <Header name={summary.name}>
        <Badge summary={summary} stale={stale} />
        <span class="gap" />
        {fastest !== undefined && (
          <Toggle
            label="Least time"
            checked={fastest}
            onChange={(wanted) => host.postMessage({ type: 'solve', fastest: wanted })}
          />
        )}
        <IconButton icon="refresh" label="Solve again" onClick={solveAgain} />
        {summary.canSave && (
          <IconButton icon="save" label="Save as JSON" onClick={() => host.postMessage({ type: 'save' })} />
        )}
      </Header>
      <p class="question">{[summary.kind, summary.question].filter(Boolean).join(' · ')}</p>
      {/* The notes on an `unknown` are lists and advice, which are easier to read apart. */}
      <p class="notes">
        {summary.tone === 'unknown' ? (
          summary.notes.map((note) => (
            <span class="note-line" key={note}>
              <Prose text={note} />
            </span>
          ))
        ) : (
          <Prose text={summary.notes.join(' ')} />
        )}
      </p>
      {stale && (
        <Notice>
          The model has changed since this result.{' '}
          <button class="link" onClick={solveAgain}>
            Solve again
          </button>
        </Notice>
      )}
      {ending && <EndingView ending={ending} />}
      {tabs.length > 1 && (
        <nav>
          <Switch
            label="View"
            options={tabs}
            chosen={tabs.indexOf(tab)}
            onChoose={(chosen) => (tabs[chosen] === 'Simulator' ? simulate() : setTab(tabs[chosen]))}
          />
        </nav>
      )}
      <Processes.Provider value={summary.processes}>
        <Arranged.Provider value={arranged}>
          {table && tab === tabs[0] && (
            <WitnessView
              {...{ summary, table, index, stale, reading }}
              onRead={setReading}
              onSelect={setIndex}
              onSimulate={() => simulate(`${index}`)}
            />
          )}
          {standing && tab === 'Proof' && <ExplanationView standing={standing} />}
          {simulation && (
            <Simulator
              isGame={summary.simulator === 'plays'}
              isActive={isSimulating}
              start={simulation}
              reading={reading}
              onRead={setReading}
            />
          )}
        </Arranged.Provider>
      </Processes.Provider>
    </>
  );
}

function Failure({ name, message }: { name: string; message: string }): VNode {
  return (
    <>
      <Header name={name} />
      <Notice tone="error">
        <Prose text={message} />
      </Notice>
      <button class="primary" onClick={solveAgain}>
        Solve again
      </button>
    </>
  );
}

function Session({ opened, stale }: { opened: Opened; stale: boolean }): VNode {
  const { value, error } = useReply('summary', null, undefined, opened.isProving);
  const { question, fingerprint } = opened;
  if (error !== undefined) return <Failure name={question.name} message={error} />;
  return value ? (
    <Result key={value.verdict} summary={value} about={JSON.stringify([question, fingerprint])} stale={stale} />
  ) : (
    <Header name={question.name} />
  );
}

export function RunPage(): VNode {
  const [state, setState] = useState<Extract<ToPanel, { type: 'solving' | 'opened' | 'failed' }>>();
  const [stale, setStale] = useState(false);
  useMessages((message) => {
    if (message.type === 'solving' || message.type === 'opened' || message.type === 'failed') setState(message);
    if (message.type === 'stale' || message.type === 'solving') setStale(message.type === 'stale' && message.stale);
  });
  useEffect(() => host.postMessage({ type: 'ready' }), []);
  return (
    <main>
      {!state && <p class="faint">Loading…</p>}
      {state?.type === 'solving' && <Solving name={state.question.name} progress={state.progress} />}
      {state?.type === 'failed' && <Failure name={state.question.name} message={state.message} />}
      {state?.type === 'opened' && <Session key={state.opened.session} opened={state.opened} stale={stale} />}
    </main>
  );
}
