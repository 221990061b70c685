using Moho.Seismology;

namespace Moho.Learning.Training;

/// <summary>Examples to learn from, to stop and calibrate on, and to score on. No group, such as a station, is in two of them.</summary>
internal sealed record GroupSplit(int[] Training, int[] Validation, int[] Test)
{
    private const int Attempts = 64;

    /// <summary>Of several random deals of the groups, the one that comes closest to giving each part its share of every class.</summary>
    /// <param name="classes">A number for each example; all the same where there are no classes.</param>
    public static GroupSplit Draw(
        IReadOnlyList<string> groups,
        IReadOnlyList<int> classes,
        double validationShare,
        double testShare,
        SeededRandom random
    )
    {
        int[][] members =
        [
            .. Enumerable
                .Range(0, groups.Count)
                .GroupBy(i => groups[i])
                .OrderBy(g => g.Key, StringComparer.Ordinal)
                .Select(g => g.ToArray()),
        ];
        KeyValuePair<int, int>[] totals = [.. classes.CountBy(c => c)];
        double Misfit(int[] part, double share) =>
            share == 0
                ? 0
                : totals.Sum(total =>
                    part.Count(i => classes[i] == total.Key) is > 0 and int count
                        ? Math.Abs(Math.Log(count / (share * total.Value)))
                        : 100
                );

        return Enumerable
            .Range(0, Attempts)
            .Select(_ => Deal(new(random.Shuffled(members)), validationShare * groups.Count, testShare * groups.Count))
            .MinBy(split =>
                Misfit(split.Training, 1 - validationShare - testShare)
                + Misfit(split.Validation, validationShare)
                + Misfit(split.Test, testShare)
            )!;
    }

    private static GroupSplit Deal(Queue<int[]> groups, double validationCount, double testCount)
    {
        int[] Take(double count, int groupsToLeave)
        {
            List<int> part = [];
            while (
                count > 0
                && groups.Count > groupsToLeave
                && (part.Count == 0 || part.Count + groups.Peek().Length / 2.0 < count)
            )
            {
                part.AddRange(groups.Dequeue());
            }
            return [.. part.Order()];
        }

        int[] test = Take(testCount, 2),
            validation = Take(validationCount, 1);
        return new([.. groups.SelectMany(group => group).Order()], validation, test);
    }
}
