/* Backtracking for Grouped Cover with a Lagrangian bound. The compiler is given room for GROUPS groups, SETS sets
 * in all, and WIDTH elements, a multiple of 64.
 *
 * Give each missed element any weight of at least 0. If the heaviest sets of the open groups together weigh less than
 * the missed elements, no picks cover them. The best weights make this the bound of the linear relaxation. A node
 * starts from its parent's weights and improves them by multiplicative updates. Only integers decide what is pruned.
 */
#include <math.h>
#include <stdint.h>
#include <string.h>

enum { MEAN_WEIGHT = 40, WHOLE_SHARE = 60, DEFICITS = 512, LEAST_STEPS = 3 };

typedef struct {
    float weights[WIDTH]; /* 0 for an element that is covered or not in use */
    int groups, starts[GROUPS + 1], live[SETS]; /* the sets that each open group may still pick */
    int missed;
} Node;

/* How a node improves its weights. */
static struct {
    double steps;          /* at most this many */
    double rate, momentum; /* of a step */
    double softness;       /* the deficit, in mean weights, that makes a set e times less appealing */
    double hope;           /* the share of the total weight that all steps together might take off the spare weight */
} tuning;

static uint8_t holds[SETS][WIDTH] __attribute__((aligned(64)));
static int deficit[SETS];        /* how much lighter a set is than the heaviest of its group */
static float appeal[DEFICITS];   /* by the deficit */

static inline int weigh(const uint8_t *members, const int8_t *weights) {
    int sum = 0;
    for (int e = 0; e < WIDTH; e++) sum += members[e] * weights[e];
    return sum;
}

/* Drop the sets that are too light, and return the weight that is to spare. Below 0, there is no cover. */
static int prune(Node *node) {
    int8_t weights[WIDTH] __attribute__((aligned(64)));
    float sum = 0;
    for (int e = 0; e < WIDTH; e++) sum += node->weights[e];
    float scale = MEAN_WEIGHT * node->missed / sum;
    int spare = 0, kept = 0;
    for (int e = 0; e < WIDTH; e++) {
        node->weights[e] = fminf(scale * node->weights[e], INT8_MAX);
        spare -= weights[e] = node->weights[e];
    }
    for (int g = 0; g < node->groups; g++) {
        int heaviest = 0, *first = node->live + node->starts[g], *end = node->live + node->starts[g + 1];
        if (first == end) return -1;
        for (int *s = first; s < end; s++) {
            deficit[*s] = weigh(holds[*s], weights);
            if (deficit[*s] > heaviest) heaviest = deficit[*s];
        }
        for (int *s = first; s < end; s++) deficit[*s] = heaviest - deficit[*s];
        spare += heaviest;
    }
    for (int g = 0, at = 0; g < node->groups && spare >= 0; g++) {
        for (; at < node->starts[g + 1]; at++) {
            node->live[kept] = node->live[at];
            kept += deficit[node->live[at]] <= spare;
        }
        node->starts[g + 1] = kept;
    }
    return spare;
}

static inline float appeal_of(int set) { return appeal[deficit[set] < DEFICITS ? deficit[set] : DEFICITS - 1]; }

/* Let each group pick its heavy sets in shares. An element that these cover less than others gains weight. */
static void reweigh(Node *node, float *velocity) {
    uint16_t covered[WIDTH] __attribute__((aligned(64))) = {0};
    for (int g = 0; g < node->groups; g++) {
        float sum = 0;
        for (int at = node->starts[g]; at < node->starts[g + 1]; at++) sum += appeal_of(node->live[at]);
        uint8_t shares[WIDTH] __attribute__((aligned(64))) = {0};
        for (int at = node->starts[g]; at < node->starts[g + 1]; at++) {
            uint8_t share = appeal_of(node->live[at]) * (WHOLE_SHARE / sum) + 0.5f;
            const uint8_t *members = holds[node->live[at]];
            if (share)
                for (int e = 0; e < WIDTH; e++) shares[e] += -members[e] & share;
        }
        for (int e = 0; e < WIDTH; e++) covered[e] += shares[e];
    }
    float total = 0, total_covered = 1, rate = tuning.rate, momentum = tuning.momentum;
    for (int e = 0; e < WIDTH; e++) {
        total += node->weights[e];
        total_covered += node->weights[e] * covered[e];
    }
    for (int e = 0; e < WIDTH; e++) {
        float weight = node->weights[e];
        velocity[e] = momentum * velocity[e] + rate * (1 - covered[e] * (total / total_covered));
        node->weights[e] = weight > 0 ? fmaxf(1, weight + velocity[e] * (weight + MEAN_WEIGHT / 2)) : 0;
    }
}

