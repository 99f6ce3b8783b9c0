"""Reads the large tables, which are kept outside the repository."""

import csv
import os
import sys
from pathlib import Path


def add_option(parser):
    parser.add_argument(
        "--vectors",
        type=Path,
        default=os.environ.get("RIG_REP_VECTORS") or None,
        metavar="FOLDER",
        help="where the large tables are (default: $RIG_REP_VECTORS)",
    )


def read(folder, name):
    """The rows of a tab-separated file, keyed by its header."""
    if folder is None:
        sys.exit(f"error: this part needs {name}: give its folder with --vectors or RIG_REP_VECTORS")
    try:
        with open(folder / name, newline="") as file:
            rows = list(csv.DictReader(file, delimiter="\t"))
    except OSError as error:
        sys.exit(f"error: cannot read {folder / name}: {error.strerror}")
    return rows or sys.exit(f"error: {folder / name} has no rows")
