"""What a case has done: the story to tell if it fails, and the statistics that it made non-zero."""

import cutwise


class Record:
    def __init__(self, say=None):
        self.say = say or (lambda line: None)
        self.reached = {}

    def reach(self, name):
        self.reached[name] = True

    def count(self, result):
        self.say(f"  -> {result}")
        for name, value in result.statistics.items():
            self.reached[name] = self.reached.get(name, False) or bool(value)
        return result


class RecordedSolver(cutwise.Solver):
    def __init__(self, model, record, options):
        super().__init__(model, **options)
        self.record = record

    def solve(self, **arguments):
        shown = {name: value for name, value in arguments.items() if not callable(value)}
        self.record.say(f"solve {shown}")
        return self.record.count(super().solve(**{"time_limit": 60, **arguments}))
