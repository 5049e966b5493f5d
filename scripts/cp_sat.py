"""The CP-SAT peer of scripts/bench: counts each record's solutions up to two, with one worker.

Usage: cp_sat.py RECORDS.jsonl SECONDS. It prints the CPU seconds used, and how many puzzles were
not decided within SECONDS each. It takes one grid; overlapping layouts are refused.
"""

import json
import math
import sys
import time

from ortools.sat.python import cp_model


class StopAtTwo(cp_model.CpSolverSolutionCallback):
    found = 0

    def on_solution_callback(self):
        self.found += 1
        if self.found == 2:
            self.stop_search()


def is_decided(record, seconds):
    if "layout" in record:
        sys.exit("overlapping grids are not modelled")
    size = record["size"]
    tall = record.get("box", [max(rows for rows in range(1, math.isqrt(size) + 1) if size % rows == 0)])[0]
    model = cp_model.CpModel()
    cells = [model.new_int_var(1, size, "") for _ in range(size * size)]
    houses = {}
    for index, cell in enumerate(cells):
        row, column = divmod(index, size)
        names = [("row", row), ("column", column), ("box", row // tall, column // (size // tall))]
        if record.get("diagonals"):
            names += [name for name, on in [("falling", row == column), ("rising", row + column == size - 1)] if on]
        for name in names:
            houses.setdefault(name, []).append(cell)
    for house in houses.values():
        model.add_all_different(house)
    for cell, symbol in zip(cells, record.get("givens", "")):
        if symbol != ".":
            model.add(cell == int(symbol, 36))
    for cage in record.get("cages", []):
        members = [cells[index] for index in cage["cells"]]
        model.add_all_different(members)
        if "sum" in cage:
            model.add(sum(members) == cage["sum"])

    solver, counter = cp_model.CpSolver(), StopAtTwo()
    solver.parameters.num_workers = 1
    solver.parameters.enumerate_all_solutions = True
    solver.parameters.max_time_in_seconds = seconds
    return solver.solve(model, counter) in (cp_model.OPTIMAL, cp_model.INFEASIBLE) or counter.found == 2


started = time.process_time()
with open(sys.argv[1]) as lines:
    undecided = sum(not is_decided(json.loads(line), float(sys.argv[2])) for line in lines)
print(time.process_time() - started, undecided)
