// Families of networks, as XTA.

/** With `broken`, a process may enter before the slowest of the others has written its id. */
export const fischerXta = (count, broken = false) => `const int K = 10;
typedef int[1, ${count}] id_t;
int[0, ${count}] turn;
process P(const id_t id) {
    clock x;
    state idle, asking { x <= K }, waiting, critical;
    init idle;
    trans
        idle -> asking { guard turn == 0; assign x = 0; },
        asking -> waiting { assign x = 0, turn = id; },
        waiting -> asking { guard turn == 0; assign x = 0; },
        waiting -> critical { guard x ${broken ? '>=' : '>'} K && turn == id; },
        critical -> idle { assign turn = 0; };
}
system P;
`;

/** Stations share a bus. One that begins within the signal's delay of another causes a collision, and all back off. */
export const csmaXta = (count) => `const int LENGTH = 808, DELAY = 26;
typedef int[0, ${count - 1}] id_t;
chan begin, end, busy, collided[id_t];
process Station(const id_t id) {
    clock x;
    state idle, sending { x <= LENGTH }, retrying { x < 2 * DELAY };
    init idle;
    trans
        idle -> sending { sync begin!; assign x = 0; },
        idle -> retrying { sync busy?; assign x = 0; },
        idle -> idle { sync collided[id]?; },
        sending -> idle { guard x == LENGTH; sync end!; },
        sending -> retrying { sync collided[id]?; assign x = 0; },
        retrying -> sending { sync begin!; assign x = 0; },
        retrying -> retrying { sync busy?; assign x = 0; },
        retrying -> retrying { sync collided[id]?; assign x = 0; };
}
process Bus() {
    clock y;
    id_t told;
    state free, active, collision { y < DELAY }, telling;
    commit telling;
    init free;
    trans
        free -> active { sync begin?; assign y = 0; },
        active -> free { sync end?; },
        active -> active { guard y >= DELAY; sync busy!; },
        active -> collision { guard y < DELAY; sync begin?; assign y = 0; },
        collision -> telling { },
        telling -> telling { guard told < ${count - 1}; sync collided[told]!; assign told++; },
        telling -> free { guard told == ${count - 1}; sync collided[told]!; assign told = 0; };
}
system Station, Bus;
`;

/** Trains queue for a bridge. One that is not stopped within 10 units can no longer be. */
export const bridgeXta = (count) => `const int N = ${count};
typedef int[0, N - 1] id_t;
chan approach[id_t], halt[id_t], leave[id_t];
urgent chan resume[id_t];
process Train(const id_t id) {
    clock x;
    state away, near { x <= 20 }, halted, starting { x <= 15 }, across { x <= 5 };
    init away;
    trans
        away -> near { sync approach[id]!; assign x = 0; },
        near -> across { guard x >= 10; assign x = 0; },
        near -> halted { guard x <= 10; sync halt[id]?; },
        halted -> starting { sync resume[id]?; assign x = 0; },
        starting -> across { guard x >= 7; assign x = 0; },
        across -> away { guard x >= 3; sync leave[id]!; };
}
process Gate() {
    id_t line[N];
    int[0, N] length;
    void advance() {
        for (i : int[1, N - 1]) line[i - 1] = line[i];
        line[N - 1] = 0;
        length--;
    }
    state free, taken, halting;
    commit halting;
    init free;
    trans
        free -> taken { guard length > 0; sync resume[line[0]]!; },
        free -> taken { select t : id_t; guard length == 0; sync approach[t]?; assign line[length++] = t; },
        taken -> halting { select t : id_t; sync approach[t]?; assign line[length++] = t; },
        halting -> taken { sync halt[line[length - 1]]!; },
        taken -> free { select t : id_t; guard t == line[0]; sync leave[t]?; assign advance(); };
}
system Train, Gate;
`;

/** In a call of 60, two callers learn all that either has heard. Six of them need 180 to spread every secret. */
export const gossipXta = (count) => `const int N = ${count}; typedef int[0, N - 1] id_t; const int ALL = (1 << N) - 1;
int[0, ALL] heard[N] = {${Array.from({ length: count }, (_, id) => 2 ** id)}}; chan ring[N]; meta int[0, ALL] line;
process Caller(const id_t id) {
  clock x; state free, talking { x <= 60 }, listening; commit listening; init free;
  trans free -> listening { select other : id_t; guard other > id && heard[other] != heard[id]; sync ring[other]!; assign line = heard[id], x = 0; },
    listening -> talking { assign heard[id] = line; },
    free -> talking { sync ring[id]?; assign heard[id] |= line, line = heard[id], x = 0; },
    talking -> free { guard x == 60; };
}
system Caller;`;
