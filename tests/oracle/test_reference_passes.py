"""The oracle finds no fault, and gives no caution, when it checks the exact model itself."""

import sys
from itertools import combinations, product

import pytest

from fuss_spec.oracle import check

SERVE = [sys.executable, "-m", "fuss_spec.cli", "serve"]
# A busy machine must not pass for a hang.
TIMEOUT = 300

# Each setting, with the keywords of each of its values.
FORMS = [{}, {"population": True}, {"probabilities": True}, {"table": True}]
DEFINITIONS = [
    {},
    {"pair": "independent"},
    {"pair": "dependent"},
    {"pair": "correlated"},
    {"deletion": True},
]
EPSILONS = [{}, {"eps": "auto"}, {"eps": 0}, {"eps": "3/8"}, {"eps": "0.1"}]
FORMATS = [{}, {"float32": True}, {"integers": True}]
# Together, strict and thorough turn a caution about rounding into a failure.
STRICTNESS = [{}, {"strict": True}, {"strict": True, "thorough": True}]
SETTINGS = [FORMS, DEFINITIONS, EPSILONS, FORMATS, STRICTNESS]


def keywords_of(mix):
    values = (setting[value] for setting, value in zip(SETTINGS, mix, strict=True))
    return {name: value for keywords in values for name, value in keywords.items()}


def is_accepted(mix):
    """The rules of docs/checking.md."""
    keywords = keywords_of(mix)
    eps = keywords.get("eps")
    is_correlated = keywords.get("pair") == "correlated"
    if "table" in keywords:
        return is_correlated and eps is None
    if eps == "0.1":
        return not is_correlated and "deletion" not in keywords
    return not (is_correlated and eps == 0)


def pairs_of_values(mix):
    return set(combinations(enumerate(mix), 2))


def cover_all_pairs():
    """A few mixes, among which every two values that are accepted together come together."""
    mixes = list(filter(is_accepted, product(*(range(len(setting)) for setting in SETTINGS))))
    uncovered = set().union(*map(pairs_of_values, mixes))
    while uncovered:
        best = max(mixes, key=lambda mix: len(pairs_of_values(mix) & uncovered))
        uncovered -= pairs_of_values(best)
        yield keywords_of(best)


def assert_passes_without_caution(keywords):
    report = check(SERVE, timeout=TIMEOUT, tolerance=0.16, **{"rounds": 2} | keywords)
    assert (report.passed, report.data["cautions"]) == (True, []), str(report)


@pytest.mark.slow
@pytest.mark.parametrize("keywords", list(cover_all_pairs()), ids=str)
def test_under_every_pair_of_settings(keywords):
    assert_passes_without_caution(keywords)


@pytest.mark.slow
@pytest.mark.parametrize(
    "keywords",
    [
        {"pair": "correlated", "eps": "auto"},
        {"pair": "correlated", "eps": "auto", "probabilities": True},
        {"deletion": True, "eps": "auto"},
        {"eps": "auto", "probabilities": True},
        {"pair": "dependent", "population": True, "eps": "auto", "rounds": 1},
        {"table": True},
        {"selection": "tournament", "entrants": 3, "minimize": True, "probabilities": True},
        {"selection": "proportionate", "integers": True},
    ],
    ids=str,
)
def test_with_the_automatic_eps_and_under_other_laws(keywords):
    assert_passes_without_caution(keywords | {"strict": True})
