"""Times seispy's joint method on a station's folder, and prints its result as JSON."""

import json
import sys
import time

from seispy.rfcorrect import RFStation


def main() -> None:
    station = RFStation(sys.argv[1])
    start = time.process_time()
    axes, splits = station.jointani(2, 7)
    seconds = time.process_time() - start
    print(json.dumps({"fast_axis_deg": float(axes[0]) % 180, "split_s": float(splits[0]), "seconds": seconds}))


if __name__ == "__main__":
    main()
