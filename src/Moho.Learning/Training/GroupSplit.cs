using Moho.Seismology;

namespace Moho.Learning.Training;

/// <summary>
/// The indices of the examples to learn from, to stop and calibrate on, and to score on. No group, such as a station,
/// is in two of these parts.
/// </summary>
internal sealed record GroupSplit(int[] Training, int[] Validation, int[] Test)
{
    private const int Attempts = 64;

    /// <summary>The misfit of a part that lacks a class altogether: more than any mere imbalance.</summary>
    private const double MissingClassMisfit = 100;

    /// <summary>
    /// Of several random deals of the groups, the one that comes closest to giving each part its share of every class.
    /// </summary>
    /// <param name="groups">The group of each example.</param>
    /// <param name="classes">A number for each example; all the same where there are no classes.</param>
    public static GroupSplit Draw(
        IReadOnlyList<string> groups,
        IReadOnlyList<int> classes,
        double validationShare,
        double testShare,
        SeededRandom random
    )
    {
        int[][] members = MembersOfEachGroup(groups);
        List<GroupSplit> deals = [];
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            Queue<int[]> shuffled = new(random.Shuffled(members));
            deals.Add(Deal(shuffled, validationShare * groups.Count, testShare * groups.Count));
        }

        KeyValuePair<int, int>[] classSizes = [.. classes.CountBy(label => label)];
        double trainingShare = 1 - validationShare - testShare;
        return deals.MinBy(deal =>
            Misfit(deal.Training, trainingShare)
            + Misfit(deal.Validation, validationShare)
            + Misfit(deal.Test, testShare)
        )!;

        // The sum over the classes of |log(examples that the part has / examples that it should have)|.
        double Misfit(int[] part, double share)
        {
            if (share == 0)
                return 0;
            double misfit = 0;
            foreach (var (label, size) in classSizes)
            {
                int count = part.Count(i => classes[i] == label);
                misfit += count > 0 ? Math.Abs(Math.Log(count / (share * size))) : MissingClassMisfit;
            }

            return misfit;
        }
    }

    private static int[][] MembersOfEachGroup(IReadOnlyList<string> groups) =>
        [
            .. Enumerable
                .Range(0, groups.Count)
                .GroupBy(i => groups[i])
                .OrderBy(group => group.Key, StringComparer.Ordinal)
                .Select(group => group.ToArray()),
        ];

    private static GroupSplit Deal(Queue<int[]> groups, double validationCount, double testCount)
    {
        int[] test = Take(groups, testCount, groupsToLeave: 2);
        int[] validation = Take(groups, validationCount, groupsToLeave: 1);
        int[] training = [.. groups.SelectMany(group => group).Order()];
        return new(training, validation, test);
    }

    /// <summary>Takes whole groups, at least one, for as long as that brings the part nearer to its count.</summary>
    private static int[] Take(Queue<int[]> groups, double count, int groupsToLeave)
    {
        List<int> part = [];
        while (count > 0 && groups.Count > groupsToLeave)
        {
            bool comesNearer = part.Count + groups.Peek().Length / 2.0 < count;
            if (part.Count > 0 && !comesNearer)
                break;
            part.AddRange(groups.Dequeue());
        }

        return [.. part.Order()];
    }
}
