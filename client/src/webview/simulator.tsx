import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Side, SimulationOption, SimulationRequest, SimulationState } from '../../../server/src/view-protocol';
import { NOTHING_LIT, ResultDiagram } from './diagram';
import { ask } from './host';
import { Notice, Switch, Values, short } from './parts';

const WALK_STEPS = 10;
const HISTORY_SHOWN = 200;
const SIDES: readonly Side[] = ['forall', 'exists'];

function Option({ option, onFire }: { option: SimulationOption; onFire(delay: string | undefined): void }): VNode {
  const { label, disabled, delays } = option;
  const [delay, setDelay] = useState(delays?.suggestion);
  return (
    <li class={disabled === undefined ? 'enabled' : 'disabled'}>
      <button class="fire" disabled={disabled !== undefined} onClick={() => onFire(delay)}>
        <span class={`codicon codicon-${disabled === undefined ? 'play' : 'circle-slash'}`} aria-hidden="true" />
        <span>{label}</span>
      </button>
      {disabled !== undefined && <span class="reason">{disabled}</span>}
      {delays && (
        <label class="delay">
          after
          <input
            size={6}
            aria-label={`Delay before ${label}`}
            value={delay}
            onInput={(event) => setDelay(event.currentTarget.value)}
            onKeyDown={(event) => event.key === 'Enter' && onFire(delay)}
          />
          <span class="faint">in {delays.text}</span>
        </label>
      )}
    </li>
  );
}

/** `from` is the step of the witness to start at. Each entry of the history is what one action of the user led to. */
export function Simulator({ isGame, from }: { isGame: boolean; from: string | undefined }): VNode {
  const [side, setSide] = useState<Side>('forall');
  const [history, setHistory] = useState<SimulationState[][]>([]);
  const [problem, setProblem] = useState<string>();
  const options = useRef<HTMLUListElement>(null);
  const latest = useRef(0);
  const states = history.flat();
  const current = states.at(-1);

  const request = (wanted: SimulationRequest, earlier = history): void => {
    const ticket = ++latest.current;
    const keepsFocus = options.current?.contains(document.activeElement);
    ask('simulate', wanted).then(
      (passed) => {
        if (ticket !== latest.current) return;
        const actions = wanted.do === 'walk' && !isGame ? passed.map((state) => [state]) : [passed];
        setHistory([...earlier, ...actions.filter((action) => action.length > 0)]);
        setProblem(undefined);
        // The button that was pressed is gone now, and the keyboard must not lose its place.
        if (keepsFocus)
          requestAnimationFrame(() =>
            (options.current?.querySelector<HTMLElement>('button:enabled') ?? options.current)?.focus(),
          );
      },
      (error: Error) => setProblem(error.message),
    );
  };
  const restart = (index?: string): void => request({ do: 'start', side, index }, []);
  useEffect(() => restart(from), [side, from]);
  const canMove = current?.options.some(({ disabled, move }) => disabled === undefined && move.length > 0);
  const walk = (steps: number) => (): void =>
    current && request({ do: 'walk', side, token: current.token, steps, seed: Math.floor(Math.random() * 2 ** 31) });

  return (
    <div class="simulator">
      <ResultDiagram lit={current ?? NOTHING_LIT} />
      <div class="options">
        {isGame && (
          <Switch
            label="Your side"
            options={['Play as ∀', 'Play as ∃']}
            chosen={SIDES.indexOf(side)}
            onChoose={(index) => setSide(SIDES[index])}
          />
        )}
        <button disabled={history.length < 2} onClick={() => setHistory(history.slice(0, -1))}>
          Undo
        </button>
        <button onClick={() => restart()}>Restart</button>
        <button disabled={!canMove} onClick={walk(1)}>
          Random step
        </button>
        <button disabled={!canMove} onClick={walk(WALK_STEPS)}>
          Random walk
        </button>
      </div>
      {problem !== undefined && <Notice tone="error">{problem}</Notice>}
      {current && <Values values={current.values} />}
      {current?.status !== undefined && (
        <p class="status" role="status">
          {current.status}
        </p>
      )}
      <ul class="moves" ref={options} tabIndex={-1} aria-label={isGame ? 'Your choices' : 'Transitions'}>
        {current?.options.map((option) => (
          <Option
            key={`${states.length} ${current.token} ${option.move}`}
            option={option}
            onFire={(delay) => request({ do: 'fire', side, token: current.token, move: option.move, delay })}
          />
        ))}
      </ul>
      <h2>History</h2>
      <ol class="history" reversed start={states.length - 1}>
        {states
          .slice(-HISTORY_SHOWN)
          .reverse()
          .map(({ action }, index) => (
            <li key={index} title={action}>
              {short(action, 90)}
            </li>
          ))}
      </ol>
    </div>
  );
}
