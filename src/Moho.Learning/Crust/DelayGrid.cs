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

/// <summary>How far a model's <see cref="DelayGrid"/> reaches towards thin crust and slow cover.</summary>
/// <param name="FirstPpPs">In steps.</param>
/// <param name="MaxRatio">Of Ps to PpPs, which is 0.38 for a κ of 2.1. Sediment raises it.</param>
internal sealed record DelayRange(int FirstPpPs, double MaxRatio)
{
    public const string Section = "delays";

    /// <summary>Down to oceanic crust under ooze.</summary>
    public static DelayRange Wide { get; } = new(8, 0.6);

    /// <summary>That of a model whose file states none.</summary>
    public static DelayRange OnLand { get; } = new(14, 0.48);
}

/// <summary>
/// The pairs of Ps and PpPs delays that a Moho can have. PpSs comes at their sum, whatever the layers above.
/// The RFs fix these delays sharply even where sediment leaves H and κ in doubt, so the network finds them first.
/// </summary>
internal sealed class DelayGrid
{
    public const double StepS = 2 * PhaseStacks.IntervalS;

    // In steps.
    public const int LastPpPs = 200;
    public const int LastPs = 80;

    /// <summary>The ratio of Ps to PpPs is 0.22 for a κ of 1.5.</summary>
    public const double MinRatio = 0.19;

    private readonly Dictionary<DelayCell, int> _indices;

    public DelayGrid(DelayRange range)
    {
        Range = range;
        Cells = [.. AllCells()];
        _indices = Cells.Index().ToDictionary(cell => cell.Item, cell => cell.Index);
    }

    public DelayRange Range { get; }

    public DelayCell[] Cells { get; }

    /// <summary>
    /// The four cells around two delays, with the weights of bilinear interpolation. Delays beyond the grid go to its
    /// edge.
    /// </summary>
    public WeightedCell[] Around(double psS, double pppsS)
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
            return new(_indices[Nearest(ps, ppps)], weight);
        }
    }

    private IEnumerable<DelayCell> AllCells()
    {
        for (int ppps = Range.FirstPpPs; ppps <= LastPpPs; ppps++)
        {
            for (int ps = EarliestPs(ppps); ps <= LatestPs(ppps); ps++)
                yield return new(ps, ppps);
        }
    }

    private DelayCell Nearest(int ps, int ppps)
    {
        int row = Math.Clamp(ppps, Range.FirstPpPs, LastPpPs);
        return new(Math.Clamp(ps, EarliestPs(row), LatestPs(row)), row);
    }

    private static int EarliestPs(int ppps) => (int)(MinRatio * ppps);

    private int LatestPs(int ppps) => Math.Min(LastPs, (int)Math.Ceiling(Range.MaxRatio * ppps));
}
