"""Check a few proofs alone, in one run of Coq. A whole build for each wrong model is too slow."""

import re

from proofs.coq import kernel

# The files that others name, each with what follows its module. Any other one is simply inserted.
MODULES = {"Python": "Import Python.\n", "Draws": "", "Model": ""}


def check_proofs(folder, lemmas):
    """The lemma whose proof Coq rejects, or None. Any other error is raised."""
    sources = {path.stem: path.read_text(encoding="utf-8") for path in folder.glob("*.v")}
    heading = rf"(?ms)^ *(?:Lemma|Theorem) ({'|'.join(lemmas)}) "
    scripts = sorted(name for name in sources if re.search(heading, sources[name]))
    files = dict.fromkeys(name for each in scripts for name in kernel.requirements(folder, each))
    text = "Require Import Reals List ZArith Bool Lra Lia Psatz FunctionalExtensionality.\n"
    for name in files:
        body = re.sub(r"(?m)^Require .*$", "", sources[name])
        text += f"Module {name}.\n{body}End {name}.\n{MODULES[name]}" if name in MODULES else body
    # With -vos, Coq skips the proofs that end in Qed.
    text, found = re.subn(rf"{heading}.*?Qed\.", lambda proof: f"{proof[0][:-4]}Defined.", text)
    assert found == len(lemmas)
    (folder / "Together.v").write_text(text, encoding="utf-8")
    try:
        kernel.coqc(folder, "-vos", "-w", "-all", "Together.v")
    except kernel.Rejected as error:
        line = int(re.search(r'Together\.v", line (\d+)', str(error))[1])
        for proof in re.finditer(rf"{heading}.*?(Proof.*?Defined\.)", text):
            if text.count("\n", 0, proof.start(2)) < line <= text.count("\n", 0, proof.end()) + 1:
                return proof[1]
        raise
    return None
