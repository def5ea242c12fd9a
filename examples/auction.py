"""An auction of bundles: find the winners, and charge each what its presence costs the others."""

import cutwise

BIDS = {
    "Ana": ({"north", "east"}, 70),
    "Ben": ({"south", "west"}, 60),
    "Chloe": ({"north", "east", "south", "west"}, 110),
    "Dev": ({"north"}, 30),
    "Eli": ({"east", "south"}, 65),
}

model = cutwise.Model()
wins = {bidder: model.bool(bidder) for bidder in BIDS}
for lot in ("north", "east", "south", "west"):
    model.add(sum(wins[bidder] for bidder, (lots, _) in BIDS.items() if lot in lots) <= 1)
total = sum(price * wins[bidder] for bidder, (_, price) in BIDS.items())
model.maximize(total)

solver = cutwise.Solver(model)
best = solver.solve(time_limit=10)
for bidder, (_, price) in BIDS.items():
    if best[wins[bidder]]:
        without = solver.solve(assumptions=[~wins[bidder]], time_limit=10)
        print(f"{bidder} bids {price} and pays {without[total] - (best[total] - price)}")
