"""A user's module that is imported under a guard, so that workers are spared it."""

print("plots imported")
