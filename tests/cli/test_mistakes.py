"""A command line that cannot be parsed gets one line, in the user's language."""

import pytest

MISTAKES = {
    "analyse x": ("Did you mean analyze?", "Intendevi analyze?"),
    "pendulum x --lenght 1": ("Did you mean --length?", "Intendevi --length?"),
    "--bogus": ("has no option --bogus", "non ha l'opzione --bogus"),
    "analyze": ("FILE is missing", "Manca FILE"),
    "fit x": ("--x is missing", "Manca --x"),
    "analyze x --from": ("--from needs a value", "--from richiede un valore"),
    "analyze x --keep-all=1": ("takes no value", "non accetta un valore"),
    "analyze x --digits 3": ("one of: 1, 2", "1, 2"),
    "app --port 99999": ("from 0 to 65535", "da 0 a 65535"),
    "compare x --round last": ("whole number", "numero intero"),
    "fit Raw Data.csv --x 1 --y 2": ("Data.csv. If a name", "virgolette"),
}


@pytest.mark.parametrize("arguments", MISTAKES)
def test_the_cause_is_said_in_each_language(run, arguments):
    for language, words in zip(("en", "it"), MISTAKES[arguments], strict=True):
        done = run("--lang", language, *arguments.split())
        assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)
        assert done.err.startswith("phyg: ") and words in done.err
