"""What `fuss run` prints."""

from dataclasses import asdict
from typing import Any

from fuss_spec.cli.printing import counted, print_json
from fuss_spec.cli.simulation import estimate_text, number_text, print_wrapped
from fuss_spec.evolution.configuration import Configuration
from fuss_spec.evolution.estimates import Times, mean
from fuss_spec.evolution.experiments import plain_data
from fuss_spec.evolution.experiments.search_times import exact_time
from fuss_spec.evolution.results import Result


def print_runs(
    configuration: Configuration,
    settings: dict[str, Any],
    results: list[Result[None]],
    as_json: bool,
) -> None:
    """Print the times or the tour lengths of some runs, and their mean."""
    data = runs_data(configuration, results)
    if as_json:
        print_json(settings | data)
        return
    details = ", ".join(f"{name} {value}" for name, value in settings.items() if name != "problem")
    print_wrapped(f"{settings['problem']} ({details}): {configuration}")
    lines = length_lines(data) if "lengths" in data else time_lines(data)
    for line in lines:
        print_wrapped(line)


def runs_data(configuration: Configuration, results: list[Result[None]]) -> dict[str, Any]:
    """Return every run's outcome. A time is None if the run ended at its budget."""
    data: dict[str, Any] = {
        "configuration": str(configuration),
        "budget": configuration.budget,
        "best_fitness": [result.fitness for result in results],
    }
    if configuration.problem.target is None:
        lengths = [1 / float(result.fitness) for result in results]
        return plain_data(data | {"lengths": lengths, "mean_length": asdict(mean(lengths))})
    times = Times([result.time for result in results], configuration.budget)
    data |= {"times": times.times, "unfinished": times.unfinished}
    data |= {"mean_time": asdict(times.mean()), "exact_mean_time": exact_time(configuration)}
    return plain_data(data)


def time_lines(data: dict[str, Any]) -> list[str]:
    """Return the lines that say how many runs found the optimum, and how soon."""
    runs = len(data["times"])
    unfinished = data["unfinished"]
    lines = [f"{runs - unfinished:,} of {counted(runs, 'run')} found the optimum"]
    if unfinished:
        lines[0] += f"; {unfinished:,} hit the budget of {counted(data['budget'], 'step')}"
    lines.append(f"mean time: {estimate_text(data['mean_time'])}{confidence_note(runs)}")
    if data["exact_mean_time"]:
        lines.append(f"exact mean time: {number_text(data['exact_mean_time'])}")
    return lines


def length_lines(data: dict[str, Any]) -> list[str]:
    """Return the lines that say how short the tours became."""
    runs = len(data["lengths"])
    return [
        f"{counted(runs, 'run')} of {counted(data['budget'], 'step')}",
        f"mean length of the shortest tour: {estimate_text(data['mean_length'])}"
        + confidence_note(runs),
    ]


def confidence_note(runs: int) -> str:
    """Return what the brackets mean. One run has no brackets."""
    return " (95% confidence)" if runs > 1 else ""
