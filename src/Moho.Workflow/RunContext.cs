using System.Runtime.ExceptionServices;

namespace Moho.Workflow;

/// <summary>Where a stage tells the user how it is going. Any thread may call it.</summary>
internal interface IRunLog
{
    void Note(string message);

    void Warn(string message);

    /// <summary>Shows progress while the work runs, which calls its argument once for each finished step.</summary>
    /// <param name="steps">Zero where the number is not known.</param>
    void Track(string name, int steps, Action<Action> work);
}

/// <summary>How to run, as opposed to what to compute: nothing here changes a result.</summary>
internal sealed record RunContext(IRunLog Log, int Threads, CancellationToken Cancellation = default)
{
    /// <summary>
    /// For the work within each of so many items that are mapped at once. Where they are fewer than the threads, each
    /// gets a share of the rest.
    /// </summary>
    public RunContext Within(int items) =>
        this with
        {
            Threads = (int)Math.Ceiling((double)Threads / Math.Max(1, items)),
        };

    /// <summary>Maps the items in parallel, keeping their order, with a progress bar.</summary>
    public TResult[] Map<T, TResult>(string name, IReadOnlyList<T> items, Func<T, TResult> map)
    {
        TResult[] results = [];
        void MapAll(Action stepDone)
        {
            TResult MapOne(T item)
            {
                TResult result = map(item);
                stepDone();
                return result;
            }

            results = Map(items, MapOne);
        }

        Log.Track(name, items.Count, MapAll);
        return results;
    }

    /// <summary>Maps the items in parallel, keeping their order.</summary>
    public TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> map)
    {
        var results = new TResult[items.Count];
        int lastTaken = -1;

        // Items differ widely in cost, so each worker takes one at a time.
        void Work(int worker, ParallelLoopState loop)
        {
            while (!loop.ShouldExitCurrentIteration)
            {
                int index = Interlocked.Increment(ref lastTaken);
                if (index >= items.Count)
                    return;
                Cancellation.ThrowIfCancellationRequested();
                results[index] = map(items[index]);
            }
        }

        try
        {
            Parallel.For(
                0,
                Threads,
                new() { MaxDegreeOfParallelism = Threads, CancellationToken = Cancellation },
                Work
            );
        }
        catch (AggregateException exception)
        {
            ExceptionDispatchInfo.Throw(exception.InnerExceptions[0]);
        }

        return results;
    }
}
