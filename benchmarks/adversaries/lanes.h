/* 64 signed bytes in one vector, for searches that run a copy of themselves in each byte, or *lane*.
 *
 * This layout, and most constants of the C searches, follow three programs that are not in this repository.
 * These are GCC's vector extensions, so the results are the same on every processor. The speed needs AVX-512.
 */
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#ifdef __AVX512BW__
#include <immintrin.h>
#endif

enum { LANES = 64, NOISE_STARTS = 1 << 15, MOST_OPTIONS = LANES };

typedef int8_t Lanes __attribute__((vector_size(LANES)));
typedef uint8_t Bytes __attribute__((vector_size(LANES)));
typedef int16_t Shorts __attribute__((vector_size(LANES)));

static inline Lanes every(int value) { return (Lanes){0} + (int8_t)value; }

static inline Lanes look_up(Lanes table, Lanes places) {
#ifdef __AVX512VBMI__
    return (Lanes)_mm512_permutexvar_epi8((__m512i)places, (__m512i)table);
#else
    return __builtin_shuffle(table, places);
#endif
}

/* A sum that stops at -128 and at 127. */
static inline Lanes add_capped(Lanes a, Lanes b) {
#ifdef __AVX512BW__
    return (Lanes)_mm512_adds_epi8((__m512i)a, (__m512i)b);
#else
    for (int lane = 0; lane < LANES; lane++) {
        int sum = a[lane] + b[lane];
        a[lane] = sum > INT8_MAX ? INT8_MAX : sum < INT8_MIN ? INT8_MIN : sum;
    }
    return a;
#endif
}

/* A byte holds two counts of up to 15. The families hardly ever reach 16, and the caller checks every solution. */
static inline Lanes low_count(Bytes pair) { return (Lanes)(pair & 15); }
static inline Lanes high_count(Bytes pair) { return (Lanes)(pair >> 4); }

/* The option with the highest score so far, in each lane. */
typedef struct { Lanes score, option; } Best;

static inline void offer(Best *best, int option, Lanes score) {
    Lanes wins = score > best->score;
    best->option = (wins & every(option)) | (~wins & best->option);
    best->score = (wins & score) | (~wins & best->score);
}

/* If each score gets Gumbel noise, the highest is drawn with a chance that grows exponentially with the score: the
 * Gumbel-max trick. A draw reads its noise from a random place in one long table. */
static int8_t noise_table[NOISE_STARTS + MOST_OPTIONS * LANES];

static void fill_noise(int seed, double scale, int offset) {
    srand48(seed);
    for (size_t i = 0; i < sizeof noise_table; i++)
        noise_table[i] = fmax(INT8_MIN, fmin(INT8_MAX, offset + round(-scale * log(-log(drand48())))));
}

static inline const int8_t *some_noise(void) { return noise_table + (lrand48() >> 8) % NOISE_STARTS; }

static inline Lanes noise_for(const int8_t *noise, int option) {
    Lanes found;
    memcpy(&found, noise + option * LANES, LANES);
    return found;
}

static inline Lanes random_lanes(int bound) {
    Lanes drawn;
    for (int lane = 0; lane < LANES; lane++) drawn[lane] = lrand48() % bound;
    return drawn;
}

/* The first lane that is zero, or -1. */
static inline int zero_lane(Lanes flags) {
    for (int lane = 0; lane < LANES; lane++)
        if (flags[lane] == 0) return lane;
    return -1;
}
