"""A Sudoku: print every solution, which shows that there is only one."""

from itertools import product

import cutwise

PUZZLE = "53..7.... 6..195... .98....6. 8...6...3 4..8.3..1 7...2...6 .6....28. ...419..5 ....8..79"
NINE = range(9)

model = cutwise.Model()
holds = model.bools("holds", (9, 9, 9))  # row, column, digit
for i, j in product(NINE, NINE):
    model.add(sum(holds[i][j]) == 1)
    model.add(sum(holds[i][column][j] for column in NINE) == 1)
    model.add(sum(holds[row][i][j] for row in NINE) == 1)
    model.add(sum(holds[i // 3 * 3 + k // 3][i % 3 * 3 + k % 3][j] for k in NINE) == 1)
    if (clue := PUZZLE.split()[i][j]) != ".":
        model.add(holds[i][j][int(clue) - 1])

solutions = cutwise.Solver(model).solutions(time_limit=10)
for result in solutions:
    for cells in result[holds]:
        print(*(cell.index(1) + 1 for cell in cells))
print("no other solution" if solutions.complete else "out of time")
