"""optimum.py PEOPLE SITES

Finds the least weighted sum of the distances to each person's farthest facility
with SciPy's MILP, and prints the seconds that the solver took, and that sum.
"""

import csv
import math
import sys
import time

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import lil_matrix


def read(path: str) -> list[dict[str, str]]:
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def distance(a: dict[str, str], b: dict[str, str]) -> float:
    return round(math.hypot(int(a["x"]) - int(b["x"]), int(a["y"]) - int(b["y"])), 3)


people, sites = read(sys.argv[1]), read(sys.argv[2])
needs = [person["needs"].split(";") for person in people]
facilities = sorted({name for names in needs for name in names})

# The variables are a 0 or 1 for each facility and site, then each person's cost.
choices = len(facilities) * len(sites)
columns = {name: np.arange(len(sites)) + f * len(sites) for f, name in enumerate(facilities)}

# Each row has its columns, their coefficients, and its two bounds.
rows: list[tuple[ArrayLike, ArrayLike, float, float]] = []
for name in facilities:  # has one site
    rows.append((columns[name], 1, 1, 1))
for s in range(len(sites)):  # holds at most one facility
    rows.append((np.arange(s, choices, len(sites)), 1, 0, 1))
for i, person in enumerate(people):  # pays at least the way to each of her needs
    ways = [distance(person, site) for site in sites]
    for name in needs[i]:
        rows.append(([*columns[name], choices + i], [*ways, -1], -np.inf, 0))

matrix = lil_matrix((len(rows), choices + len(people)))
for r, (where, coefficients, _, _) in enumerate(rows):
    matrix[r, where] = coefficients
constraints = LinearConstraint(matrix.tocsr(), [row[2] for row in rows], [row[3] for row in rows])

start = time.perf_counter()
result = milp(
    [0] * choices + [int(person["weight"]) for person in people],
    constraints=constraints,
    integrality=[1] * choices + [0] * len(people),
    bounds=Bounds(0, [1] * choices + [np.inf] * len(people)),
    options={"mip_rel_gap": 0},
)
print(time.perf_counter() - start, result.fun)
