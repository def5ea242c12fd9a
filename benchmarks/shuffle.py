"""Linear OPB and CNF with rows, terms and variables in a random order."""

import random
import re

from cutwise._formats.documents.document import Format
from cutwise._formats.reading.detection import format_by_content

TERM = re.compile(r"([+-]?\s*\d+)[\s*]*(~?)x(\d+)")


def renumbering(numbers: set[int], rng: random.Random) -> dict[int, int]:
    old = sorted(numbers)
    return dict(zip(old, rng.sample(old, len(old)), strict=True))


def shuffled_opb(text: str, rng: random.Random) -> list[str]:
    lines = text.splitlines()
    body = " ".join(line for line in lines if not line.startswith("*"))
    new = renumbering({int(number) for _, _, number in TERM.findall(body)}, rng)
    objective: list[str] = []
    rows: list[str] = []
    for statement in filter(str.strip, body.split(";")):
        terms = [f"{factor} {sign}x{new[int(number)]}" for factor, sign, number in TERM.findall(statement)]
        rng.shuffle(terms)
        rest = TERM.sub("", statement).strip()
        if rest == "min:":
            objective.append(" ".join([rest, *terms, ";"]))
        else:
            rows.append(" ".join([*terms, rest, ";"]))
    rng.shuffle(rows)
    return [line for line in lines[:1] if line.startswith("*")] + objective + rows


def shuffled_cnf(text: str, rng: random.Random) -> list[str]:
    lines = text.partition("\n%")[0].splitlines()
    literals = [int(word) for line in lines if not line.startswith(("c", "p")) for word in line.split()]
    new = renumbering({abs(literal) for literal in literals if literal}, rng)
    clauses: list[list[int]] = [[]]
    for literal in literals:
        if literal:
            clauses[-1].append(new[literal] if literal > 0 else -new[-literal])
        else:
            clauses.append([])
    rows = [" ".join(map(str, [*rng.sample(clause, len(clause)), 0])) for clause in clauses[:-1]]
    rng.shuffle(rows)
    return [line for line in lines if line.startswith("p")] + rows


def shuffled(text: str, seed: int) -> bytes:
    is_cnf = format_by_content(text[: 1 << 16].encode("latin-1")) is Format.CNF
    lines = (shuffled_cnf if is_cnf else shuffled_opb)(text, random.Random(seed))
    return "\n".join([*lines, ""]).encode("latin-1")
