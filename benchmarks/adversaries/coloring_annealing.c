/* Heat-bath search for a colouring, 64 copies at once: redraw one vertex's colour at a time, each with a chance that
 * falls exponentially with its conflicts. VERTICES and COLORS are given to the compiler. */
#include "lanes.h"

enum { PAIRS = (COLORS + 1) / 2, CONFLICT = 24, NOISE_OFFSET = 30, SWEEPS_PER_TRY = 2000, COLD_SWEEPS = 100 };

typedef struct { Lanes color[VERTICES]; } State;
typedef struct { const int64_t *starts; const uint16_t *neighbours; } Graph;

static Lanes tally[PAIRS]; /* by a neighbour's colour, what it adds to the counts of the colours 2p and 2p + 1 */
static Lanes penalty;      /* by the number of conflicts */

/* Of the noise, a cold sweep keeps only enough to break ties. */
static inline void sweep(State *state, Graph graph, int is_cold) {
    Lanes kept_noise = every(is_cold ? 15 : -1);
    for (int v = 0; v < VERTICES; v++) {
        Bytes around[PAIRS] = {0};
        for (int64_t at = graph.starts[v]; at < graph.starts[v + 1]; at++)
            for (int p = 0; p < PAIRS; p++) around[p] += (Bytes)look_up(tally[p], state->color[graph.neighbours[at]]);
        const int8_t *noise = some_noise();
        Best best = {every(INT8_MIN), state->color[v]};
#pragma GCC unroll 64
        for (int c = 0; c < COLORS; c++) {
            Lanes conflicts = c % 2 ? high_count(around[c / 2]) : low_count(around[c / 2]);
            offer(&best, c, add_capped(noise_for(noise, c) & kept_noise, look_up(penalty, conflicts)));
        }
        state->color[v] = best.option;
    }
}

/* Whether a copy of the state, when cooled, has a lane without conflict. */
static int finishes(State state, Graph graph, int64_t *colors) {
    for (int i = 0; i < COLD_SWEEPS; i++) sweep(&state, graph, 1);
    Lanes conflicts = every(0);
    for (int v = 0; v < VERTICES; v++)
        for (int64_t at = graph.starts[v]; at < graph.starts[v + 1]; at++)
            conflicts |= state.color[v] == state.color[graph.neighbours[at]];
    int lane = zero_lane(conflicts);
    for (int v = 0; lane >= 0 && v < VERTICES; v++) colors[v] = state.color[v][lane];
    return lane >= 0;
}

/* The neighbours of v are `neighbours[starts[v]]` to `neighbours[starts[v + 1] - 1]`. */
void search(const int64_t *starts, const uint16_t *neighbours, double temperature, int seed, int64_t *colors) {
    static State state;
    Graph graph = {starts, neighbours};
    fill_noise(seed, CONFLICT * temperature, NOISE_OFFSET);
    for (int c = 0; c < COLORS; c++) tally[c / 2][c] = c % 2 ? 16 : 1;
    for (int count = 0; count < LANES; count++) penalty[count] = fmax(INT8_MIN, -CONFLICT * count);
    for (int v = 0; v < VERTICES; v++) state.color[v] = random_lanes(COLORS);
    while (!finishes(state, graph, colors))
        for (int i = 0; i < SWEEPS_PER_TRY; i++) sweep(&state, graph, 0);
}
