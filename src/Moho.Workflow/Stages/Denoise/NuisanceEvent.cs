using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Denoise;

/// <summary>The earthquake whose RFs the user has chosen to lend their nuisance code.</summary>
internal sealed record NuisanceEvent(Instant Origin)
{
    /// <summary>A time typed to the minute still finds its earthquake.</summary>
    private const double ToleranceS = 60;

    /// <summary>Null if the settings name none.</summary>
    /// <exception cref="UsageException">The setting is no time.</exception>
    public static NuisanceEvent? Of(DenoiseSettings settings) =>
        new Field("denoise.nuisance_event", settings.NuisanceEvent).TypedTime() is { } origin ? new(origin) : null;

    public StoredRf? FindIn(IEnumerable<StoredRf> rfs) => rfs.Where(rf => OffsetS(rf) <= ToleranceS).MinBy(OffsetS);

    public void RequireIn(SurveyResults results, Func<StationResults, List<StoredRf>> rfsOf)
    {
        foreach (var id in results.Stations.Where(station => results.HeaderOf(station) is not null))
        {
            using StationResults station = results.Open(id);
            if (FindIn(rfsOf(station)) is not null)
                return;
        }

        throw new UsageException(
            $"denoise.nuisance_event: no RF that is denoised has the origin time {Origin}. "
                + $"Take one from {results.Survey.RfTablePath}."
        );
    }

    private double OffsetS(StoredRf rf) => Math.Abs(rf.Event.Origin.SecondsSince(Origin));
}
