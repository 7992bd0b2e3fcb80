"""Random choices that are the same in every version of Python, which promises that only of random()."""
import random
import zlib
from typing import Sequence, TypeVar

T = TypeVar("T")


class Dice:
    def __init__(self, name: str):
        self.fraction = random.Random(zlib.crc32(name.encode())).random

    def between(self, low: int, high: int) -> int:
        return low + int(self.fraction() * (high - low + 1))

    def chance(self, probability: float) -> bool:
        return self.fraction() < probability

    def pick(self, choices: Sequence[T]) -> T:
        return choices[int(self.fraction() * len(choices))]

    def shuffled(self, items: Sequence[T]) -> list[T]:
        return sorted(items, key=lambda _: self.fraction())
