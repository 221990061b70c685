"""Times seispy's section of the RFs that ImageBenchmark.cs wrote, and prints its times and amplitudes as JSON."""

import json
import logging
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from obspy.io.sac import SACTrace
from seispy.ccppara import CCPPara
from seispy.ccpprofile import CCPProfile
from seispy.rf2depth_makedata import RFDepth
from seispy.rfcorrect import RFStation


def seconds(work: Callable[[], Any]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def write_station(station: dict[str, Any], folder: Path) -> None:
    """In seispy's own layout: a SAC file for each RF, and a list of them."""
    folder.mkdir(parents=True)
    rows = []
    for day, rf in enumerate(station["rfs"], start=1):
        name = f"2020.{day:03}.00.00.00"
        trace = SACTrace(data=np.array(rf["samples"], "f4"), b=rf["start_s"], delta=rf["interval_s"])
        trace.stla, trace.stlo, trace.stel = station["latitude"], station["longitude"], 0
        trace.write(str(folder / f"{name}_P_R.sac"))
        rows.append(f"{name} P 0 0 10 60 {rf['back_azimuth_deg']} {rf['slowness_s_per_km']} 6 2.5\n")
    (folder / f"{folder.name}finallist.dat").write_text("".join(rows))


def parameters(job: dict[str, Any], folder: Path) -> CCPPara:
    para = CCPPara()
    para.rfpath, para.stalist = str(folder), str(folder / "stations.txt")
    para.depthdat = str(folder / "depths.npy")
    para.line = np.array(job["line"])
    para.shape, para.width = "rect", job["half_width_km"]
    para.slide_val, para.bin_radius = job["spacing_km"], job["radius_km"]
    para.depth_axis = para.stack_range = np.arange(job["max_depth_km"] + 1.0)
    para.boot_samples = job["resamples"] or None
    return para


def main() -> None:
    logging.disable(logging.CRITICAL)
    job = json.loads(Path(sys.argv[1]).read_text())
    folder = Path(sys.argv[2])
    places = {f"S{number:03}": station for number, station in enumerate(job["stations"])}
    for name, station in places.items():
        write_station(station, folder / name)
    listed = [f"{name} {station['latitude']} {station['longitude']} 0\n" for name, station in places.items()]
    (folder / "stations.txt").write_text("".join(listed))
    para = parameters(job, folder)

    # seispy reads its files as it converts. Moho's time has no reading, so that is taken off.
    RFDepth(para).makedata()
    reading_s = seconds(lambda: [RFStation(str(folder / name), only_r=True) for name in places])
    conversion_s = seconds(lambda: RFDepth(para).makedata()) - reading_s

    section = CCPProfile()
    section.cpara, section.stack_mul = para, 1
    section.initial_profile()
    stacking_s = seconds(section.stack)
    amplitudes = [[None if np.isnan(value) else value for value in each["mu"]] for each in section.stack_data]
    print(json.dumps({"conversion_s": conversion_s, "stacking_s": stacking_s, "amplitudes": amplitudes}))


if __name__ == "__main__":
    main()
