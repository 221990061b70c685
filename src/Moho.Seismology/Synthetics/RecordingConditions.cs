using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Seismology.Synthetics;

/// <summary>How simulated stations record: everything but the crust and the earthquakes.</summary>
internal sealed record RecordingConditions
{
    /// <summary>The crust's response to each source, and nothing else.</summary>
    public static RecordingConditions Perfect { get; } =
        new()
        {
            MedianSnr = double.PositiveInfinity,
            Scattering = 0,
            PCoda = 0,
            FaultChance = 0,
            ResidualS = 0,
        };

    public IncidentPhase Phase { get; init; } = IncidentPhase.P;

    public double SampleRateHz { get; init; } = 10;
    public double BeforeS { get; init; } = 55;
    public double AfterS { get; init; } = 115;

    /// <summary>
    /// Signal over noise on the vertical, for magnitude 6 at an average station.
    /// It grows fourfold with each unit of magnitude.
    /// </summary>
    public double MedianSnr { get; init; } = 6;

    /// <summary>The standard deviation of ln SNR from one record to the next.</summary>
    public double RecordSpread { get; init; } = 0.8;

    /// <summary>The same from one station to the next, for ln SNR and for ln <see cref="Scattering"/>.</summary>
    public double StationSpread { get; init; } = 0.6;

    /// <summary>
    /// The median amplitude, relative to direct P, of all waves scattered onto a horizontal by what the layers
    /// leave out. This noise grows with the signal, and is why no real record is fitted perfectly.
    /// </summary>
    public double Scattering { get; init; } = 0.15;

    /// <summary>
    /// The median RMS of the coda of P, which still arrives when S does, relative to S on the vertical. Real noise from
    /// before S holds its own.
    /// </summary>
    public double PCoda { get; init; } = 0.25;

    /// <summary>Null leaves the multiples as the layers make them.</summary>
    public WeakMultiples? WeakMultiples { get; init; }

    /// <summary>Null is a broadband sensor.</summary>
    public Geophone? Geophone { get; init; }

    /// <summary>The standard deviation of the wave's arrival about its predicted time.</summary>
    public double ResidualS { get; init; } = 0.7;

    /// <summary>That a record has one of <see cref="Faults"/>.</summary>
    public double FaultChance { get; init; } = 0.1;

    public IReadOnlyList<FieldFault> Faults { get; init; } = FieldFaults.All;

    /// <summary>
    /// That a station was installed with one of <see cref="FieldFaults.Lasting"/>, which all its records then have.
    /// </summary>
    public double StationFaultChance { get; init; }

    public SignalLibrary SignalLibrary { get; init; } = SignalLibrary.Empty;

    /// <summary>
    /// That an earthquake's wavelet, or a station's noise, comes from <see cref="SignalLibrary"/> if that has any.
    /// The others are generated.
    /// </summary>
    public double RealSignalChance { get; init; } = 0.7;

    /// <summary>The same for S, in records that hold its default window. S strays farther from its predicted time.</summary>
    public RecordingConditions ForS() =>
        this with
        {
            Phase = IncidentPhase.S,
            SampleRateHz = RecordSettings.ForS.SampleRateHz,
            BeforeS = RecordSettings.ForS.ReadBeforeS,
            AfterS = RecordSettings.ForS.ReadAfterS,
            ResidualS = 3 * ResidualS,
        };
}
