"""`fuss run`."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any, TypeAlias

import click

from fuss_spec.cli.common import Decorator, json_option, together
from fuss_spec.cli.options import chosen_scheme, scheme_options
from fuss_spec.cli.printing import tell
from fuss_spec.cli.progress import progress_bar
from fuss_spec.cli.run_report import print_runs
from fuss_spec.cli.simulation import is_given, seed_option, workers_option, working
from fuss_spec.evolution import problems
from fuss_spec.evolution.configuration import Configuration
from fuss_spec.evolution.results import Result
from fuss_spec.evolution.standard import DELETIONS
from fuss_spec.evolution.trials import run_trials, trial_seeds
from fuss_spec.evolution.tsp import REVERSALS, Salesman
from fuss_spec.model.numbers import exact_epsilon, require_at_most
from fuss_spec.model.pairs import SCHEMES
from fuss_spec.model.standard import STANDARD_SCHEMES
from fuss_spec.model.standard_settings import exact_between

# The values of the command's options, and what its report says about the problem.
Options: TypeAlias = dict[str, Any]
Settings: TypeAlias = dict[str, Any]

SELECTIONS = ["fuss", "random", *STANDARD_SCHEMES]
FUSS_OPTIONS = ["eps", "pair", "literal"]
# A TSP run always uses its whole budget, and a city in a tour takes two bytes.
MAX_STORED_CITIES = 2_000_000_000


def shared_options(budget: int) -> Decorator:
    """Return the options of every problem."""
    return together(
        click.option("--selection", type=click.Choice(SELECTIONS), default="fuss"),
        click.option("--trials", metavar="N", default=20, help="Independent runs."),
        click.option("--budget", type=click.IntRange(1), default=budget, help="Steps for a run."),
        click.option("--limit", type=int, help="The most individuals to keep. Default: all."),
        click.option("--eps", metavar="E", help="For fuss. Default: 1 for deceptive, else auto."),
        click.option("--literal", is_flag=True, help="For fuss: select by the exact model."),
        scheme_options(minimize=False),
        click.option(
            "--delete",
            type=click.Choice(DELETIONS),
            default="random",
            help="Who goes at --limit. Not for fuss, which thins its fullest bins.",
        ),
        seed_option,
        workers_option,
        json_option,
    )


delta_option = click.option(
    "--delta", required=True, metavar="WIDTH", help="Of a feature, as in 0.05 or 1/20."
)
crossover_option = click.option(
    "--crossover", metavar="C", default="0", help="The probability that a step is a crossover."
)
pair_option = click.option(
    "--pair", type=click.Choice(SCHEMES), default="independent", help="For fuss: how parents pair."
)


@click.group("run", context_settings={"show_default": True})
def command() -> None:
    """Run the steady-state evolutionary algorithm on one of the paper's problems."""


@command.command()
@click.option("--dim", metavar="D", default=2, help="The number of features.")
@delta_option
@crossover_option
@pair_option
@shared_options(budget=1_000_000)
def deceptive(dim: int, delta: str, **options: Any) -> None:
    """Time the search for D features that each do harm alone."""
    problem = problems.deceptive(float(exact_between(delta, "delta", 0, 1)), dim)
    run(problem, {"problem": "deceptive", "dim": dim, "delta": problem.delta}, options)


@command.command()
@delta_option
@crossover_option
@pair_option
@shared_options(budget=1_000_000)
def continuous(delta: str, **options: Any) -> None:
    """Time the search for the peak of the smooth 2D example."""
    problem = problems.Continuous(float(exact_between(delta, "delta", 0, 1)))
    run(problem, {"problem": "continuous", "delta": problem.delta}, options)


@command.command()
@click.option("--cities", default=100, help="Each trial draws its own distances.")
@click.option("--mutation", type=click.Choice(list(REVERSALS)), default="both")
@shared_options(budget=20_000)
def tsp(cities: int, mutation: str, **options: Any) -> None:
    """Find short tours through cities with random distances."""
    problem = Salesman(cities, mutation)
    kept = options["budget"]
    if options["limit"]:
        kept = min(kept, options["limit"])
    require_at_most(kept * cities, MAX_STORED_CITIES, "cities in the tours kept (see --limit)")
    run(problem, {"problem": "tsp", "cities": cities, "mutation": mutation}, options)


def run(problem: problems.Problem[Any], settings: Settings, options: Options) -> None:
    """Run the trials that the options ask for, and print how they went."""
    configuration = configure(problem, options)
    refuse_idle_options(configuration, options["selection"])
    trials = options["trials"]
    seed = options["seed"]
    note_idle_options(configuration, trials, options["workers"])
    with progress_bar("Running") as show:
        if trials == 1:
            results = [run_here(configuration, seed, show)]
        else:
            with working(options["workers"], trials) as pool:
                results = run_trials(configuration, trials, seed=seed, executor=pool, progress=show)
    if configuration.selection == "fuss":
        settings["eps"] = str(problem.eps if options["eps"] is None else options["eps"])
    if configuration.crossover:
        settings["crossover"] = configuration.crossover
    print_runs(configuration, settings | {"seed": seed}, results, options["as_json"])


def configure(problem: problems.Problem[Any], options: Options) -> Configuration:
    """Return the configuration that the options describe."""
    configuration = Configuration(
        problem,
        chosen_scheme(options["selection"], options) or options["selection"],
        options["budget"],
        crossover=float(exact_between(options.get("crossover", 0), "crossover", 0, 1)),
        pairs=options.get("pair", "independent"),
        limit=options["limit"],
        literal=options["literal"],
        deletion=options["delete"],
    )
    if options["eps"] is None:
        return configuration
    return replace(configuration, eps=exact_epsilon(options["eps"]))


def refuse_idle_options(configuration: Configuration, selection: str) -> None:
    """Refuse an option that would change nothing, where the results would then mislead."""
    for name in FUSS_OPTIONS:
        if selection != "fuss" and is_given(name):
            raise click.UsageError(f"--{name} needs --selection fuss")
    if configuration.pairs != "independent" and not configuration.crossover:
        raise click.UsageError("--pair needs --crossover above 0")
    if is_given("delete"):
        if selection == "fuss":
            raise click.UsageError("--delete is not for fuss, which has a rule of its own")
        if configuration.limit is None:
            raise click.UsageError("--delete needs --limit")


def note_idle_options(configuration: Configuration, trials: int, workers: int | None) -> None:
    """Print a note on each option that changes nothing, but cannot mislead."""
    if is_given("pair") and not configuration.crossover:
        tell("note: --pair has no effect without --crossover")
    if is_given("mutation") and configuration.selection == "random":
        tell("note: --mutation has no effect on random search")
    if workers and workers > trials > 0:
        tell("note: --workers above --trials has no effect")


def run_here(
    configuration: Configuration, seed: int, show: Callable[[float], None]
) -> Result[None]:
    """Return the result of a single trial, which needs no pool. Show how much budget is gone."""

    def observe(step: int, _: Collection[object]) -> None:
        if step % 1000 == 0:
            show(step / configuration.budget)

    return configuration(trial_seeds(1, seed)[0], observe)
