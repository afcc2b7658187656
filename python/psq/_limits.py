"""How far work may go, and how it ended."""

import operator
from dataclasses import dataclass
from enum import Enum

from ._errors import refusal


class Stop(str, Enum):
    """Why work ended. Each member equals its name in lower case."""

    SUCCEEDED = "succeeded"
    FAILED = "failed"
    STEP_LIMIT = "step_limit"
    SIZE_LIMIT = "size_limit"
    OUT_OF_MEMORY = "out_of_memory"
    OTHER_LIMIT = "other_limit"

    def __str__(self) -> str:
        return self.value

    def __repr__(self) -> str:
        return repr(self.value)


def check_number(name: str, value: int | None, least: int = 0, bits: int = 64) -> None:
    if value is not None and not least <= operator.index(value) < 2**bits:
        advice = f"give a whole number from {least} to {2**bits - 1}"
        raise refusal("usage", f"`{name}` cannot be {value}", advice)


@dataclass(frozen=True)
class Limits:
    seed: int | None = None
    max_steps: int | None = None
    max_size: int | None = None
    max_states: int | None = None
    max_overlaps: int | None = None

    def __post_init__(self) -> None:
        check_number("seed", self.seed)
        check_number("max_steps", self.max_steps)
        check_number("max_size", self.max_size)
        check_number("max_states", self.max_states, least=1, bits=32)
        check_number("max_overlaps", self.max_overlaps, bits=32)
