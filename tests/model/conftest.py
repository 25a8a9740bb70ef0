from hypothesis import Phase, settings

# Mutation testing asks only whether a test fails, and shrinking would take most of its time.
settings.register_profile(
    "no-shrinking", settings.get_profile("seeded"), phases=[Phase.explicit, Phase.generate]
)
