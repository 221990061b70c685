using Moho.Seismology;

namespace Moho.Workflow.Slurm;

/// <summary>Task <paramref name="Index"/> of <paramref name="Count"/>, from zero.</summary>
internal readonly record struct TaskShare(int Index, int Count)
{
    public static TaskShare Parse(string text)
    {
        string[] parts = text.Split('/');
        if (parts.Length == 2 && int.TryParse(parts[0], out int index) && int.TryParse(parts[1], out int count))
        {
            if (index >= 0 && index < count)
                return new(index, count);
        }
        throw new UsageException($"--task must be I/N, with I from 0 to N-1, not '{text}'.");
    }

    /// <summary>
    /// This task's items, when each, from the costliest down, goes to the task that has least so far.
    /// </summary>
    public List<T> Of<T>(IEnumerable<T> items, Func<T, long> cost)
    {
        // The task's number settles a tie, so every task works out the same division.
        PriorityQueue<int, (long Load, int Task)> tasks = new();
        for (int task = 0; task < Count; task++)
            tasks.Enqueue(task, (0, task));

        List<T> own = [];
        foreach (T item in items.OrderByDescending(cost))
        {
            tasks.TryDequeue(out int task, out var least);
            tasks.Enqueue(task, (least.Load + cost(item), task));
            if (task == Index)
                own.Add(item);
        }

        return own;
    }
}
