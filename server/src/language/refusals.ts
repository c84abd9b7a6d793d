/** What Twoclock reads but does not answer, with what to write instead. The manual has a row for each. */
const ADVICE = {
  'a double': 'Scale it to an integer, as in tenths, or let no guard, invariant or query depend on it.',
  'a hybrid clock': 'Use a plain clock with no rate, or let no guard, invariant or query depend on it.',
  'a stopwatch or clock rate': 'Count the time in an integer, with a clock that ticks, or test a clock with no rate.',
  'a string': 'Use integer constants.',
  'a function that reads a clock': 'Test the clock in the guard, with one edge for each case.',
  'a clock with a first value': 'Set the clock on an edge out of a committed initial location.',
  'a clock copy that adds anything but a natural constant': 'Use one edge for each value that is added.',
  'a clock guard on an edge with an urgent channel':
    'Test the clock on an earlier edge, or use a plain channel and an invariant.',
  'a synchronisation with neither `!` nor `?`': 'Write `c!` in one process and `c?` in the other.',
  'a second list of channel priorities': 'Join the lists into one.',
  'a guard or channel that reads what the edge into its branchpoint sets':
    'Move that update to the branches, or use a committed location.',
  'a channel both before and after a branchpoint': 'Use a committed location in place of the branchpoint.',
  'a cycle of branchpoints': 'Use a committed location in place of one of them.',
  'the name of a location within a move': 'Write `true` or `false`, or keep the location in a variable.',
  'a choice of references after an argument with effects': 'Write `if`, with a call for each case.',
  'an external function': 'Write the function in the model.',
  'an `assert`': 'Set a Boolean where the condition fails, and ask `A[] not failed`.',
  '`before_update` or `after_update`': 'Call a function in the update of each edge.',
  'a start-up function in a template': 'Give the variables their values where they are declared.',
  'a dynamic process': 'Put a fixed number of processes on the `system` line, and start each by a channel.',
  'an invariant that is not convex': 'Use one location for each part.',
  'the values of anything but an integer, or one fixed clock plus or minus a constant':
    'Ask for one clock at a time. For a difference, ask whether it can pass a bound, as in `E<> x - y > 5`.',
  'statistical queries (`Pr`)': 'Ask `E<>` whether it can happen, or `A<>` whether it must.',
  'statistical queries (`simulate`)': 'Ask `E<>` for a run, or step through the model in the simulator.',
  'statistical queries (`E[…]`)': 'Ask `sup` or `inf` for the extreme over all runs.',
  'strategy queries (`control`)': 'Write the controller as a process, and ask `A[]` or `A<>`.',
  'strategy queries': 'Write the strategy as a process, and ask the query without `under`.',
  'until queries (`A[p U q]`)': 'Note in a Boolean that `q` has held, and ask `A[] p || held` and `A<> q`.',
  'scenario queries (`sat`)': 'Write the chart as an observer process, and ask `A[]` or `-->`.',
  'queries with `+` or `*` after the quantifier': 'Ask the plain `E<>` or `A[]`.',
} as const;

export type Construct = keyof typeof ADVICE;
export const CONSTRUCTS = Object.keys(ADVICE);

/** `detail` is a sentence on how this place comes to have the construct. */
export function unsupportedMessage(construct: string, detail?: string): string {
  const advice = Object.hasOwn(ADVICE, construct) ? ADVICE[construct as Construct] : undefined;
  const refusal = `Twoclock does not support ${construct}, so it will answer \`unknown\`.`;
  return [refusal, detail, advice].filter(Boolean).join(' ');
}
