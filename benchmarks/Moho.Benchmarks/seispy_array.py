"""Runs seispy's own pipeline on every station of an array of real SAC records, and prints its time as JSON."""

import json
import sys
import time
from pathlib import Path

from obspy.io.sac import SACTrace
from seispy_pipeline import LEAST_INTERVAL_S, catalogue, pipeline

NEAREST_DEG, FARTHEST_DEG = 30, 90


def arrange(station: Path, folder: Path) -> float:
    """Links the records that Moho's defaults would take under the names that seispy needs. Returns the interval of its RFs."""
    folder.mkdir(parents=True)
    interval_s = LEAST_INTERVAL_S
    for path in station.iterdir():
        header = SACTrace.read(str(path), headonly=True)
        if NEAREST_DEG <= header.gcarc <= FARTHEST_DEG:
            name = f"{header.reftime.strftime('%Y%m%dT%H%M%S')}.BH{header.kcmpnm[-1]}.sac"
            (folder / name).symlink_to(path.resolve())
            interval_s = max(interval_s, round(header.delta, 4))
    return interval_s


def main(records: Path, output: Path) -> None:
    stations = sorted(path for path in records.iterdir() if path.is_dir())
    folders = [output / "records" / station.name for station in stations]
    intervals_s = [arrange(station, folder) for station, folder in zip(stations, folders)]
    events = [catalogue(folder) for folder in folders]

    # Imports and compilation are paid once for a whole survey, so they are left out.
    pipeline(folders[0], events[0][:2], output / "warm-up", intervals_s[0])
    start = time.process_time()
    for folder, its_events, interval_s in zip(folders, events, intervals_s):
        pipeline(folder, its_events, output / "rfs" / folder.name, interval_s)
    seconds = time.process_time() - start
    json.dump({"seconds": seconds, "rf_count": len(list(output.glob("rfs/*/*_R.sac")))}, sys.stdout)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
