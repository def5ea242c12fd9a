import doctest
from importlib import import_module

import pytest

import cutwise

MODULES = ["model", "solver", "calls", "result", "language.functions", "language.expressions"]


@pytest.mark.parametrize("name", MODULES)
def test_the_docstring_examples(name):
    outcome = doctest.testmod(import_module(f"cutwise._api.{name}"), extraglobs={"cutwise": cutwise})
    assert outcome.attempted and not outcome.failed
