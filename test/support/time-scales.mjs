// Models with fast clocks beside a slow one, as text.

/** How early a phase of `length` may end, and how late: exactly on time, a unit early, or strictly between the two. */
const TIMINGS = {
  exact: (clock, length) => [`${clock} == ${length}`, `${clock} <= ${length}`],
  jitter: (clock, length) => [`${clock} >= ${length - 1}`, `${clock} <= ${length}`],
  strict: (clock, length) => [`${clock} > ${length - 1}`, `${clock} < ${length}`],
};

/**
 * A TChecker model. Controller `Pi` is `idle` and then, for one unit, `busy`, once in each of its `periods`. The label
 * `late` needs `y` to reach `timeout` just as every controller begins a period.
 */
export function pollers(periods, timeout, timing = 'exact') {
  const controller = (period, n) => {
    const [guard, invariant] = TIMINGS[timing](`x${n}`, period - 1);
    return `process:P${n}
clock:1:x${n}
location:P${n}:idle{initial: : invariant:${invariant}}
location:P${n}:busy{invariant:x${n}<=1}
edge:P${n}:idle:busy:e{provided:${guard} : do:x${n}=0}
edge:P${n}:busy:idle:e{provided:x${n}==1 : do:x${n}=0}
edge:P${n}:idle:idle:stop{provided:x${n}==0}
`;
  };
  return `system:pollers
event:e
event:stop
${periods.map(controller).join('')}process:Env
clock:1:y
location:Env:wait{initial:}
location:Env:late{labels:late : committed:}
edge:Env:wait:late:stop{provided:y==${timeout}}
sync:Env@stop:${periods.map((_, n) => `P${n}@stop`).join(':')}
`;
}

/**
 * A UPPAAL model. Each `P(i)` ticks once in each of its `periods`, and the first may then kick the watchdog `Dog`, which
 * barks after `timeout` without a kick, and gives up at the third bark.
 */
export function watchdog(periods, timeout, timing = 'exact') {
  const poller = (period, n) => {
    const [guard, invariant] = TIMINGS[timing]('x', period);
    const tick = (sync) => `run -> run { guard ${guard}; ${sync}assign x = 0; }`;
    return `process P${n}() {
  clock x;
  state run { ${invariant} };
  init run;
  trans ${[tick(''), ...(n === 0 ? [tick('sync kick!; ')] : [])].join(', ')};
}
`;
  };
  return `chan kick;
int[0, 3] barks;
${periods.map(poller).join('')}process Dog() {
  clock y;
  state watch { y <= ${timeout} }, bark, dead;
  commit bark;
  init watch;
  trans watch -> watch { sync kick?; assign y = 0, barks = 0; },
    watch -> bark { guard y == ${timeout}; assign barks++; },
    bark -> watch { guard barks < 3; assign y = 0; },
    bark -> dead { guard barks == 3; };
}
system ${periods.map((_, n) => `P${n}`).join(', ')}, Dog;
`;
}

/** Three clocks, of which two are live at once. Each of two phases has its own loop and `y` runs through both. */
export function relay(first, second, handover, goal) {
  return `timed automaton Relay {
  clocks u, v, y
  locations a, b
  initial a
  invariant a: u <= ${first}
  invariant b: v <= ${second}
  a -> a when u == ${first} do reset u
  a -> b when u == 0 && y >= ${handover} && y < ${handover} + ${first} do reset v
  b -> b when v == ${second} do reset v
  target b when v == 0 && y == ${goal}
}
`;
}
