using System.Runtime.Intrinsics;
using Moho.Seismology.Synthetics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Moho.Seismology.Dispersion;

/// <summary>Computes one kind of velocity of the fundamental mode at fixed periods, for any number of models.</summary>
internal sealed class DispersionCurve
{
    /// <summary>A group velocity is dω/dk between frequencies this share above and below its own.</summary>
    private const double GroupStep = 0.004;

    private const double FineTolerance = 1e-11;

    private readonly DispersionKind _kind;
    private readonly bool _isSpherical;
    private readonly double _tolerance;

    /// <summary>Padded to whole vectors with the last.</summary>
    private readonly double[] _omegas;

    /// <param name="tolerance">About the relative error of a phase velocity.</param>
    public DispersionCurve(DispersionKind kind, IReadOnlyList<double> periodsS, bool isSpherical, double tolerance)
    {
        _kind = kind;
        _isSpherical = isSpherical;
        _tolerance = tolerance;
        double[] factors = kind.IsGroup() ? [1 - GroupStep, 1 + GroupStep] : [1];
        double[] omegas = [.. periodsS.SelectMany(_ => factors, (periodS, factor) => factor * Math.Tau / periodS)];
        int padding = -omegas.Length & (Lanes.Count - 1);
        _omegas = [.. omegas, .. Enumerable.Repeat(omegas.LastOrDefault(), padding)];
    }

    /// <summary>How many phase velocities <see cref="Solve"/> finds.</summary>
    public int RootCount => _omegas.Length;

    /// <summary>In km/s. NaN at a period at which the model traps no such wave.</summary>
    public static double[] Of(LayeredModel model, DispersionKind kind, IReadOnlyList<double> periodsS, bool isSpherical)
    {
        DispersionCurve curve = new(kind, periodsS, isSpherical, FineTolerance);
        double[] roots = new double[curve.RootCount];
        Array.Fill(roots, double.NaN);
        curve.Solve(ElasticLayer.Of(model), guesses: roots, roots);
        return [.. periodsS.Select((_, period) => curve.Velocity(roots, period))];
    }

    /// <param name="guesses">The roots of a similar model, which make this about three times as fast; else NaN.</param>
    public void Solve(ReadOnlySpan<ElasticLayer> layers, ReadOnlySpan<double> guesses, Span<double> roots)
    {
        const int MaxOnStack = 128;
        Span<ElasticLayer> flat =
            layers.Length <= MaxOnStack ? stackalloc ElasticLayer[layers.Length] : new ElasticLayer[layers.Length];
        if (_isSpherical)
            ElasticLayer.Flatten(layers, _kind.Wave(), flat);
        else
            layers.CopyTo(flat);

        for (int first = 0; first < _omegas.Length; first += Lanes.Count)
        {
            Lanes omega = Vector512.Create(_omegas, first);
            Lanes guess = Vector512.Create(guesses[first..]);
            FundamentalMode.PhaseVelocity(flat, _kind.Wave(), omega, guess, _tolerance).CopyTo(roots[first..]);
        }
    }

    public double Velocity(ReadOnlySpan<double> roots, int period)
    {
        if (!_kind.IsGroup())
            return roots[period];
        var (below, above) = (2 * period, 2 * period + 1);
        return (_omegas[above] - _omegas[below]) / (_omegas[above] / roots[above] - _omegas[below] / roots[below]);
    }
}
