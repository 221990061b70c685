using Moho.Seismology.Stacking;

namespace Moho.Learning.Crust;

/// <summary>The delays of Ps and PpPs, in whole steps of <see cref="DelayGrid"/>.</summary>
internal readonly record struct DelayCell(int Ps, int PpPs)
{
    public double PsS => Ps * DelayGrid.StepS;

    public double PpPsS => PpPs * DelayGrid.StepS;
}

/// <summary>The index of a cell of <see cref="DelayGrid"/>, with its share in an interpolation.</summary>
internal readonly record struct WeightedCell(int Cell, double Weight);

/// <summary>
/// The pairs of Ps and PpPs delays that a Moho can have. PpSs comes at their sum, whatever the layers above.
/// The RFs fix these delays sharply even where sediment leaves H and κ in doubt, so the network finds them first.
/// </summary>
internal static class DelayGrid
{
    public const double StepS = 2 * PhaseStacks.IntervalS;

    // In steps.
    public const int FirstPpPs = 14;
    public const int LastPpPs = 200;
    public const int LastPs = 80;

    // The ratio of Ps to PpPs is 0.22 for a κ of 1.5 and 0.38 for 2.1. Sediment raises it.
    public const double MinRatio = 0.19;
    public const double MaxRatio = 0.48;

    public static DelayCell[] Cells { get; } = [.. AllCells()];

    private static Dictionary<DelayCell, int> Indices { get; } =
        Cells.Index().ToDictionary(cell => cell.Item, cell => cell.Index);

    /// <summary>
    /// The four cells around two delays, with the weights of bilinear interpolation. Delays beyond the grid go to its
    /// edge.
    /// </summary>
    public static WeightedCell[] Around(double psS, double pppsS)
    {
        double psSteps = psS / StepS;
        double pppsSteps = pppsS / StepS;
        int psBelow = (int)psSteps;
        int pppsBelow = (int)pppsSteps;
        return
        [
            Corner(psBelow, pppsBelow),
            Corner(psBelow + 1, pppsBelow),
            Corner(psBelow, pppsBelow + 1),
            Corner(psBelow + 1, pppsBelow + 1),
        ];

        WeightedCell Corner(int ps, int ppps)
        {
            double weight = (1 - Math.Abs(psSteps - ps)) * (1 - Math.Abs(pppsSteps - ppps));
            return new(Indices[Nearest(ps, ppps)], weight);
        }
    }

    private static IEnumerable<DelayCell> AllCells()
    {
        for (int ppps = FirstPpPs; ppps <= LastPpPs; ppps++)
        {
            for (int ps = EarliestPs(ppps); ps <= LatestPs(ppps); ps++)
                yield return new(ps, ppps);
        }
    }

    private static DelayCell Nearest(int ps, int ppps)
    {
        int row = Math.Clamp(ppps, FirstPpPs, LastPpPs);
        return new(Math.Clamp(ps, EarliestPs(row), LatestPs(row)), row);
    }

    private static int EarliestPs(int ppps) => (int)(MinRatio * ppps);

    private static int LatestPs(int ppps) => Math.Min(LastPs, (int)Math.Ceiling(MaxRatio * ppps));
}
