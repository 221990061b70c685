namespace Moho.Seismology.Earth;

/// <summary>The wave whose conversions a receiver function shows.</summary>
public enum IncidentPhase
{
    /// <summary>P, which converts to S. The conversions arrive after it.</summary>
    P,

    /// <summary>S, or beyond 85° SKS, which converts to P. The conversions arrive before it.</summary>
    S,
}
