"""Runs seispy's own pipeline for S, with Moho's default settings, on a folder of stations, and prints its time as JSON."""

import json
import sys
import time
from pathlib import Path

import pandas as pd
from seispy_pipeline import catalogue, compute_rfs


def pipeline(records: Path, events: pd.DataFrame, output: Path) -> None:
    """The steps of seispy's srf command."""
    settings = {
        "phase": "S", "comp": "LQT", "dismin": 55, "dismax": 85, "freqmin": 0.02, "freqmax": 1,
        "gauss": 1.0, "itmax": 200, "target_dt": 0.2, "time_before": 60, "time_after": 40, "criterion": None,
    }
    compute_rfs(records, events, output, settings, search_incidence=True)


def main(records: Path, output: Path) -> None:
    stations = sorted(path for path in records.iterdir() if path.is_dir())
    events = catalogue(stations[0])
    # Imports and compilation are paid once for a whole survey, so they are left out.
    pipeline(stations[0], events[:2], output / "warm-up")
    start = time.process_time()
    for station in stations:
        pipeline(station, events, output / "rfs" / station.name)
    seconds = time.process_time() - start
    json.dump({"seconds": seconds, "rf_count": len(list(output.glob("rfs/*/*_L.sac")))}, sys.stdout)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
