"""Reads an edge list with pandas: edges_pandas.py FILE ENGINE.

It prints the time to a table, the time to a sparse matrix, and a checksum. Imports are not counted.
The labels are taken to be the numbers from 1, which spares pandas the work of numbering them.
"""

import json
import sys
import time

import pandas as pd
from scipy.sparse import csr_array


def main() -> None:
    began = time.perf_counter()
    table = pd.read_csv(sys.argv[1], engine=sys.argv[2], dtype={"source": "int32", "target": "int32"})
    parsed = time.perf_counter()
    source, target, weight = (table[name].to_numpy() for name in ("source", "target", "weight"))
    matrix = csr_array((weight, (source - 1, target - 1)))
    built = time.perf_counter()
    checksum = weight @ (source + 2.0 * target)
    print(json.dumps({"table": parsed - began, "matrix": built - began, "arcs": matrix.nnz, "checksum": checksum}))


if __name__ == "__main__":
    main()
