"""What a blind file risks when it is not drawn from a long secret. docs/secrets.md explains the risks."""

from __future__ import annotations

import warnings
from collections.abc import Sequence

LEAST_SECRET_LENGTH = 32
"""So many random decimal digits are over 100 bits."""
_GUESSING = "can be guessed or may be public, and whoever has it can make the key again"


def warn_if_guessable(secrets: Sequence[object], remedy: str) -> None:
    """``secrets`` has one for each instance, which is None if it comes from a seed alone."""
    if None in secrets:
        risk = f"a seed {_GUESSING}; instances of one seed also give away each other's solutions"
    elif any(len(str(secret)) < LEAST_SECRET_LENGTH for secret in secrets):
        risk = f"a seed or secret of under {LEAST_SECRET_LENGTH} digits {_GUESSING}"
    else:
        return
    warnings.warn(f"this is not safely blind: {risk}. {remedy}", stacklevel=3)
