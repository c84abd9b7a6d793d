import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type {
  History,
  Side,
  SimulationOption,
  SimulationRequest,
  SimulationState,
} from '../../../server/src/view-protocol';
import { ChosenRun, ask, host, useReply } from './host';
import { Option } from './option';
import { Notice, Switch, Values, short } from './parts';
import { NOTHING_LIT, type Lit } from './shapes';
import { Split } from './split';
import { Steps, type ReadingProps } from './steps';
import { ModelView } from './tiles';

const WALK_STEPS = 10;
const CHOICES_SHOWN = 200;
const SIDES: readonly Side[] = ['forall', 'exists'];

interface Props extends ReadingProps {
  readonly isGame: boolean;
  /** While it is not, it keeps its history and shows nothing. */
  readonly isActive: boolean;
  /** The step of the witness to start at. A new object starts again. */
  readonly start: { readonly from?: string };
}

/** Each of the `actions` is the states that one action of the user led through. The first is the start. */
interface Simulation {
  readonly from?: string;
  readonly actions: readonly (readonly SimulationState[])[];
}

function Choices({ states }: { states: readonly SimulationState[] }): VNode {
  return (
    <ol class="history" reversed start={states.length - 1}>
      {states
        .slice(-CHOICES_SHOWN)
        .reverse()
        .map(({ action }, index) => (
          <li key={index} title={action}>
            {short(action, 90)}
          </li>
        ))}
    </ol>
  );
}

/** Moves are offered from the selected step of the history, and taking one there drops the later steps. */
export function Simulator({ isGame, isActive, start, reading, onRead }: Props): VNode | null {
  const [side, setSide] = useState<Side>('forall');
  const [{ from, actions }, setSimulation] = useState<Simulation>({ actions: [] });
  const [selected, setSelected] = useState<bigint>();
  const [hovered, setHovered] = useState<SimulationOption>();
  const [problem, setProblem] = useState<string>();
  const options = useRef<HTMLUListElement>(null);
  const latest = useRef(0);
  const states = actions.flat();
  const offset = BigInt(from ?? 0);
  const index = selected ?? offset + BigInt(Math.max(0, states.length - 1));
  const current = index < offset ? undefined : states.at(Number(index - offset));
  const history: History = { from, steps: states.flatMap(({ taken }) => taken ?? []) };
  const { value: moment, argument } = useReply(
    'moment',
    isGame || states.length === 0 ? undefined : { index: `${index}` },
    { history },
  );

  const enter = (next: Simulation): void => {
    setSimulation(next);
    for (const clear of [setSelected, setHovered, setProblem]) clear(undefined);
  };
  const request = (wanted: SimulationRequest, earlier: Simulation): void => {
    const ticket = ++latest.current;
    const keepsFocus = options.current?.contains(document.activeElement);
    ask('simulate', wanted).then(
      (passed) => {
        if (ticket !== latest.current) return;
        const added = isGame ? [passed] : passed.map((state) => [state]);
        enter({ ...earlier, actions: [...earlier.actions, ...added.filter((action) => action.length > 0)] });
        // The button that was pressed is gone now, and the keyboard must not lose its place.
        if (keepsFocus)
          requestAnimationFrame(() =>
            (options.current?.querySelector<HTMLElement>('button:enabled') ?? options.current)?.focus(),
          );
      },
      (error: Error) => setProblem(error.message),
    );
  };
  const restart = (at?: string): void => request({ do: 'start', side, index: at }, { from: at, actions: [] });
  useEffect(() => restart(start.from), [side, start]);
  if (!isActive) return null;

  const soFar = { from, actions: isGame ? actions : actions.slice(0, Number(index - offset) + 1) };
  const canMove = current?.options.some(({ disabled, move }) => disabled === undefined && move.length > 0);
  const walk = (steps: number) => (): void =>
    current &&
    request({ do: 'walk', side, token: current.token, steps, seed: Math.floor(Math.random() * 2 ** 31) }, soFar);
  const save = (): void =>
    void ask('json', null, { history }).then(
      (text) => host.postMessage({ type: 'export', text, extension: 'simulation.json' }),
      (error: Error) => setProblem(error.message),
    );
  const place = current ?? moment;
  const edgesOf = ({ move }: SimulationOption): readonly number[] =>
    isGame ? [...(place?.edges ?? []), 2 * (place?.edges.length ?? 0) + move[0]] : move;
  const lit: Lit =
    place && hovered
      ? { locations: place.locations, edges: edgesOf(hovered), move: hovered.words }
      : (place ?? NOTHING_LIT);

  return (
    <Split class={hovered ? 'simulator previews' : 'simulator'} diagram={<ModelView lit={lit} />}>
      <div class="options">
        {isGame && (
          <Switch
            label="Your side"
            options={['Play as ∀', 'Play as ∃']}
            chosen={SIDES.indexOf(side)}
            onChoose={(at) => setSide(SIDES[at])}
          />
        )}
        <button disabled={actions.length < 2} onClick={() => enter({ from, actions: actions.slice(0, -1) })}>
          Undo
        </button>
        <button onClick={() => restart()}>Restart</button>
        <button disabled={!canMove} onClick={walk(1)}>
          Random step
        </button>
        <button disabled={!canMove} onClick={walk(WALK_STEPS)}>
          Random walk
        </button>
        {current?.status !== undefined && (
          <span class="status" role="status">
            {current.status}
          </span>
        )}
      </div>
      {problem !== undefined && <Notice tone="error">{problem}</Notice>}
      <ul
        class={isGame ? 'moves' : 'moves boxed'}
        ref={options}
        tabIndex={-1}
        aria-label={isGame ? 'Your choices' : 'Transitions'}
      >
        {index < offset && (
          <li>
            <button class="link" onClick={() => restart(`${index}`)}>
              Simulate from here
            </button>
          </li>
        )}
        {current?.options.map((option) => (
          <Option
            key={`${index} ${current.token} ${option.move}`}
            option={option}
            onHover={(isHovered) => setHovered(isHovered ? option : undefined)}
            onFire={(delay) => request({ do: 'fire', side, token: current.token, move: option.move, delay }, soFar)}
          />
        ))}
      </ul>
      {isGame ? (
        <>
          {current && <Values values={current.values} />}
          <h2>History</h2>
          <Choices states={states} />
        </>
      ) : (
        states.length > 0 && (
          <ChosenRun.Provider value={{ history, expressions: reading.expressions }}>
            <Steps
              {...{ index, reading, onRead }}
              moment={argument?.index === `${index}` ? moment : undefined}
              onSelect={setSelected}
              actions={
                <button class="link" onClick={save}>
                  Save history
                </button>
              }
            >
              {place && <Values values={place.values} />}
            </Steps>
          </ChosenRun.Provider>
        )
      )}
    </Split>
  );
}
