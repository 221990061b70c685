using Moho.Workflow.Stages.Compute;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Pipeline;

/// <summary>What in a survey is out of date, in words that say which command makes it again.</summary>
internal static class Staleness
{
    private const int MostSettingsNamed = 4;

    /// <summary>The stages that the survey uses, and of which some result does not hold.</summary>
    public static List<Stage> OutdatedStages(SurveyResults results)
    {
        StationHeader[] stations = Headers(results);
        bool IsOutdated(Step step) =>
            step switch
            {
                StationStep own => stations.Any(station => results.IsOutdated(own, station)),
                ArrayStep joint => results.IsOutdated(joint) || (joint.IsView && results.Current(joint) is null),
                _ => false,
            };

        return
        [
            .. from stage in results.Survey.Stages.All
            where stage.Command is not null && results.IsInUse(stage)
            where stage.Steps.Any(step => step.IsNeeded(results.Procedures.Settings) && IsOutdated(step))
            select stage,
        ];
    }

    /// <param name="folder">The survey as a command would name it.</param>
    /// <param name="except">A stage to say nothing of.</param>
    public static IEnumerable<string> Notices(SurveyResults results, string folder, Stage? except = null)
    {
        if (ChangedProcessing(results) is [_, ..] changed)
        {
            string names = Listing.Some(changed, MostSettingsNamed);
            yield return $"Some RFs were made with other settings than those in force ({names}). "
                + "They stay as they are, and the report describes them as they were made. "
                + $"moho run INPUT -o {folder} computes them again.";
        }

        string[] stages = [.. OutdatedStages(results).Where(stage => stage != except).Select(stage => stage.Name)];
        if (stages.Length > 0)
        {
            string commands = string.Join("; ", stages.Select(stage => $"moho {stage} {folder}"));
            yield return "Out of date, and so left out of the tables and pages: "
                + $"the results of {string.Join(", ", stages)}. "
                + $"To make them again, repeat moho run, or: {commands}";
        }
    }

    /// <summary>RFs are not hidden when their settings change, since only the records could replace them.</summary>
    private static List<string> ChangedProcessing(SurveyResults results)
    {
        StationHeader[] stations = Headers(results);
        IEnumerable<Procedure> ofRfs = stations.SelectMany(station => station.RfProcedures);
        IEnumerable<Procedure> ofInput = stations
            .Select(station => station.Results.GetValueOrDefault(ComputeStage.Computation.Name)?.Provenance.Procedure)
            .OfType<Procedure>();
        return
        [
            .. ofRfs
                .Concat(ofInput)
                .Distinct()
                .SelectMany(procedure => results.Procedures.ChangedSettings(procedure, station: null))
                .Distinct(),
        ];
    }

    private static StationHeader[] Headers(SurveyResults results) =>
        [.. results.Stations.Select(results.HeaderOf).OfType<StationHeader>()];
}
