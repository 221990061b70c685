using Moho.Seismology.Records;

namespace Moho.Workflow.Ingest;

/// <summary>A channel's sensitivity as one source states it.</summary>
/// <param name="Counts">For each unit of the response's, as written.</param>
internal sealed record StatedGain(double Counts, InstrumentResponse? Response, string Source)
{
    public const string InScale = "the header's scale";

    /// <summary>Counts for each m/s are above this, and a factor that turns counts into motion is below it.</summary>
    public const double LeastSensitivity = 1e3;

    /// <summary>Null where none is given, or one that is not of ground motion.</summary>
    public GroundUnit? Unit { get; } = Response is null ? null : GroundUnit.Parse(Response.Unit);

    /// <summary>Counts for each m, m/s or m/s².</summary>
    public double PerSiUnit => Counts / (Unit?.Metres ?? 1);

    /// <summary>Counts for each m/s, at the sensitivity's frequency. Null if that is needed and unknown.</summary>
    public double? PerVelocity =>
        Unit?.Motion switch
        {
            Motion.Displacement => PerSiUnit / (Math.Tau * Response!.FrequencyHz),
            Motion.Acceleration => PerSiUnit * (Math.Tau * Response!.FrequencyHz),
            _ => PerSiUnit,
        };

    /// <summary>Null without poles and zeros.</summary>
    public VelocityResponse? Whole
    {
        get
        {
            if (Response is not { Shape: { } shape, FrequencyHz: { } frequencyHz })
                return null;
            double gain = PerSiUnit / shape.At(frequencyHz).Magnitude;
            return double.IsNormal(gain) ? new(gain, shape, Unit?.Motion ?? Motion.Velocity) : null;
        }
    }

    /// <summary>
    /// From SAC's <c>scale</c>. Data centres put the sensitivity there, and ObsPy the factor that turns counts into
    /// motion. Their sizes tell them apart.
    /// </summary>
    public static StatedGain?[] InHeaders(ListedChannel[] channels)
    {
        double?[] scales = Array.ConvertAll(channels, channel => channel.Header.Scale);
        double Size(double? scale) => Math.Abs(scale ?? 1);
        bool areSensitivities = scales.Any(scale => Size(scale) > LeastSensitivity);

        // Beside a true gain, a scale of 1 is only the default.
        bool oneIsUnset =
            areSensitivities || scales.All(scale => scale is null or 1 || Size(scale) < 1 / LeastSensitivity);
        StatedGain? GainOf(double? scale) =>
            scale is not { } value || (value == 1 && oneIsUnset)
                ? null
                : new(areSensitivities ? value : 1 / value, null, InScale);
        return Array.ConvertAll(scales, GainOf);
    }
}
