"""Sort the failures of a run into findings, and name a fault where one explains the evidence."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations

from fuss_spec.oracle.cases import Case, fits_a_table, is_fair
from fuss_spec.oracle.faulty_laws import Mechanisms, fault_of, faulty_law, mechanisms_of
from fuss_spec.oracle.laws import Floats, expected_law
from fuss_spec.oracle.observing import Kind, Observation, mismatch
from fuss_spec.oracle.task import Task

# An explanation is dropped on weaker evidence than a candidate is failed on.
EXPLANATION_RISK = 1e-5
MAX_EXPLAINED_SIZE = 64
# The part of all cases that it must predict: among few, some wrong explanation always fits.
MIN_SUPPORT = 1 / 6
UNANSWERED = ("no-reply", "died", "crash", "malformed")


@dataclass(frozen=True)
class Finding:
    """Failures that have one cause, as far as can be told."""

    failures: list[Observation]
    faults: list[str] = field(default_factory=list)
    mechanisms: Mechanisms = field(default_factory=dict)


def kind_of(observation: Observation) -> Kind | None:
    """The kind of its problem, if it has one."""
    return observation.problem.kind if observation.problem else None


def diagnose(observations: Sequence[Observation], task: Task) -> list[Finding]:
    """One finding for each cause."""
    failures = [o for o in observations if o.problem]
    valid = [o for o in observations if o.case.group != "bad input"]
    unanswered = [o for o in valid if kind_of(o) in UNANSWERED]
    if 2 * len(unanswered) > len(valid):
        # What little it did answer is likely spoiled by the same cause.
        return [unanswered_finding(unanswered, valid)]
    findings = []
    if wrong := best_explanation(valid, task):
        explained = [
            o
            for o in valid
            if kind_of(o) == "distribution"
            or (kind_of(o) in UNANSWERED and prediction(o, wrong, task) is None)
        ]
        findings.append(Finding(explained, list(map(fault_of, wrong.values())), wrong))
        failures = [o for o in failures if o not in explained]
    special = special_inputs(task)
    ordinary = [o for o in valid if not any(applies(o.case) for applies in special.values())]
    elsewhere = {"seed", "no-reply", *(kind_of(o) for o in ordinary if o in failures)}
    for fault, applies in special.items():
        suspects = [o for o in failures if o in valid and kind_of(o) not in elsewhere]
        if own := [o for o in suspects if applies(o.case)]:
            findings.append(Finding(own, [fault]))
            failures = [o for o in failures if o not in own]
    by_kind = defaultdict(list)
    for observation in failures:
        by_kind[kind_of(observation)].append(observation)
    if "dependence" in by_kind:
        by_kind["dependence"] += by_kind.pop("distribution", [])
    return findings + [plain_finding(alike, task) for alike in by_kind.values()]


def special_inputs(task: Task) -> dict[str, Callable[[Case], bool]]:
    """Faults that are known by the inputs on which alone they show."""
    top = 2.0 ** (task.precision.max_exponent - 2)
    rounds = task.strict and task.thorough
    return {
        "all-equal": lambda case: not case.span,
        "overflow": lambda case: max(map(abs, case.values)) >= top,
        "subnormals": lambda case: 0 < max(map(abs, case.values)) < 1 / top,
        "rounding": lambda case: rounds and case.group == "varied" and not is_fair(case, task),
    }


def unanswered_finding(unanswered: list[Observation], valid: list[Observation]) -> Finding:
    """The finding for a candidate that seldom gives a usable answer."""
    answered = [o for o in valid if o not in unanswered]
    within_size = [o.case.draws_per_call <= len(o.case.alive) for o in answered]
    beyond_size = [o.case.draws_per_call > len(set(o.case.values)) for o in unanswered]
    faults = shown_faults(unanswered)
    if not faults and len(answered) > 1 and all(within_size) and all(beyond_size):
        faults = ["without-replacement"]
    return Finding(unanswered, faults)


def shown_faults(failures: list[Observation]) -> list[str]:
    """The fault that most of these problems show at a glance."""
    shown = [o.problem.fault for o in failures if o.problem and o.problem.fault]
    if "seed-ignored" in shown:
        return ["seed-ignored"]  # On one level, any two calls agree about the levels.
    likeliest = max(shown, key=shown.count, default="")
    problems = [o for o in failures if kind_of(o) != "distribution"]
    # Only the cases with many calls can show that totals are too even.
    enough = 1 if likeliest == "stratified" else len(problems) / 2
    return [likeliest] if shown and shown.count(likeliest) >= enough else []


def plain_finding(failures: list[Observation], task: Task) -> Finding:
    """The finding for failures of one kind that no law explains."""
    stale = (kind_of(o) == "distribution" and fits_an_earlier_case(o, task) for o in failures)
    # A living population is built anew for each call, so a match there is chance.
    if task.form != "population" and all(stale):
        return Finding(failures, ["stale-cache"])
    faults = shown_faults(failures)
    return Finding(failures, [] if faults == ["one-based"] else faults)


def fits_an_earlier_case(observation: Observation, task: Task) -> bool:
    """Whether the answer is the right one for a population that came before."""
    size = len(observation.case.fitness)
    alike = (c for c in observation.earlier if len(c.fitness) == size and c.group != "bad input")
    laws = (expected_law(case, task.definition) for case in alike)
    return any(not mismatch(observation, law, task, EXPLANATION_RISK) for law in laws)


def prediction(observation: Observation, wrong: Mechanisms, task: Task) -> Floats | None:
    """What these mechanisms would have given, if that can be said."""
    case = observation.case
    if len(case.fitness) > MAX_EXPLAINED_SIZE or not fits_a_table(case, task.definition):
        return None
    law = faulty_law(case, task.definition, wrong, observation.earlier, observation.observed)
    return None if law is None or (task.sampled and law.min() < -1e-12) else law


def fits(observation: Observation, wrong: Mechanisms, task: Task) -> bool | None:
    """Whether the mechanisms give what was observed. None if they predict nothing."""
    law = prediction(observation, wrong, task)
    return None if law is None else not mismatch(observation, law, task, EXPLANATION_RISK)


def explanations(task: Task) -> Iterator[Mechanisms]:
    """One mechanism, then two at different stages."""
    known = [*mechanisms_of(task.definition), ("ties", "uneven-ties")]
    if task.readings != [None]:
        # These would only turn one reading of ε into the other.
        known = [way for way in known if way[1] not in ("eps-ignored", "eps-is-auto")]
    yield from ({stage: name} for stage, name in known)
    yield from (dict(two) for two in combinations(known, 2) if two[0][0] != two[1][0])


def best_explanation(observations: Sequence[Observation], task: Task) -> Mechanisms | None:
    """The first that predicts a failure, and that no case contradicts, passed or failed."""
    special = [applies for fault, applies in special_inputs(task).items() if fault != "all-equal"]
    usable = [o for o in observations if not any(applies(o.case) for applies in special)]
    failed = [o for o in usable if kind_of(o) == "distribution"]
    passed = [o for o in usable if kind_of(o) in (None, "seed")]
    if not any(o.case.span for o in failed):
        return None
    for wrong in explanations(task):
        if any(fits(o, wrong, task) is False for o in failed + passed):
            continue
        borne_out = [o for o in failed + passed if fits(o, wrong, task)]
        if set(borne_out) & set(failed) and len(borne_out) >= MIN_SUPPORT * len(observations):
            return wrong
    return None
