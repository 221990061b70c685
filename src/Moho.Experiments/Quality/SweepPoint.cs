using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Workflow;

namespace Moho.Experiments.Quality;

/// <summary>One run of a sweep: a value for each key of the grid, and the job that these make.</summary>
internal sealed record SweepPoint(SweepSetting[] Varied, QualityJob Job)
{
    private const string TaskKey = "task";
    private const string NetworkKey = "network";

    /// <summary>Every point of the grid, each of them checked.</summary>
    /// <param name="start">What the file's keys are laid over.</param>
    /// <param name="assignments">From the command line, laid over the file's fixed keys.</param>
    public static List<SweepPoint> All(SweepFile sweep, QualityJob start, IReadOnlyList<string> assignments)
    {
        try
        {
            return [.. sweep.Points.Select(varied => new SweepPoint(varied, JobAt(varied, sweep, start, assignments)))];
        }
        catch (UsageException exception)
        {
            throw new UsageException($"{sweep.Path}: {exception.Message}", exception);
        }
    }

    public string Describe() => string.Join(", ", Varied.Select(setting => $"{setting.Key} = {setting.Value}"));

    private static QualityJob JobAt(
        SweepSetting[] varied,
        SweepFile sweep,
        QualityJob job,
        IReadOnlyList<string> assignments
    )
    {
        object? ValueOf(string key) => sweep.Fixed.Concat(varied).LastOrDefault(setting => setting.Key == key)?.Value;
        if (ValueOf(TaskKey) is { } task and not QualityModel.Task)
            throw new UsageException($"The task cannot be '{task}'. It is {QualityModel.Task}.");

        // The network goes first, since it brings the preset that the other keys change.
        if (ValueOf(NetworkKey) is { } network)
            job = job with { Recipe = QualityRecipe.For(Choice.Parse<NetworkKind>($"{network}", NetworkKey)) };
        job = WithPathsBeside(sweep.Path, Apply(sweep.Fixed, job));
        foreach (string assignment in assignments)
            job = job.Set(assignment);

        QualityJob atPoint = Apply(varied, job);
        bool sharesData = ReferenceEquals(atPoint.Data, job.Data) && ReferenceEquals(atPoint.Settings, job.Settings);
        if (!sharesData)
        {
            throw new UsageException(
                "All runs share their data, so [grid] takes only network "
                    + "and the keys of architecture, preparation, training and examples."
            );
        }

        return atPoint.Validated();
    }

    private static QualityJob Apply(IEnumerable<SweepSetting> settings, QualityJob job)
    {
        foreach (var (key, value) in settings)
        {
            if (key is not (TaskKey or NetworkKey))
                job = job.Set(key, value);
        }

        return job;
    }

    /// <summary>A relative path in a sweep's file starts from that file's folder.</summary>
    private static QualityJob WithPathsBeside(string file, QualityJob job)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(file))!;
        string[] Resolved(IEnumerable<string> paths) => [.. paths.Select(path => Path.GetFullPath(path, folder))];
        return job with
        {
            Data = job.Data with { Inputs = Resolved(job.Data.Inputs), Spoil = Resolved(job.Data.Spoil) },
        };
    }
}
