"""Draws the section in depth, with the picked Moho: depth_section.py SURVEY FIGURE"""

import sys

import pandas as pd
import pygmt

survey, figure_path = sys.argv[1:]
cells = pd.read_csv(f"{survey}/image/section.csv", index_col=["depth_km", "distance_km"])
amplitude = cells.amplitude.to_xarray()
moho = pd.read_csv(f"{survey}/image/moho.csv")

# Direct P fills the top of the section, so the colours are scaled to what lies below it.
limit = float(abs(amplitude.sel(depth_km=slice(20, None))).quantile(0.99))
figure = pygmt.Figure()
pygmt.makecpt(cmap="vik", series=[-limit, limit], background=True)
figure.grdimage(amplitude, projection="X18c/-7c", cmap=True, frame=["WSne", "x+lDistance (km)", "y+lDepth (km)"])
figure.plot(x=moho.distance_km, y=moho.depth_km, style="c0.08c", fill="black")
figure.colorbar(position="JMR", frame="x+lAmplitude")
figure.savefig(figure_path)
