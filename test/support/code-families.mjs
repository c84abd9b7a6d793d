// Models without clocks that are mostly code, each in XTA and in Promela. Both have the same states, and the query holds.

const upTo = (count) => Array.from({ length: count }, (_, index) => index);
const promela = (declarations, start, steps) => `${declarations}
active proctype main() { d_step { ${start} }; do
${steps.map((step) => `:: d_step { ${step} }`).join('\n')}
od }`;

/** The towers of Hanoi, with 3^discs states. */
export const towers = (discs) => ({
  xta: `const int N = ${discs}; typedef int[0, 2] peg_t; typedef int[0, N - 1] disc_t;
peg_t peg[N];
int smallest(peg_t p) { for (d : disc_t) if (peg[d] == p) return d; return N; }
int count(peg_t p) { int found = 0; for (d : disc_t) if (peg[d] == p) found++; return found; }
process Mover() { state s; init s; trans
  s -> s { select source : peg_t, target : peg_t; guard smallest(source) < smallest(target); assign peg[smallest(source)] = target; }; }
system Mover;`,
  query: 'A[] count(0) + count(1) + count(2) == N',
  promela: promela(
    `byte peg[${discs}], smallest[3]; hidden byte d, found;
inline survey() { smallest[0] = ${discs}; smallest[1] = ${discs}; smallest[2] = ${discs}; d = ${discs}; found = 0;
  do :: d > 0 -> d--; smallest[peg[d]] = d; found = found + (peg[d] < 3) :: else -> break od; assert(found == ${discs}) }`,
    'survey()',
    upTo(3).flatMap((source) =>
      upTo(3)
        .filter((target) => target !== source)
        .map((target) => `smallest[${source}] < smallest[${target}] -> peg[smallest[${source}]] = ${target}; survey()`),
    ),
  ),
});

/** A sliding puzzle of an odd width, in which the number of pairs of tiles that are out of order stays even. */
export function slidingTiles(width, height) {
  const size = width * height;
  const slides = [
    [`gap % ${width} > 0`, -1],
    [`gap % ${width} < ${width - 1}`, 1],
    [`gap >= ${width}`, -width],
    [`gap < ${size - width}`, width],
  ];
  return {
    xta: `const int N = ${size}; typedef int[0, N - 1] cell_t;
cell_t tile[N] = {${upTo(size)}}, gap;
void slide(int by) { tile[gap] = tile[gap + by]; gap += by; tile[gap] = 0; }
int disorder() { int pairs = 0, i, j;
  for (i = 1; i < N; i++) for (j = 0; j < i; j++) if (tile[i] != 0 && tile[j] > tile[i]) pairs++;
  return pairs; }
process Player() { state s; init s; trans
  ${slides.map(([guard, by]) => `s -> s { guard ${guard}; assign slide(${by}); }`).join(',\n  ')}; }
system Player;`,
    query: 'A[] disorder() % 2 == 0',
    promela: promela(
      `byte tile[${size}], gap; hidden byte i, j, pairs;
inline slide(by) { tile[gap] = tile[gap + by]; gap = gap + by; tile[gap] = 0; pairs = 0;
  for (i : 1 .. ${size - 1}) { for (j : 0 .. i - 1) { pairs = pairs + (tile[i] != 0 && tile[j] > tile[i]) } }; assert(pairs % 2 == 0) }`,
      upTo(size)
        .map((cell) => `tile[${cell}] = ${cell}`)
        .join('; '),
      slides.map(([guard, by]) => `${guard} -> slide((${by}))`),
    ),
  };
}

/** A priority queue as a binary heap, into which any of `keys` may be put, and from which the least may be taken. */
export const binaryHeap = (room, keys) => ({
  xta: `const int N = ${room}; typedef int[0, ${keys - 1}] key_t;
key_t heap[N]; int[0, N] size;
void put(key_t key) { int at = size++;
  while (at > 0 && heap[(at - 1) / 2] > key) { heap[at] = heap[(at - 1) / 2]; at = (at - 1) / 2; }
  heap[at] = key; }
void take() { key_t key = heap[--size]; int at = 0, child = 1;
  while (child < size) {
    if (child + 1 < size && heap[child + 1] < heap[child]) child++;
    if (heap[child] < key) { heap[at] = heap[child]; at = child; child = 2 * at + 1; } else child = size;
  }
  heap[at] = key; heap[size] = 0; }
bool isOrdered() { int at; for (at = 1; at < size; at++) if (heap[(at - 1) / 2] > heap[at]) return false; return true; }
process User() { state s; init s; trans
  s -> s { select key : key_t; guard size < N; assign put(key); },
  s -> s { guard size > 0; assign take(); }; }
system User;`,
  query: 'A[] isOrdered()',
  promela: promela(
    `byte heap[${room}], size; hidden byte at, child, last;
inline check() { at = 1; do :: at < size -> assert(heap[(at - 1) / 2] <= heap[at]); at++ :: else -> break od; skip }
inline put(key) { at = size; size++;
  do :: at > 0 && heap[(at - 1) / 2] > key -> heap[at] = heap[(at - 1) / 2]; at = (at - 1) / 2 :: else -> break od;
  heap[at] = key; check() }
inline take() { size--; last = heap[size]; at = 0; child = 1;
  do :: child < size ->
    if :: child + 1 < size && heap[child + 1] < heap[child] -> child++ :: else fi;
    if :: heap[child] < last -> heap[at] = heap[child]; at = child; child = 2 * at + 1 :: else -> child = size fi
  :: else -> break od;
  heap[at] = last; heap[size] = 0; check() }`,
    'size = 0',
    [...upTo(keys).map((key) => `size < ${room} -> put(${key})`), 'size > 0 -> take()'],
  ),
});
