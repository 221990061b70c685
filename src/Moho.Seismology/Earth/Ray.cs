namespace Moho.Seismology.Earth;

/// <summary>How the incident wave, P or S, reaches a station.</summary>
public readonly record struct Ray(double DistanceDeg, double BackAzimuthDeg, Slowness Slowness);
