"""The plan: which cases a check asks, and in what order.

A task and the number of a round go in, and batches of cases come out (`rounds.plan_round`). The
plan is pure. It asks the candidate nothing and reads no clock, so the task decides every case.

A round takes its cases from these sources:

- `fixed_cases` has the small populations, on which a check rules out errors down to the tolerance.
- `traps` has the *traps*: fixed inputs, each for a known kind of bug that chance would miss.
- `scripts` is the random search. It takes a population from `populations`, which composes it of
  `value_kinds` and `accidents`, and then changes it by `edits`.
- `sweep`, with `sweep_values` and `sweep_living`, walks each dimension of the input past its likely
  thresholds. `ladders` says where it stops, and `plain` gives its populations.

`fitting` turns plain values into a call that suits the task, and `living` reaches a population by
births and deaths. When users bring their own populations, `given_rounds` and `given_calls` take the
place of all this.
"""
