using Moho.Seismology.Earth;
using Moho.Seismology.Synthetics;

namespace Moho.Experiments.Sets;

/// <summary>A record with little or no noise, real or simulated, whose RF is the twin of its spoiled copies'.</summary>
internal sealed record ClearRecord(string Station, string Event, double? Magnitude, Ray Ray, GroundMotion Motion);
