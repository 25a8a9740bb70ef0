"""The exact model's answers, for programs in other languages. No check uses this package.

`server` is `fuss serve`: requests of the protocol go in, and the model's replies come out.

`vectors` is `fuss vectors`. It takes the inputs that `cases` lists, has `vector_answers`
compute the answer to each, and returns the text of the JSON files.

Both write their numbers through `notation`.
"""
