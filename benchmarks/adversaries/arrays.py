"""What the searches share."""

from collections.abc import Callable

import numpy as np
from numba import njit, types
from numba.extending import intrinsic
from numpy.typing import NDArray

from hardball.core.problems.problem import Witness

Search = Callable[[], Witness]
"""Returns a solution, or None if it has shown that there is none. It may raise ``GaveUp``, or never return."""
Integers = NDArray[np.int64]
Floats = NDArray[np.float64]

FOREVER = 2**62


class GaveUp(Exception):
    """A search ended without an answer."""


@njit(cache=True)
def seed(value: int) -> None:
    """Compiled code has a random stream of its own."""
    np.random.seed(value)


@intrinsic
def bit_count(context: object, word: types.Integer) -> tuple[object, Callable[..., object]]:
    """The processor's own instruction, which numba does not offer."""
    return types.int64(types.int64), lambda context, builder, signature, arguments: builder.ctpop(arguments[0])
