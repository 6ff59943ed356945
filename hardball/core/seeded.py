"""Randomness that gives the same results on every platform and in every release of Python and NumPy."""

from __future__ import annotations

import hashlib
import hmac
import json
import random
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import TypeVar

import numpy as np

from hardball.core.metric import Indices

T = TypeVar("T")

_DRAWS_PER_BLOCK = 1024
_FRACTION_BITS = 53


class Seeded:
    """A stream named by its arguments. It uses only ``Random.random``, the one method whose output Python keeps."""

    def __init__(self, *name: object) -> None:
        self.random = random.Random("/".join(map(str, name))).random

    def below(self, bound: int) -> int:
        """An integer from 0 to bound - 1."""
        return int(self.random() * bound)

    def between(self, low: int, high: int) -> int:
        """An integer from low to high, both included."""
        return low + self.below(high - low + 1)

    def choice(self, items: Sequence[T]) -> T:
        """One item."""
        return items[self.below(len(items))]

    def sample(self, items: Sequence[T], count: int) -> list[T]:
        """``count`` different items in random order, in time that does not depend on ``len(items)``."""
        moved: dict[int, int] = {}
        picked = []
        for i in range(count):
            j = self.between(i, len(items) - 1)
            picked.append(items[moved.get(j, j)])
            moved[j] = moved.get(i, i)
        return picked

    def shuffled(self, items: Iterable[T]) -> list[T]:
        """All the items in random order."""
        listed = list(items)
        return self.sample(listed, len(listed))


class Keyed(Seeded):
    """A stream that cannot be told from chance without the secret, whatever is seen of it or of other streams.

    Its key is the HMAC-SHA-256 of its name, which is plain data. SHAKE-256 expands that with a counter. ``Seeded``
    would not do: its Mersenne Twister can be worked out from its output. Stored recipes depend on this definition.
    """

    def __init__(self, secret: str, *name: object) -> None:
        self._key = hmac.digest(
            secret.encode(errors="surrogatepass"), json.dumps(name, sort_keys=True).encode(), "sha256"
        )
        self.random = self._draws().__next__

    def _draws(self) -> Iterator[float]:
        for block in count():
            words = hashlib.shake_256(self._key + block.to_bytes(8, "little")).digest(8 * _DRAWS_PER_BLOCK)
            yield from ((np.frombuffer(words, dtype="<u8") >> (64 - _FRACTION_BITS)) / 2**_FRACTION_BITS).tolist()

    def wide_seed(self) -> int:
        """A seed for ``permutation`` that is as hard to guess as the key, and tells nothing of it."""
        return int.from_bytes(hmac.digest(self._key, b"seed", "sha256"), "little")


def permutation(n: int, seed: int) -> Indices:
    """An order of 0..n-1. Stored recipes depend on it, so it must never change."""
    keys = np.frombuffer(hashlib.shake_256(f"hardball/{seed}".encode()).digest(8 * n), dtype="<u8")
    return np.argsort(keys, kind="stable")
