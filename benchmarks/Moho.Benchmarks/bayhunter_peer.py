"""Times surf96 and one BayHunter chain, for InversionSpeedBenchmark. The problem comes as JSON in a file."""

import json
import sys
import time

import numpy as np
from BayHunter import SingleChain, Targets
from BayHunter.surfdisp96_ext import surfdisp96


def padded(values, length, dtype):
    array = np.zeros(length, dtype)
    array[: len(values)] = values
    return array


def curve_seconds(curve):
    keys = ("thickness_km", "vp", "vs", "density")
    layers = [padded([layer[key] for layer in curve["layers"]], 100, "f") for key in keys]
    layer_count, period_count = len(curve["layers"]), len(curve["periods_s"])
    periods, result = padded(curve["periods_s"], 60, "d"), np.zeros(60)
    wave = 1 if curve["is_love"] else 2
    calls, start = 0, time.process_time()
    while time.process_time() - start < 0.3:
        for _ in range(20):
            surfdisp96(*layers, layer_count, 0, wave, 1, curve["is_group"], period_count, periods, result)
        calls += 20
    return (time.process_time() - start) / calls


def step_seconds(problem):
    """With the priors and settings of BayHunter's tutorial."""
    dispersion = Targets.RayleighDispersionPhase(np.array(problem["periods_s"]), np.array(problem["velocities_km_s"]))
    rf = Targets.PReceiverFunction(np.array(problem["times_s"]), np.array(problem["rf"]))
    rf.moddata.plugin.set_modelparams(gauss=1.0, water=0.01, p=6.4)
    priors = dict(vpvs=(1.4, 2.1), layers=(1, 20), vs=(2, 5), z=(0, 60), mohoest=(38, 4), rfnoise_corr=0.98)
    priors.update(swdnoise_corr=0.0, rfnoise_sigma=(1e-5, 0.05), swdnoise_sigma=(1e-5, 0.05))
    steps = problem["steps"]
    settings = dict(nchains=1, iter_burnin=steps * 2 // 3, iter_main=steps // 3, acceptance=(40, 100), rcond=1e-5)
    settings.update(propdist=(0.025, 0.025, 0.015, 0.005, 0.005), thickmin=0.1)

    room = settings["iter_burnin"] + settings["iter_main"]
    widths = dict(sharedmodels=42, sharedmisfits=3, sharedlikes=1, sharednoise=4, sharedvpvs=1)
    arrays = {name: np.full(room * width, np.nan, "f") for name, width in widths.items()}
    targets = Targets.JointTarget(targets=[dispersion, rf])
    chain = SingleChain(targets, initparams=settings, modelpriors=priors, random_seed=1, **arrays)
    chain.acceptance = (40, 45)
    chain.save_finalmodels = lambda: None

    start = time.process_time()
    chain.run_chain()
    return (time.process_time() - start) / room


with open(sys.argv[1]) as file:
    problem = json.load(file)
curves = [curve_seconds(each) for each in problem["curves"]]
print(json.dumps({"curve_seconds": curves, "step_seconds": step_seconds(problem)}))
