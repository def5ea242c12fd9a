"""Solves a knapsack with the Cutwise of this environment, from Python and from the command line."""

import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import cutwise

Items = list[tuple[int, int]]  # weights and values


def best_value(items: Items, room: int) -> int:
    best = [0] * (room + 1)
    for weight, value in items:
        for left in range(room, weight - 1, -1):
            best[left] = max(best[left], best[left - weight] + value)
    return best[room]


def knapsack(items: Items, room: int) -> cutwise.Model:
    model = cutwise.Model()
    taken = list(zip(items, model.bools("take", len(items)), strict=True))
    model.add(sum(weight * x for (weight, _), x in taken) <= room)
    model.minimize(sum(-value * x for (_, value), x in taken))
    return model


def main() -> None:
    assert Path(cutwise.__file__).is_relative_to(sys.prefix), f"imported {cutwise.__file__}"
    rng = random.Random(0)
    items = [(weight, weight + rng.randint(1, 30)) for weight in rng.choices(range(20, 100), k=40)]
    room = sum(weight for weight, _ in items) // 2
    model, optimum = knapsack(items, room), -best_value(items, room)

    # With no warm-up and short turns, the LP has its say even on so small a problem.
    result = model.solve(warm_up=0, turn_work=1000, time_limit=60)
    assert (result.status, result.objective) == (cutwise.Status.OPTIMAL, optimum), result
    assert result.statistics["lp_solves"], "the LP did not run"

    with tempfile.TemporaryDirectory() as folder:
        model.write(path := Path(folder, "knapsack.opb"))
        flags = ["--warm-up", "0", "--turn-work", "1000", "--time-limit", "60", "--json"]
        command = [str(Path(sys.executable).with_name("cutwise")), "solve", str(path), *flags]
        answer = json.loads(subprocess.check_output(command))
    assert (answer["status"], answer["objective"]) == ("optimal", optimum), answer
    assert answer["statistics"]["lp_solves"], "the LP did not run"


if __name__ == "__main__":
    main()
