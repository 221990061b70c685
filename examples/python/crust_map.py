"""Draws each station's H on a map: crust_map.py SURVEY FIGURE"""

import sys

import pandas as pd
import pygmt

survey, figure_path = sys.argv[1:]
best = pd.read_csv(f"{survey}/crust.csv").query("method == 'best'").dropna(subset="latitude")
region = [best.longitude.min() - 0.5, best.longitude.max() + 0.5, best.latitude.min() - 0.5, best.latitude.max() + 0.5]

figure = pygmt.Figure()
figure.basemap(region=region, projection="M12c", frame=True)
pygmt.makecpt(cmap="viridis", series=[best.h_km.min() - 1, best.h_km.max() + 1])
figure.plot(x=best.longitude, y=best.latitude, fill=best.h_km, cmap=True, style="c0.3c", pen="0.3p")
figure.colorbar(frame="x+lCrustal thickness H (km)")
figure.savefig(figure_path)
