namespace Moho.Workflow;

/// <summary>Where a stage tells the user how it is going. Any thread may call it.</summary>
internal interface IRunLog
{
    void Note(string message);

    void Warn(string message);

    /// <summary>Shows progress while <paramref name="work"/> runs. The work calls its argument once for each finished step.</summary>
    /// <param name="steps">Zero where the number is not known.</param>
    void Track(string name, int steps, Action<Action> work);
}

/// <summary>How to run, as opposed to what to compute: nothing here changes a result.</summary>
internal sealed record RunContext(IRunLog Log, int Threads, CancellationToken Cancellation = default)
{
    /// <summary>For the work within each of so many items that are mapped at once. Where they are fewer than the threads, each gets a share of the rest.</summary>
    public RunContext Within(int items) =>
        this with
        {
            Threads = (int)Math.Ceiling((double)Threads / Math.Max(1, items)),
        };

    /// <summary>Maps the items in parallel, keeping their order, with a progress bar.</summary>
    public TResult[] Map<T, TResult>(string name, IReadOnlyList<T> items, Func<T, TResult> map)
    {
        TResult[] results = [];
        Log.Track(name, items.Count, step => results = Map(items, item =>
            {
                TResult result = map(item);
                step();
                return result;
            }));
        return results;
    }

    /// <summary>Maps the items in parallel, keeping their order.</summary>
    public TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> map)
    {
        var results = new TResult[items.Count];
        int next = -1;
        try
        {
            // Items differ widely in cost, so each worker takes one at a time.
            Parallel.For(
                0,
                Threads,
                new() { MaxDegreeOfParallelism = Threads, CancellationToken = Cancellation },
                (_, loop) =>
                {
                    for (
                        int i;
                        !loop.ShouldExitCurrentIteration && (i = Interlocked.Increment(ref next)) < items.Count;

                    )
                    {
                        Cancellation.ThrowIfCancellationRequested();
                        results[i] = map(items[i]);
                    }
                }
            );
        }
        catch (AggregateException exception)
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(exception.InnerExceptions[0]);
        }

        return results;
    }
}
