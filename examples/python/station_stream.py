"""Reads one station's kept radial RFs as an ObsPy Stream: station_stream.py SURVEY FOLDER NET.STA"""

import subprocess
import sys

import obspy

survey, folder, station = sys.argv[1:]
subprocess.run(["moho", "export", survey, "-o", folder, "--quiet"], check=True, stdout=subprocess.DEVNULL)

stream = obspy.read(f"{folder}/{station}/*.R.sac")
for trace in sorted(stream, key=lambda trace: trace.stats.sac.baz):
    time_s = trace.times() + trace.stats.sac.b  # Zero is direct P.
    after_p = time_s > 2
    peak_s = time_s[after_p][trace.data[after_p].argmax()]
    print(f"back-azimuth {trace.stats.sac.baz:3.0f}, slowness {trace.stats.sac.user0:.4f} s/km, peak at {peak_s:.1f} s")
