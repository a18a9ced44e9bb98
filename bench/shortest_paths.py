"""shortest_paths.py EDGES SITES

Prints the seconds that SciPy takes for the shortest paths from all the sites of
the made-up city. It times ten of them and scales that up; reading is not timed.
"""

import sys
import time

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

TIMED = 10


def numbers(path: str, columns: list[int]) -> np.ndarray:
    """Read columns of a table whose nodes are called n0, n1 and so on."""
    with open(path) as file:
        lines = (line.replace("n", "") for line in file)
        return np.loadtxt(lines, delimiter=",", skiprows=1, usecols=columns, dtype=np.int64).T


start, end, length = numbers(sys.argv[1], [0, 1, 2])
sites = numbers(sys.argv[2], [1])
nodes = max(start.max(), end.max()) + 1
streets = csr_matrix((length.astype(float), (start, end)), shape=(nodes, nodes))

began = time.perf_counter()
dijkstra(streets, directed=False, indices=sites[:TIMED])
print((time.perf_counter() - began) * len(sites) / TIMED)
