namespace Moho.Learning.Quality;

/// <summary>Decisions against labels; "positive" is good. A ratio with nothing to count is NaN.</summary>
internal sealed record Confusion(int TruePositives, int FalsePositives, int TrueNegatives, int FalseNegatives)
{
    public int Count => TruePositives + FalsePositives + TrueNegatives + FalseNegatives;
    public double Accuracy => (double)(TruePositives + TrueNegatives) / Count;
    public double Precision => (double)TruePositives / (TruePositives + FalsePositives);
    public double Recall => (double)TruePositives / (TruePositives + FalseNegatives);
    public double Specificity => (double)TrueNegatives / (TrueNegatives + FalsePositives);
    public double F1 => 2.0 * TruePositives / (2 * TruePositives + FalsePositives + FalseNegatives);

    /// <summary>The mean of the two classes' accuracies, on which any constant answer scores 0.5.</summary>
    public double BalancedAccuracy => (Recall + Specificity) / 2;

    public static Confusion Of(IEnumerable<(bool Good, bool Kept)> decisions)
    {
        var counts = decisions.CountBy(decision => decision).ToDictionary();
        int Count(bool good, bool kept) => counts.GetValueOrDefault((good, kept));
        return new(
            TruePositives: Count(good: true, kept: true),
            FalsePositives: Count(good: false, kept: true),
            TrueNegatives: Count(good: false, kept: false),
            FalseNegatives: Count(good: true, kept: false)
        );
    }
}
