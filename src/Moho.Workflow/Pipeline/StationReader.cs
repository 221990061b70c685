using Moho.Seismology.Records;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Pipeline;

/// <summary>Goes through a survey's stations. A damaged station's file is reported and left out.</summary>
internal abstract class StationReader
{
    /// <summary>Stations for each thread that <see cref="Stream"/> holds in memory at once.</summary>
    private const int StationsAhead = 4;

    /// <summary>In order of name.</summary>
    public abstract IReadOnlyList<StationId> Stations { get; }

    /// <summary>The fault of a step that reads what it does not declare.</summary>
    public static InvalidOperationException Undeclared(Step step) =>
        new($"A step reads the result of {step.Name}, which it does not declare that it follows.");

    public abstract StationResults Open(StationId station);

    /// <summary>What a step made for the survey as a whole; null unless it holds.</summary>
    public abstract T? Read<T>(ArrayStep step)
        where T : class;

    /// <summary>Works on the stations in parallel, with a progress bar.</summary>
    /// <param name="stations">All that the survey has, unless given.</param>
    public List<T> EachStation<T>(
        string activity,
        RunContext run,
        Func<StationResults, T> work,
        IReadOnlyList<StationId>? stations = null
    )
    {
        T[][] results = run.Map(activity, stations ?? Stations, station => Visit(station, run.Log, work));
        return [.. results.SelectMany(result => result)];
    }

    public void EachStation(
        string activity,
        RunContext run,
        Action<StationResults> work,
        IReadOnlyList<StationId>? stations = null
    )
    {
        bool Work(StationResults station)
        {
            work(station);
            return true;
        }

        EachStation<bool>(activity, run, Work, stations);
    }

    /// <summary>Reads the stations in order, only a few at a time.</summary>
    public IEnumerable<T> Stream<T>(RunContext run, Func<StationResults, T> read) =>
        Stations
            .Chunk(StationsAhead * run.Threads)
            .SelectMany(some => run.Map(some, station => Visit(station, run.Log, read)))
            .SelectMany(result => result);

    /// <returns>One result, or none for a damaged file.</returns>
    private T[] Visit<T>(StationId station, IRunLog log, Func<StationResults, T> work)
    {
        try
        {
            using StationResults results = Open(station);
            return [work(results)];
        }
        catch (DamagedStoreException exception)
        {
            log.Warn(exception.Message);
            return [];
        }
    }
}
