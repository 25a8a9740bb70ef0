"""The plan: which cases a check asks, and in what order.

A task and the number of a round go in, and batches of cases come out (`rounds.plan_round`). The
plan is pure. It asks the candidate nothing and reads no clock, so the task decides every case.

A round takes its cases from these sources:

- `fixed_cases` has the small populations on which a check keeps its promise about the tolerance.
- `traps` has fixed inputs that chance would miss.
- `scripts` is the random search. It takes a population from `populations`, which composes it of
  `value_kinds` and `accidents`, and then changes it by `edits`.
- `sweep` and `sweep_living` walk each dimension of the input past its likely thresholds. `ladders`
  says where they stop, and `plain` gives their populations.

All of them use `fitting` to turn plain values into a call that suits the task, and `living` to
reach a population by births and deaths.
"""
