"""Runs Moho on a folder of records, and lists the stations in doubt: run_moho.py RECORDS SURVEY"""

import json
import subprocess
import sys

import pandas as pd

records, survey = sys.argv[1:]
subprocess.run(["moho", "run", records, "-o", survey, "--quiet"], check=True, stdout=subprocess.DEVNULL)
status = json.loads(subprocess.check_output(["moho", "status", survey, "--json"]))

stations = pd.DataFrame(status["stations"]).set_index("station")
print(f"Median H: {stations.h_km.median():.1f} km")
print(stations.loc[stations.sound != True, ["kept", "h_km", "h_error_km", "flags"]])
