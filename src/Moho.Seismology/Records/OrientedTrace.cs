namespace Moho.Seismology.Records;

/// <summary>A trace with what is needed to combine it with the sensor's others.</summary>
public sealed record OrientedTrace(Trace Trace, Direction Axis, double Sensitivity = 1);
