"""Random combinations of options, drawn from the option table."""

from cutwise._base.errors import OptionError
from cutwise._base.options.kinds import Choice, ChoiceList, Switch
from cutwise._base.options.presets import PRESETS
from cutwise._base.options.resolving import resolve
from cutwise._base.options.table import TABLE

# Small enough that restarts, deletion and overflow happen within a tiny problem's search.
NUMBERS = {
    "coefficient_bits": (1, 3, 8, 31),
    "longest_backjump": (1, 3),
    "variable_decay": (0.5, 0.99),
    "delete_interval": (1, 7, 100),
    "restart_unit": (1, 5, 30),
    "warm_up": (0, 200),
    "turn_work": (100, 3000, 100_000),
    "threads": (1, 2),
    "seed": (1, 2, 3),
}


def values_of(option):
    """Every value of a choice or switch, each step of a list alone, and a few numbers."""
    if isinstance(option.kind, Choice):
        return option.kind.names
    if isinstance(option.kind, ChoiceList):
        return [(), *((name,) for name in option.kind.item.names)]
    return (False, True) if isinstance(option.kind, Switch) else NUMBERS[option.name]


def draw_value(rng, option):
    if isinstance(option.kind, ChoiceList):
        return tuple(rng.choices(option.kind.item.names, k=rng.randrange(4)))
    return rng.choice(values_of(option))


def draw_options(rng):
    """A preset and some overrides, which the solver does not refuse."""
    while True:
        share = rng.choice([0.1, 0.5, 1])
        options = {option.name: draw_value(rng, option) for option in TABLE if rng.random() < share}
        options["preset"] = rng.choice(["default"] * 4 + list(PRESETS))
        options["threads"] = 1  # so that runs repeat, and can write proofs
        try:
            resolve(**options)
        except OptionError:
            continue
        return options
