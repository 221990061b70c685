using Moho.Seismology.Stacking;

namespace Moho.Learning.Crust;

/// <summary>
/// The pairs of Ps and PpPs delays that a Moho can have, in whole steps. PpSs comes at their sum, whatever the layers above.
/// The RFs fix these delays sharply even where sediment leaves H and κ in doubt, so the network finds them first.
/// </summary>
internal static class DelayGrid
{
    public const double StepS = 2 * PhaseStacks.IntervalS;
    public const int FirstPpPs = 14,
        LastPpPs = 200,
        LastPs = 80;

    /// <summary>The ratio of the delays is 0.22 for a κ of 1.5 and 0.38 for 2.1. Sediment raises it.</summary>
    public const double MinRatio = 0.19,
        MaxRatio = 0.48;

    public static (int Ps, int PpPs)[] Cells { get; } =
    [
        .. from ppps in Enumerable.Range(FirstPpPs, LastPpPs - FirstPpPs + 1)
        from ps in Enumerable.Range(Least(ppps), Most(ppps) - Least(ppps) + 1)
        select (ps, ppps),
    ];

    private static Dictionary<(int, int), int> Indices { get; } =
        Cells.Index().ToDictionary(cell => cell.Item, cell => cell.Index);

    /// <summary>The four cells around two delays, with the weights of bilinear interpolation. Delays beyond the grid go to its edge.</summary>
    public static (int Cell, double Weight)[] Around(double psS, double pppsS)
    {
        double x = psS / StepS,
            y = pppsS / StepS;
        (int, double) Corner(int ps, int ppps)
        {
            int row = Math.Clamp(ppps, FirstPpPs, LastPpPs);
            return (
                Indices[(Math.Clamp(ps, Least(row), Most(row)), row)],
                (1 - Math.Abs(x - ps)) * (1 - Math.Abs(y - ppps))
            );
        }

        return
        [
            Corner((int)x, (int)y),
            Corner((int)x + 1, (int)y),
            Corner((int)x, (int)y + 1),
            Corner((int)x + 1, (int)y + 1),
        ];
    }

    private static int Least(int ppps) => (int)(MinRatio * ppps);

    private static int Most(int ppps) => Math.Min(LastPs, (int)Math.Ceiling(MaxRatio * ppps));
}
