using Moho.Seismology.Earth;
using Moho.Seismology.Stacking;

namespace Moho.Learning.Denoising.Harmonic;

/// <summary>Harmonics of back-azimuth times polynomials of slowness, at a station's bins. They come in groups, from smooth to rough.</summary>
internal sealed class DirectionBasis
{
    public const int Groups = 9;

    /// <summary>Teleseismic P has 0.04 to 0.08 s/km.</summary>
    private const double MiddleSlowness = 0.06,
        SlownessRange = 0.02;

    public DirectionBasis(IReadOnlyList<BinGather> bins)
    {
        var places = bins.Select(bin =>
                (
                    Angle: double.DegreesToRadians(
                        bin.Bin.BackAzimuthDeg
                            + bin.Rfs.Average(rf =>
                                Math.IEEERemainder(Azimuth.Wrap(rf.Ray.BackAzimuthDeg) - bin.Bin.BackAzimuthDeg, 360)
                            )
                    ),
                    X: Math.Clamp((bin.Slowness.SecondsPerKm - MiddleSlowness) / SlownessRange, -1.5, 1.5)
                )
            )
            .ToArray();
        Values =
        [
            .. Terms.Select(term =>
                Array.ConvertAll(places, place =>
                    Math.Cos(term.Order * place.Angle - term.Phase) * Legendre(term.Degree, place.X)
                )
            ),
        ];
    }

    public static IReadOnlyList<Term> Terms { get; } =
    [
        .. Harmonics(0, 0, 0, degree: 0, 30),
        .. Harmonics(1, 0, 0, degree: 1, 0.3),
        .. Harmonics(1, 0, 0, degree: 2, 0.12),
        .. Harmonics(1, 0, 0, degree: 3, 0.06),
        .. Harmonics(2, 1, 1, degree: 0, 0.2),
        .. Harmonics(3, 2, 2, degree: 0, 0.2),
        .. Harmonics(4, 3, 4, degree: 0, 0.08),
        .. Harmonics(5, 1, 4, degree: 1, 0.06),
        .. Harmonics(5, 1, 4, degree: 2, 0.03),
        .. Harmonics(6, 5, 8, degree: 0, 0.04),
        .. Harmonics(7, 9, 15, degree: 0, 0.025),
        .. Harmonics(8, 5, 10, degree: 1, 0.025),
    ];

    /// <summary>By term, then bin.</summary>
    public double[][] Values { get; }

    private static IEnumerable<Term> Harmonics(int group, int fromOrder, int toOrder, int degree, double size) =>
        from order in Enumerable.Range(fromOrder, toOrder - fromOrder + 1)
        from phase in new[] { 0, Math.PI / 2 }.Take(order == 0 ? 1 : 2)
        select new Term(@group, order, phase, degree, size);

    private static double Legendre(int degree, double x) =>
        degree switch
        {
            0 => 1,
            1 => x,
            2 => (3 * x * x - 1) / 2,
            _ => (5 * x * x - 3) * x / 2,
        };

    /// <param name="Size">The prior standard deviation of its coefficient at a strong arrival, as a share of direct P.</param>
    internal readonly record struct Term(int Group, int Order, double Phase, int Degree, double Size);
}
