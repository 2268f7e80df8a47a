"""A user's own search functions, as a script or the file of `--optimizers` holds them."""


def guess(costs, size, budget, rng):
    """Try random candidates until the budget ends the search."""
    while True:
        costs(rng.random((25, size)))


def brief(costs, size, budget, rng):
    """Try thirty candidates one at a time, and stop."""
    for _ in range(30):
        costs(rng.random(size))
