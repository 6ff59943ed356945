"""What a local search for Grouped Cover should climb, if it knows how the family ``grouped-cover`` plants a solution.

Covering as many elements as it can is a poor guide there. A far better one is the number of picked sets that hold each
element: take the logarithm of how much likelier that number is when some share of the picks is right than by chance.
"""

import numpy as np
from arrays import Floats
from numpy.typing import NDArray
from scipy.stats import binom, hypergeom

from hardball import GroupedCover
from hardball.instances.covers import holder_counts, set_size

LEAST_RATIO = 1e-3
MOST_HOLDERS = 7
"""More are so rare that they are all rewarded alike."""
PLAIN_PENALTY = 3.0
"""For a missed element, where there is no plant to know of."""
ROUNDING_SHIFTS = 21
MOST_GAIN = 40
"""Three of these still fit in a byte."""


def reward_for(cover: GroupedCover, right_share: float, spent_entropy: float) -> Floats:
    """The reward for each number of holders, for a search at temperature 1.

    It is scaled so that such a search gives up about the share ``spent_entropy`` of the logarithm of the number of
    picks. With less it does not notice the plant, and with more it sticks in local optima.
    """
    k, m = cover.k, cover.elements
    holders = np.arange(k + 1)
    if k <= MOST_HOLDERS or {len(members) for group in cover.groups for members in group} != {set_size(k, m)}:
        return np.where(holders == 0, -PLAIN_PENALTY, 0.0)
    right, density = round(right_share * k), set_size(k, m) / m
    counts, how_many = np.unique(holder_counts(k, m), return_counts=True)
    among_right = how_many @ hypergeom.pmf(holders[: right + 1], k, counts[:, None], right) / m
    by_chance = binom.pmf(holders, k, density)
    when_right = np.convolve(among_right, binom.pmf(holders[: k - right + 1], k - right, density))
    reward = np.log(np.maximum(when_right / by_chance, LEAST_RATIO))[np.minimum(holders, MOST_HOLDERS)]
    # All sets have one size, so the part of the reward that is linear in the holders is the same for every pick.
    rest = reward - np.polyval(np.polyfit(holders, reward, 1, w=np.sqrt(by_chance)), holders)
    entropy = sum(np.log(len(group)) for group in cover.groups)
    return reward * np.sqrt(2 * spent_entropy * entropy / (m * by_chance @ rest**2))


def whole_gains(cover: GroupedCover, reward: Floats) -> NDArray[np.int8]:
    """What a further holder adds to the reward, by the number that an element has, as small whole numbers.

    Where the sets have one size, adding a constant to the gains changes nothing. So their mean is moved to about 0,
    which keeps a set's sum small, and then to where rounding does least harm.
    """
    gains, sizes = np.diff(reward), {len(members) for group in cover.groups for members in group}
    if len(sizes) == 1:
        chances = binom.pmf(np.arange(cover.k), cover.k - 1, sizes.pop() / cover.elements)
        shifted = (gains - chances @ gains + shift for shift in np.linspace(-0.5, 0.5, ROUNDING_SHIFTS))
        gains = min(shifted, key=lambda moved: chances @ (moved - moved.round()) ** 2)
    return gains.round().clip(-MOST_GAIN, MOST_GAIN).astype(np.int8)
