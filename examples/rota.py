"""A week's staff rota: cover every shift, allow rest, share the work, and grant the most wishes."""

from itertools import pairwise

import cutwise

STAFF = ["Ana", "Ben", "Chloe", "Dev"]
DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
SHIFTS = ["early", "late"]
DAYS_OFF = {
    ("Ana", "Sat"): 5,
    ("Ben", "Sat"): 3,
    ("Chloe", "Sat"): 2,
    ("Dev", "Mon"): 1,
}  # how much each matters

model = cutwise.Model()
works = {(p, d, s): model.bool(f"{p}_{d}_{s}") for p in STAFF for d in DAYS for s in SHIFTS}
for day in DAYS:
    model.add(sum(works[person, day, shift] for person in STAFF) == 1 for shift in SHIFTS)
for person in STAFF:
    model.add(works[person, day, "early"] + works[person, day, "late"] <= 1 for day in DAYS)
    for day, tomorrow in pairwise(DAYS):
        model.add(~works[person, tomorrow, "early"], only_if=works[person, day, "late"])
    load = sum(works[person, day, shift] for day in DAYS for shift in SHIFTS)
    model.add([load >= 3, load <= 4])
for (person, day), weight in DAYS_OFF.items():
    model.add(sum(works[person, day, shift] for shift in SHIFTS) == 0, weight=weight)

result = model.solve(time_limit=10)
for day in DAYS:
    print(day, *(f"{s}: {p:6}" for s in SHIFTS for p in STAFF if result[works[p, day, s]]))
print("weight of the wishes refused:", result.objective)
