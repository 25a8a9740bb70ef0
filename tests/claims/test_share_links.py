"""The short lists of proofs/shares.py give the shares of whole populations."""

from hypothesis import given

from fuss_spec.model.selection import level_shares
from fuss_spec.strategies import epsilons, populations
from proofs.shares import Level
from tests.claims.populations import quick


@quick
@given(populations(min_size=6), epsilons())
def test_five_values_stand_for_all(fitness, eps):
    values = sorted(set(fitness))
    for k, share in enumerate(level_shares(values, eps)):
        below = [values[0], values[k - 1]] if k > 0 else []
        above = [values[k + 1], values[-1]] if k + 1 < len(values) else []
        assert Level(below, values[k], above).share(eps) == share
