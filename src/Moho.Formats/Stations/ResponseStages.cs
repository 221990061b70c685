using System.Numerics;
using Moho.Seismology.Records;

namespace Moho.Formats.Stations;

/// <summary>
/// Gathers a channel's response stage by stage, as StationXML and SEED list it. Digital filters are flat in the band of
/// receiver functions, so only their gains count.
/// </summary>
internal sealed class ResponseStages
{
    /// <summary>Of poles, and of zeros. No seismometer has a quarter as many.</summary>
    public const int MaxRoots = 100;

    private readonly List<Complex> _zeros = [];
    private readonly List<Complex> _poles = [];
    private int _normalisationSign = 1;
    private double? _normalisationHz;
    private double? _product;
    private double? _firstGainHz;

    /// <param name="inHertz">Whether the roots are in Hz, and not in rad/s.</param>
    public void AddAnalogue(Complex[] zeros, Complex[] poles, bool inHertz, double? normalisation, double? frequencyHz)
    {
        if (_zeros.Count + zeros.Length > MaxRoots || _poles.Count + poles.Length > MaxRoots)
            throw new BadFileException($"The response has more than {MaxRoots} poles or zeros.");
        double toRadians = inHertz ? Math.Tau : 1;
        _zeros.AddRange(zeros.Select(zero => zero * toRadians));
        _poles.AddRange(poles.Select(pole => pole * toRadians));
        _normalisationSign *= normalisation < 0 ? -1 : 1;
        _normalisationHz ??= Positive(frequencyHz);
    }

    public void AddGain(double gain, double? frequencyHz)
    {
        if (_product is null)
            _firstGainHz = Positive(frequencyHz);
        _product = (_product ?? 1) * gain;
    }

    /// <summary>The epoch with its response. Without an overall sensitivity, the stages' gains give it.</summary>
    public ChannelEpoch AddTo(ChannelEpoch epoch, double? overall, double? frequencyHz, string unit)
    {
        bool isStated = overall is not (null or 0);
        double? sensitivity = isStated ? overall : _product ?? overall;
        if (sensitivity is null || !double.IsFinite(sensitivity.Value))
            return epoch;

        // Some writers drop the sign of a reversed stage from the overall value.
        int lostSign = sensitivity > 0 && _product < 0 ? -1 : 1;
        PolesAndZeros? shape = _poles.Count == 0 ? null : new([.. _zeros], [.. _poles], _normalisationSign * lostSign);
        double? statedHz = isStated ? Positive(frequencyHz) : null;
        return epoch with
        {
            Sensitivity = shape is null ? lostSign * sensitivity : sensitivity,
            Response = new(unit, statedHz ?? _firstGainHz ?? _normalisationHz, shape),
        };
    }

    private static double? Positive(double? value) => value > 0 ? value : null;
}
