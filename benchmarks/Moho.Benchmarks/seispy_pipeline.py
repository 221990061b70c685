"""Runs seispy's own pipeline, with Moho's default settings, on one station's folder of SAC files, and prints its time and its H as JSON."""

import json
import logging
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
from obspy.io.sac import SACTrace
from seispy.hk import ci, hkstack
from seispy.rf import RF

BEFORE_S, LEAST_INTERVAL_S = 10, 0.1


def catalogue(records: Path) -> pd.DataFrame:
    headers = [SACTrace.read(str(path), headonly=True) for path in sorted(records.glob("*BHZ.sac"))]
    return pd.DataFrame([(h.reftime + h.o, h.evla, h.evlo, h.evdp, h.mag) for h in headers], columns=["date", "evla", "evlo", "evdp", "mag"])


def compute_rfs(records: Path, events: pd.DataFrame, output: Path, settings: dict[str, object], search_incidence: bool = False) -> None:
    """The steps that seispy's prf and srf commands share."""
    project = RF()
    logging.disable(logging.INFO)
    output.mkdir(parents=True, exist_ok=True)
    files = {"datapath": str(records), "rfpath": str(output), "suffix": "sac", "dateformat": "%Y%m%dT%H%M%S", "offset": 0, "tolerance": 5}
    for name, value in (files | settings).items():
        setattr(project.para, name, value)
    project.load_stainfo()
    project.eq_lst = events
    project.match_eq()
    project.channel_correct()
    project.detrend()
    project.filter(order=2)
    project.cal_phase()
    project.rotate(search_inc=search_incidence)
    project.trim()
    project.deconv()
    project.saverf()


def pipeline(records: Path, events: pd.DataFrame, output: Path, interval_s: float = LEAST_INTERVAL_S) -> float:
    """The steps of seispy's prf and hk commands, but for the figure."""
    settings = {"freqmin": 0.05, "freqmax": 2, "gauss": 2.5, "target_dt": interval_s, "time_before": BEFORE_S, "time_after": 100}
    compute_rfs(records, events, output, settings)

    rfs = [SACTrace.read(str(path)) for path in output.glob("*_R.sac")]
    h, kappa = np.linspace(20, 70, 501), np.linspace(1.5, 2.1, 121)
    stacks = hkstack(np.array([rf.data for rf in rfs]), BEFORE_S, rfs[0].delta, np.array([rf.user0 for rf in rfs]), h, kappa, vp=6.3, weight=(0.6, 0.3, 0.1))
    return float(ci(stacks[2], h, kappa, len(rfs))[0])


def main(records: Path, output: Path) -> None:
    events = catalogue(records)
    # Imports and compilation are paid once for a whole survey, so they are left out.
    pipeline(records, events[:2], output)
    start = time.process_time()
    h_km = pipeline(records, events, output)
    json.dump({"seconds": time.process_time() - start, "h_km": h_km}, sys.stdout)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
