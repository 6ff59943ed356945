/* Heat-bath search for Grouped Cover, 64 copies at once: redraw one group's pick at a time, each set with a chance
 * that grows exponentially with its reward. GROUPS, SETS (in a group), ELEMENTS and SIZE (of a set) are given to the
 * compiler. A set that is too small is filled up with the element ELEMENTS, which is worth nothing. */
#include "lanes.h"

enum { BLOCKS = ELEMENTS / 8 + 1, SWEEPS_PER_TRY = 128, GREEDY_SWEEPS = 2 };

typedef struct {
    Lanes pick[GROUPS];
    Bytes holders[BLOCKS][4]; /* of the element 8b + j in the low count of [b][j], and of 8b + 4 + j in the high */
} State;

static uint16_t members[GROUPS][SETS][SIZE]; /* as offsets in bytes into `worth` */
static Lanes membership[GROUPS + 1][BLOCKS]; /* by set, a bit for each element of the block; the last group is empty */
static Lanes worth[8 * BLOCKS];              /* what one more holder would gain on each element */

/* Count the pick of one group in and that of another out. */
static inline void exchange(State *state, int in, int out, Lanes gains) {
    Lanes entering = state->pick[in % GROUPS], leaving = state->pick[out % GROUPS];
    for (int b = 0; b < BLOCKS; b++) {
        Shorts more = (Shorts)look_up(membership[in][b], entering), fewer = (Shorts)look_up(membership[out][b], leaving);
        for (int j = 0; j < 4; j++) {
            Bytes pair = state->holders[b][j] += ((Bytes)(more >> j) & 0x11) - ((Bytes)(fewer >> j) & 0x11);
            worth[8 * b + j] = look_up(gains, low_count(pair));
            worth[8 * b + 4 + j] = look_up(gains, high_count(pair));
        }
    }
    worth[ELEMENTS] = every(0);
}

static inline Lanes draw(int group, int is_noisy) {
    const int8_t *noise = some_noise();
    Best best = {every(INT8_MIN), every(0)};
    for (int s = 0; s < SETS; s++) {
        Lanes sums[2] = {is_noisy ? noise_for(noise, s) : every(0), every(0)}; /* two, which the processor overlaps */
#pragma GCC unroll 64
        for (int i = 0; i < SIZE; i++)
            sums[i % 2] = add_capped(sums[i % 2], *(Lanes *)((char *)worth + members[group][s][i]));
        offer(&best, s, add_capped(sums[0], sums[1]));
    }
    return best.option;
}

static inline void sweep(State *state, Lanes gains, int is_noisy, int times) {
    exchange(state, GROUPS, 0, gains);
    for (int left = times * GROUPS, g = 0; left--; g = (g + 1) % GROUPS) {
        state->pick[g] = draw(g, is_noisy);
        exchange(state, g, left ? (g + 1) % GROUPS : GROUPS, gains);
    }
}

/* Whether a copy of the state, made to cover greedily, has a lane that is a cover. */
static int finishes(State state, int64_t *picks) {
    sweep(&state, (Lanes){1}, 0, GREEDY_SWEEPS);
    Lanes misses = every(0);
    for (int e = 0; e < ELEMENTS; e++) misses |= worth[e];
    int lane = zero_lane(misses);
    for (int g = 0; lane >= 0 && g < GROUPS; g++) picks[g] = state.pick[g][lane];
    return lane >= 0;
}

/* `gains[j]` is for an element that has j other holders. It is in units of which `temperature` make one nat. */
void search(const int64_t *sets, const int8_t *gains, double temperature, int seed, int64_t *picks) {
    static State state;
    Lanes table;
    memcpy(&table, gains, LANES);
    memset(&state, 0, sizeof state);
    memset(membership, 0, sizeof membership);
    fill_noise(seed, temperature, -4 * temperature);
    for (int g = 0; g < GROUPS; g++) {
        for (int s = 0; s < SETS; s++)
            for (int i = 0; i < SIZE; i++) {
                int e = *sets++;
                members[g][s][i] = e * LANES;
                membership[g][e / 8][s] |= (e < ELEMENTS) << e % 8;
            }
        state.pick[g] = random_lanes(SETS);
        exchange(&state, g, GROUPS, table);
    }
    while (!finishes(state, picks)) sweep(&state, table, 1, SWEEPS_PER_TRY);
}
