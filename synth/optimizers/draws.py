"""Random numbers, drawn for many generations at once.

For a population of ordinary size, a call to NumPy costs more than the numbers that it returns. So an optimizer opens
an endless stream for each thing that it leaves to chance, and takes ``next(stream)`` once a generation.
"""

from collections.abc import Iterator

import numpy as np

from synth.schema.types import Bools, Floats, Ints

#: A block holds about this many genes. At 50 x 20, a quarter as many made a search 3 to 12 % slower.
_BLOCK_GENES = 2**16
#: A run pays for the whole of its last block, so tiny populations draw no further ahead than this.
_MOST_GENERATIONS = 64
#: A gene's uniform draw has 16 bits, so that one 64-bit number serves four genes.
_LEVELS = 2**16


class Draws:
    """Streams for ``count`` members of ``size`` genes.

    A block's length follows from these two alone, so a run with a smaller budget is the start of a longer one.
    """

    def __init__(self, rng: np.random.Generator, count: int, size: int) -> None:
        self.rng, self.count, self.size = rng, count, size
        self.generations = min(max(_BLOCK_GENES // (count * size), 1), _MOST_GENERATIONS)
        self.shape = (self.generations, count, size)
        self.genes = self.generations * count * size

    def uniform(self, low: float, high: float, dtype: type[np.floating]) -> Iterator[Floats]:
        """U(low, high) for each gene."""
        while True:
            block = self._levels() * dtype((high - low) / _LEVELS)
            if low:
                block += low
            yield from block

    def flips(self, chance: float, *, at_least_one: bool = False) -> Iterator[Bools]:
        """True for each gene with this chance, and if asked, for one more gene of each member at random."""
        first_genes = np.arange(0, self.genes, self.size)
        while True:
            block = self._levels() < round(chance * _LEVELS)
            if at_least_one:
                block.put(first_genes + self.rng.integers(self.size, size=len(first_genes)), True)
            yield from block

    def rare_flips(self, chance: float) -> Iterator[Bools]:
        """True for each gene with this chance, which may be far below what 16 bits resolve."""
        while True:
            block = np.zeros(self.shape, bool)
            block.put(self._few_genes(chance), True)
            yield from block

    def rare_normal(self, chance: float, sigma: float, dtype: type[np.floating]) -> Iterator[Floats]:
        """N(0, sigma²) for each gene with this chance, and otherwise 0."""
        while True:
            block, chosen = np.zeros(self.shape, dtype), self._few_genes(chance)
            block.put(chosen, self.rng.normal(0, sigma, len(chosen)))
            yield from block

    def shuffles(self) -> Ints:
        """A block with a random order of the members for each generation."""
        return self.rng.permuted(np.tile(np.arange(self.count), (self.generations, 1)), axis=1)

    def _levels(self) -> Ints:
        words = self.rng.bit_generator.random_raw(self.genes // 4 + 1)
        return words.view(np.uint16)[: self.genes].reshape(self.shape)

    def _few_genes(self, chance: float) -> Ints:
        """Drawing how many and then which has the odds of a coin for each gene, and takes far fewer numbers."""
        return self.rng.choice(self.genes, self.rng.binomial(self.genes, chance), replace=False, shuffle=False)
