// An expression is a number, a Boolean, a name, or `[operator, ...operands]`. Clocks are read like any other number.
//
// A scope maps a name to a constant `{ value }`, to a place `{ store, at }` in a state, or to a test `{ holds }`.

/** The values of `id_t`, which indexes every array. */
export const IDS = [0, 1];

const BINARY = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => Math.trunc(a / b) + 0,
  '%': (a, b) => (a % b) + 0,
  '<?': Math.min,
  '>?': Math.max,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '>=': (a, b) => a >= b,
  '>': (a, b) => a > b,
  '&&': (a, b) => a !== 0 && b !== 0,
  '||': (a, b) => a !== 0 || b !== 0,
  imply: (a, b) => a === 0 || b !== 0,
};
Object.assign(BINARY, { and: BINARY['&&'], or: BINARY['||'] });

const QUANTIFIERS = {
  forall: (values) => values.every(Boolean),
  exists: (values) => values.some(Boolean),
  sum: (values) => values.reduce((a, b) => a + b),
};

/** Each function as a model declares it, and what it does, written apart. */
export const FUNCTIONS = {
  next: {
    text: 'int next(int n) { if (n >= 2) return 0; else return n + 1; }',
    run: ({ value }, n) => (value(n) + 1) % 3,
  },
  total: {
    text: 'int total() { int s = j; for (k : id_t) s += a[k]; while (s > 2) s -= 3; return s; }',
    run: ({ global }) => (global('j') + global(['[]', 'a', 0]) + global(['[]', 'a', 1])) % 3,
  },
  bump: {
    text: 'void bump(small_t &n) { if (n < 2) n++; }',
    run: ({ value, set }, n) => set(n, Math.min(value(n) + 1, 2)),
  },
  swap: {
    text: 'void swap(small_t &m, small_t &n) { small_t old = m; m = n; n = old; }',
    run({ value, set }, m, n) {
      const [first, second] = [value(m), value(n)];
      set(m, second);
      set(n, first);
    },
  },
  restart: {
    text: 'void restart(clock &t, bool really) { if (really) t = 0; }',
    run: ({ value, set }, clock, really) => value(really) && set(clock, 0),
  },
};

export const scopeWith = (scope, names) => Object.assign(Object.create(scope), names);

export function placeOf(expression, scope, state) {
  if (typeof expression === 'string') return scope[expression];
  const { store, at } = scope[expression[1]];
  return { store, at: at + evaluate(expression[2], scope, state) };
}

/** `state.origins` follows where each clock's value came from: an earlier clock, or nowhere if it was set. */
function write({ store, at }, value, state, origin) {
  state[store][at] = value;
  if (store === 'clocks') state.origins[at] = origin;
}

function assign(target, source, scope, state) {
  const copied = typeof source === 'string' && scope[source].store === 'clocks';
  const origin = copied ? state.origins[scope[source].at] : undefined;
  write(placeOf(target, scope, state), evaluate(source, scope, state), state, origin);
}

function call([name, ...operands], scope, state) {
  const tools = {
    value: (expression) => evaluate(expression, scope, state),
    global: (expression) => evaluate(expression, scope.globals, state),
    set: (target, value) => assign(target, value, scope, state),
  };
  return FUNCTIONS[name].run(tools, ...operands);
}

export function evaluate(expression, scope, state) {
  if (typeof expression === 'string') {
    const { value, holds, store, at } = scope[expression];
    return value ?? (holds ? Number(holds(state)) : state[store][at]);
  }
  if (!Array.isArray(expression)) return Number(expression);
  const [operator, first, second, third] = expression;
  switch (operator) {
    case '[]':
      return state.data[placeOf(expression, scope, state).at];
    case '!':
    case 'not':
      return Number(!evaluate(first, scope, state));
    case '?':
      return evaluate(evaluate(first, scope, state) ? second : third, scope, state);
    case '=':
    case ':=':
      return assign(first, second, scope, state);
    case 'call':
      return call(expression.slice(1), scope, state);
    case 'forall':
    case 'exists':
    case 'sum': {
      const values = IDS.map((value) => evaluate(second, scopeWith(scope, { [first]: { value } }), state));
      return Number(QUANTIFIERS[operator](values));
    }
    default:
      return Number(BINARY[operator](evaluate(first, scope, state), evaluate(second, scope, state)));
  }
}
