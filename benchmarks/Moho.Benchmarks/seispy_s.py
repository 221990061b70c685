"""Runs seispy's own pipeline for S, with Moho's default settings, on a folder of stations, and prints its time as JSON."""

import json
import logging
import sys
import time
from pathlib import Path

import pandas as pd
from seispy.rf import RF
from seispy_pipeline import catalogue


def pipeline(records: Path, events: pd.DataFrame, output: Path) -> None:
    """The steps of seispy's srf command."""
    project = RF()
    logging.disable(logging.INFO)
    output.mkdir(parents=True, exist_ok=True)
    settings = {
        "phase": "S", "comp": "LQT", "datapath": str(records), "rfpath": str(output), "suffix": "sac",
        "dateformat": "%Y%m%dT%H%M%S", "offset": 0, "tolerance": 5, "dismin": 55, "dismax": 85, "freqmin": 0.02, "freqmax": 1,
        "gauss": 1.0, "itmax": 200, "target_dt": 0.2, "time_before": 60, "time_after": 40, "criterion": None,
    }
    for name, value in settings.items():
        setattr(project.para, name, value)
    project.load_stainfo()
    project.eq_lst = events
    project.match_eq()
    project.channel_correct()
    project.detrend()
    project.filter(order=2)
    project.cal_phase()
    project.rotate(search_inc=True)
    project.trim()
    project.deconv()
    project.saverf()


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