/* List some sets of which one must be picked, heaviest first: those of one group, or the holders of one element.
 * A set that uses up most of the spare weight will soon be refuted, so it counts for less. */
static int branches(const Node *node, int spare, int *sets) {
    uint16_t of_element[WIDTH] __attribute__((aligned(64))) = {0};
    int least = INT32_MAX, group = 0, element = -1, count = 0;
    for (int g = 0; g < node->groups; g++) {
        int of_group = 0;
        for (int at = node->starts[g]; at < node->starts[g + 1]; at++) {
            float left = 1 - deficit[node->live[at]] / (spare + 1.f);
            uint16_t work = 1 + 15 * left * left * left;
            of_group += work;
            for (int e = 0; e < WIDTH; e++) of_element[e] += holds[node->live[at]][e] * work;
        }
        if (of_group < least) least = of_group, group = g;
    }
    for (int e = 0; e < WIDTH; e++)
        if ((node->weights[e] > 0) & (of_element[e] < least)) least = of_element[e], element = e;
    for (int at = 0; at < node->starts[node->groups]; at++) {
        int set = node->live[at], place = count;
        if (element >= 0 ? !holds[set][element] : at < node->starts[group] || at >= node->starts[group + 1]) continue;
        for (count++; place > 0 && deficit[sets[place - 1]] > deficit[set]; place--) sets[place] = sets[place - 1];
        sets[place] = set;
    }
    return count;
}

static const int64_t *group_of;

/* Pick a set, and leave out those that earlier branches have tried. */
static void descend(const Node *node, int set, const uint8_t *is_tried, Node *child) {
    int kept = child->groups = child->missed = child->starts[0] = 0;
    for (int e = 0; e < WIDTH; e++) {
        child->weights[e] = holds[set][e] ? 0 : node->weights[e];
        child->missed += child->weights[e] > 0;
    }
    for (int g = 0; g < node->groups; g++) {
        if (group_of[node->live[node->starts[g]]] == group_of[set]) continue;
        for (int at = node->starts[g]; at < node->starts[g + 1]; at++)
            if (!is_tried[node->live[at]]) child->live[kept++] = node->live[at];
        child->starts[++child->groups] = kept;
    }
}

static int has_cover(Node *node, int64_t *picks) {
    if (node->missed == 0) return 1;
    float velocity[WIDTH] = {0};
    int spare = prune(node);
    for (int step = 0; spare >= 0 && step < tuning.steps; step++) {
        double within_reach = tuning.hope * MEAN_WEIGHT * node->missed * (1 - step / tuning.steps);
        if (step >= LEAST_STEPS && spare > within_reach) break;
        reweigh(node, velocity);
        spare = prune(node);
    }
    if (spare < 0) return 0;
    int sets[SETS], count = branches(node, spare, sets);
    uint8_t is_tried[SETS] = {0};
    for (int i = 0; i < count; i++) {
        Node child;
        descend(node, sets[i], is_tried, &child);
        picks[group_of[sets[i]]] = sets[i];
        if (has_cover(&child, picks)) return 1;
        is_tried[sets[i]] = 1;
    }
    return 0;
}

/* Whether there is a cover. No group may be empty. `picks` comes with a set of each, and leaves with the cover. */
int search(int groups, int elements, const uint8_t *table, const int64_t *starts, const int64_t *owners,
           const double *setting, int64_t *picks) {
    Node root = {.groups = groups, .missed = elements};
    memcpy(&tuning, setting, sizeof tuning);
    memset(holds, 0, sizeof holds);
    group_of = owners;
    for (int s = 0; s < starts[groups]; s++) {
        memcpy(holds[s], table + s * elements, elements);
        root.live[s] = s;
    }
    for (int g = 0; g <= groups; g++) root.starts[g] = starts[g];
    for (int e = 0; e < elements; e++) root.weights[e] = 1;
    for (int i = 0; i < DEFICITS; i++) appeal[i] = exp(-i / (tuning.softness * MEAN_WEIGHT));
    return has_cover(&root, picks);
}
