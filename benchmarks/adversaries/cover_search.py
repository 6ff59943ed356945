"""Local search and message passing for Grouped Cover. Each runs until it has a cover, and returns the picked sets.

``reward[j]`` is what an element is worth when j picked sets hold it. rewards.py makes it.
"""

import numpy as np
from arrays import FOREVER, Floats, Integers
from cover_tables import CoverTables
from numba import njit

MOST_HOLDERS = 8
"""Message passing counts the picked holders of an element up to this many."""
LEAST_CHANCE, WORST = 1e-12, -1e300
FROZEN = 0.99
"""Message passing starts again when every group is this sure of its pick, and the picks are no cover."""
PATIENCE = 10
"""It also starts again when its reinforcement has grown to this."""
MEAN_WEIGHT_LIMIT, KEPT_WEIGHT = 50.0, 0.3


@njit(cache=True)
def _random_picks(t: CoverTables) -> tuple[Integers, Integers]:
    """A pick for each group, and the number of picked holders of each element."""
    picks = np.array([np.random.randint(t.starts[g], t.starts[g + 1]) for g in range(len(t.starts) - 1)])
    return picks, _counts(t, picks)


@njit(cache=True)
def _counts(t: CoverTables, picks: Integers) -> Integers:
    counts = np.zeros(t.holds.shape[1], dtype=np.int64)
    for s in picks:
        for at in range(t.member_starts[s], t.member_starts[s + 1]):
            counts[t.members[at]] += 1
    return counts


@njit(cache=True)
def _scores(t: CoverTables, picks: Integers, counts: Integers, step: Floats, weights: Floats) -> Floats:
    """What each set would add to the reward if its group had no pick. ``step[j]`` is reward[j + 1] - reward[j]."""
    scores = np.zeros(len(t.group_of))
    for s in range(len(scores)):
        for e in t.members[t.member_starts[s] : t.member_starts[s + 1]]:
            scores[s] += weights[e] * step[counts[e] - t.holds[picks[t.group_of[s]], e]]
    return scores


@njit(cache=True, fastmath=True)
def _move(
    t: CoverTables, picks: Integers, counts: Integers, step: Floats, weights: Floats, scores: Floats, new: int
) -> None:
    """Make ``new`` its group's pick. The scores in that group do not depend on it."""
    g = t.group_of[new]
    for s, other, change in ((picks[g], new, -1), (new, picks[g], 1)):
        for e in t.members[t.member_starts[s] : t.member_starts[s + 1]]:
            if t.holds[other, e]:
                continue
            before = counts[e]
            counts[e] += change
            low = min(before, counts[e])
            if low > 0 and step[low - 1] == step[low] == step[low + 1]:
                continue
            for holder in t.holders[t.holder_starts[e] : t.holder_starts[e + 1]]:
                if t.group_of[holder] != g:
                    others = before - t.holds[picks[t.group_of[holder]], e]
                    scores[holder] += weights[e] * (step[others + change] - step[others])
    picks[g] = new


@njit(cache=True)
def tabu(t: CoverTables, reward: Floats, tenure: float) -> Integers:
    """Always make the best change, but do not pick a set again for about ``tenure`` steps after dropping it."""
    picks, _ = _random_picks(t)
    tabu_from(t, picks, reward, tenure, FOREVER)
    return picks


@njit(cache=True, fastmath=True)
def tabu_from(t: CoverTables, picks: Integers, reward: Floats, tenure: float, steps: int) -> bool:
    """Whether so many steps turn the picks into a cover."""
    counts = _counts(t, picks)
    step, weights = np.append(reward[1:] - reward[:-1], 0.0), np.ones(len(counts))
    scores, barred_until = _scores(t, picks, counts, step, weights), np.zeros(len(t.group_of), dtype=np.int64)
    for now in range(1, steps):
        if counts.all():
            return True
        best, best_gain = -1, WORST
        for g in range(len(picks)):
            current = scores[picks[g]]
            for s in range(t.starts[g], t.starts[g + 1]):
                if scores[s] - current > best_gain and s != picks[g] and barred_until[s] < now:
                    best, best_gain = s, scores[s] - current
        if best >= 0:
            barred_until[picks[t.group_of[best]]] = now + 1 + int(2 * tenure * np.random.random())
            _move(t, picks, counts, step, weights, scores, best)
    return False


