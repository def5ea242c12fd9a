"""Raising the lower bound with cores, as in Devriendt, Gocht, Demirović, Nordström and Stuckey,
"Cutting to the Core of Pseudo-Boolean Optimization".

Assume that no literal of the objective is paid for. A core says that at least k of some must be;
that moves k times their least weight into the floor. Heavy literals are assumed first, and the
counting variables of a batch of cores are added only once the rest can be satisfied.
"""

from __future__ import annotations

from cutwise._base.problem import FlatRow
from cutwise._base.verdict import Verdict
from cutwise._drivers.reformulation import Reformulation
from cutwise._drivers.run import Run
from cutwise._drivers.seat import Seat
from cutwise._drivers.worker import Worker
from cutwise._engine.steering import Steering

# Cores that cutting planes make short come early. For the others, clauses are several times quicker to learn
# and to propagate. So of every four phases, only the first is for cutting planes.
PHASE_TURNS = 5


class CoreGuided(Worker):
    counter = "core_guided_work"

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.search: CoreSearch | None = None
        self.spent = 0  # work
        self.spent_at_rise = 0  # of its floor, the last time

    def step(self, end: int) -> None:
        run, start = self.run, self.run.counts.work
        self.search = search = self.search or CoreSearch(run)
        if run.options["alternate_analysis"]:
            search.engine.learn_clauses(self.spent // (PHASE_TURNS * run.options["turn_work"]) % 4 > 0)
        before = search.objective.floor
        search.step(end)
        self.spent += run.counts.work - start
        floor = run.findings.core_floor = search.objective.floor
        if floor > before:
            self.spent_at_rise = self.spent
        self.share = self._worth(floor)

    def _worth(self, floor: int) -> float:
        goal = self.run.goal
        if floor < goal.floor:  # behind the LP, it will hardly catch up
            return max(0.1, 0.85 * min(self.share, 1))
        still_rises = self.spent < 5 * self.spent_at_rise  # a core may take several times the last one's work
        return 3.0 if still_rises and goal.is_near(floor) else 1.0


class CoreSearch:
    def __init__(self, run: Run) -> None:
        self.run = run
        self.engine = run.spawn(restart="lbd-f")
        self.seat = Seat(run, self.engine, follows_best=False)
        self.steering = Steering(self.engine)
        self.objective = Reformulation(run, self.engine)
        self.threshold = max(self.objective.weights.values()) + 1
        self.assumed: set[int] = set()
        self.hardened = (run.goal.total, 0)
        self.limit = run.goal.limit
        self.breaks_symmetries = False
        self._lower_threshold()
        self._assume()

    def step(self, end: int) -> None:
        run = self.run
        self.seat.take_units()
        if run.symmetries and not self.breaks_symmetries:
            self.breaks_symmetries = True
            run.symmetries.break_in(self.engine)
        if self.limit != run.goal.limit:
            self._assume()
        while run.goes_on(end):
            verdict = self.seat.search(end - run.counts.work)
            if verdict is Verdict.ASSUMPTION_FAILED:
                self._use_core(*self.steering.core())
            elif verdict is Verdict.SATISFIED and not run.is_settled:
                if not self.objective.pending:
                    self._lower_threshold()
                self._assume()
        self.objective.publish()
        if not self.breaks_symmetries:
            self.seat.share_units()

    def _lower_threshold(self) -> None:
        lighter = [weight for weight in self.objective.weights.values() if weight < self.threshold]
        self.threshold = max(lighter, default=1) // 2 + 1

    def _assume(self) -> None:
        run, objective = self.run, self.objective
        self.engine.assume(())
        objective.count_pending()
        truths = self.steering.truths()
        for literal in [literal for literal in objective.weights if truths[literal] == 2]:
            objective.take_core([literal], 1, self.steering.unit_id(literal))
        objective.count_pending()
        objective.publish()
        self.limit = run.goal.limit
        # While the gap is wide, the bound would only bring long conflicts in place of short cores.
        gap = self.limit - objective.floor
        weights = sorted(objective.weights.values()) or [0]
        bites = gap < max(weights[-1], 20 * weights[len(weights) // 2]) and self.limit < run.goal.total
        if bites and not run.is_settled and self.hardened != (self.limit, objective.floor):
            self._harden()
        heavy = [literal for literal, weight in objective.weights.items() if weight >= self.threshold]
        heavy.sort(key=objective.weights.__getitem__, reverse=True)
        self.assumed = set(heavy)
        self.engine.assume([literal ^ 1 for literal in heavy])
        run.counts.work += 60 * len(objective.weights)

    def _harden(self) -> None:
        """Bound the rewritten objective, which fixes each literal that weighs more than the gap."""
        run, objective = self.run, self.objective
        self.hardened = (run.goal.limit, objective.floor)
        savings = [(weight, literal ^ 1) for literal, weight in objective.weights.items()]
        degree = sum(objective.weights.values()) - (run.goal.limit - objective.floor)
        row_id = run.limit_id()
        if run.certificate and objective.floor:
            row_id = run.certificate.derive(f"pol {row_id} {objective.prove()} +")
        self.engine.tighten_bound(FlatRow(savings, degree), row_id)

    def _use_core(self, terms: list[tuple[int, int]], degree: int, row_id: int) -> None:
        """Weaken the core to a cardinality row over assumed literals, as short as keeps its count."""
        run = self.run
        run.counts.cores += 1
        run.counts.work += 2000 + 100 * len(terms)
        kept = sorted([term for term in terms if term[1] in self.assumed], reverse=True)
        degree -= sum([coefficient for coefficient, literal in terms if literal not in self.assumed])
        count = reached = 0
        while reached < degree and count < len(kept):
            reached += kept[count][0]
            count += 1
        if reached < degree:
            self.engine.add_row(
                terms, degree + sum([c for c, lit in terms if lit not in self.assumed]), row_id
            )
            return
        divisor = kept[count - 1][0]
        while degree - kept[-1][0] > reached - divisor:
            degree -= kept.pop()[0]
        literals = [literal for _, literal in kept]
        if run.certificate:
            spell, members = run.certificate.spell, set(literals)
            steps = [f"{spell(literal & ~1)} w" for _, literal in terms if literal not in members]
            steps += [f"{spell(literal ^ 1)} {c - divisor} * +" for c, literal in kept if c > divisor]
            row_id = run.certificate.derive(f"pol {row_id} {' '.join(steps)} {divisor} d")
        self.objective.take_core(literals, count, row_id)
        spent = [literal for literal in literals if self.objective.weights.get(literal, 0) < self.threshold]
        self.assumed.difference_update(spent)
        self.steering.retract(spent)
        if self.objective.floor > run.goal.limit:
            self.objective.publish()
