"""What a blind file risks when it is not drawn from a long secret. docs/secrets.md explains the risks."""

from __future__ import annotations

import warnings
from collections.abc import Sequence

LEAST_SECRET_LENGTH = 32
"""So many random decimal digits are over 100 bits."""
_GUESSING = "can be guessed or may be public, and whoever has it can make the key again"


def is_guessable(secret: object) -> bool:
    """None stands for an instance that comes from a seed alone."""
    return secret is None or len(str(secret)) < LEAST_SECRET_LENGTH


def warn_if_guessable(secrets: Sequence[object], remedy: str) -> None:
    """Warn once, given the secret of each instance."""
    if None in secrets:
        risk = f"a seed {_GUESSING}; instances of one seed also give away each other's solutions"
    elif any(map(is_guessable, secrets)):
        risk = f"a seed or secret of under {LEAST_SECRET_LENGTH} digits {_GUESSING}"
    else:
        return
    warnings.warn(f"this is not safely blind: {risk}. {remedy}", stacklevel=3)