@njit(cache=True, fastmath=True)
def weighting(t: CoverTables, increase: float) -> Integers:
    """Cover a random missed element by the best change, and make each element that is still missed weigh more."""
    picks, counts = _random_picks(t)
    step, weights = np.zeros(len(picks) + 2), np.ones(len(counts))
    step[0] = 1.0
    scores, dropped = _scores(t, picks, counts, step, weights), -1
    missed, total = np.flatnonzero(counts == 0), float(len(counts))
    while len(missed):
        e = missed[np.random.randint(len(missed))]
        best, best_gain = -1, WORST
        for holder in t.holders[t.holder_starts[e] : t.holder_starts[e + 1]]:
            gain = scores[holder] - scores[picks[t.group_of[holder]]]
            if gain > best_gain and holder != dropped:
                best, best_gain = holder, gain
        dropped = -1
        if best >= 0:
            dropped = picks[t.group_of[best]]
            _move(t, picks, counts, step, weights, scores, best)
        missed = np.flatnonzero(counts == 0)
        for e in missed:
            weights[e] += increase
            for holder in t.holders[t.holder_starts[e] : t.holder_starts[e + 1]]:
                scores[holder] += increase
        total += increase * len(missed)
        if total > MEAN_WEIGHT_LIMIT * len(counts):
            weights = 1 + KEPT_WEIGHT * weights
            scores, total = _scores(t, picks, counts, step, weights), weights.sum()
    return picks


@njit(cache=True, fastmath=True)
def message_passing(t: CoverTables, reward: Floats, reinforcement: float) -> Integers:
    """Belief propagation, in which each group leans ever more on what it believed before, with random restarts."""
    k, m = len(t.starts) - 1, t.holds.shape[1]
    worth = np.exp(reward[np.minimum(np.arange(MOST_HOLDERS + 1), k)])
    while True:
        beliefs = np.exp(np.random.standard_normal(len(t.group_of)))
        ratios = np.ones((m, k))  # from an element to a group: how much it prefers a pick that holds it
        _normalise(t, beliefs)
        for sweep in range(int(PATIENCE / reinforcement)):
            _sweep(t, beliefs, ratios, worth)
            beliefs = np.maximum(beliefs, LEAST_CHANCE) ** (1 + reinforcement * sweep * np.random.random())
            picks = _normalise(t, beliefs)
            if _counts(t, picks).all():
                return picks
            if beliefs[picks].min() > FROZEN:
                break


@njit(cache=True, fastmath=True)
def _normalise(t: CoverTables, beliefs: Floats) -> Integers:
    """Make each group's beliefs add up to 1, and return its likeliest set."""
    picks = np.zeros(len(t.starts) - 1, dtype=np.int64)
    for g in range(len(picks)):
        group = beliefs[t.starts[g] : t.starts[g + 1]]
        group /= group.sum()
        picks[g] = t.starts[g] + group.argmax()
    return picks


@njit(cache=True, fastmath=True)
def _sweep(t: CoverTables, beliefs: Floats, ratios: Floats, worth: Floats) -> None:
    """Renew the messages of every element, and with them the beliefs."""
    m, k = ratios.shape
    totals, held, chance = np.ones(k), np.zeros(k), np.zeros(k)
    ahead = np.zeros((k + 1, MOST_HOLDERS + 1))  # the expected worth, given so many holders among the earlier groups
    behind, change = np.zeros(MOST_HOLDERS + 1), np.ones(k)
    ahead[k] = worth
    for e in np.random.permutation(m):
        holders = t.holders[t.holder_starts[e] : t.holder_starts[e + 1]]
        held[:] = 0
        for s in holders:
            held[t.group_of[s]] += beliefs[s]
        for g in range(k - 1, -1, -1):
            without = held[g] / ratios[e, g]
            chance[g] = without / (without + max(totals[g] - held[g], LEAST_CHANCE * totals[g]))
            for j in range(MOST_HOLDERS):
                ahead[g, j] = ahead[g + 1, j] + chance[g] * (ahead[g + 1, j + 1] - ahead[g + 1, j])
            ahead[g, MOST_HOLDERS] = worth[MOST_HOLDERS]
        behind[:] = 0
        behind[0] = 1
        for g in range(k):
            if held[g] > 0:
                if_held, if_not = LEAST_CHANCE, LEAST_CHANCE
                for j in range(MOST_HOLDERS):
                    if_held += behind[j] * ahead[g + 1, j + 1]
                    if_not += behind[j] * ahead[g + 1, j]
                change[g] = if_held / if_not / ratios[e, g]
                ratios[e, g] = if_held / if_not
                totals[g] += held[g] * (change[g] - 1)
                for j in range(MOST_HOLDERS, 0, -1):
                    behind[j] += chance[g] * (behind[j - 1] - behind[j])
                behind[0] *= 1 - chance[g]
        for s in holders:
            beliefs[s] *= change[t.group_of[s]]
    _normalise(t, beliefs)
