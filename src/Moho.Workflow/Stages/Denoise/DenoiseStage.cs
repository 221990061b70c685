using Moho.Formats.EarthModels;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Stacking;
using Moho.Workflow.Models;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Denoise;

/// <summary>Virtual RFs and stacks for each station's bins of back-azimuth and distance, and checks of them.</summary>
internal sealed class DenoiseStage : Stage
{
    public static DenoiserTrainingStep Training { get; } = new();

    public static BinStep Bins { get; } = new();

    public static NeighbourStep Neighbours { get; } = new();

    public static TableStep CheckTable { get; } = new DenoiseCheckTable();

    public override string Name => "denoise";

    public override IReadOnlyList<Step> Steps => [Training, Bins, Neighbours];

    public override IReadOnlyList<TableStep> Tables => [CheckTable];

    public override IReadOnlyList<SettingsSection> Sections =>
        [
            new("denoise", "Virtual RFs from the symmetric autoencoder.", new DenoiseSettings()),
            new("bins", "Stacks by back-azimuth and distance.", new BinSettings()),
        ];

    public override StageCommand Command =>
        new("Make a clean virtual RF for each bin of back-azimuth and distance, and check it.", "moho denoise survey")
        {
            Options =
            [
                new(
                    "--model",
                    "MODEL",
                    "denoise.model",
                    "default, published (the paper's network, trained on this survey), or a model file."
                ),
                new(
                    "--nuisance",
                    "TIME",
                    "denoise.nuisance_event",
                    "Origin time of the earthquake whose RFs lend their nuisance code."
                ),
            ],
        };

    public override void Check(Survey survey, MohoSettings settings, JobRequest request)
    {
        EarthModelFile.Load(settings.Events.EarthModel);
        if (!Training.IsNeeded(settings) && settings.Records.Phase == IncidentPhase.P)
            ModelCatalogue.Denoise.Read(settings.Denoise.Model, survey);

        // A job that has yet to compute the RFs looks for the earthquake when it has them.
        if (NuisanceEvent.Of(settings.Denoise) is { } nuisance && request.Inputs is null)
            nuisance.RequireIn(SurveyResults.Of(survey), station => station.ReadRfs(withSamples: false));
    }

    public override void Summarise(SurveyJob job, IJobOutput output)
    {
        if (job.Settings.Records.Phase == IncidentPhase.S)
        {
            int bins = job
                .Results.Stream(job.Context, station => station.ReadBins(BinKind.LinearStack, withSamples: false).Count)
                .Sum();
            output.Line($"Stacked {Names.Count(bins, "bin")}. The autoencoder is for P, so there are no virtual RFs.");
            return;
        }

        NuisanceEvent
            .Of(job.Settings.Denoise)
            ?.RequireIn(job.Results, station => BinnedInput.Of(station, job.Settings, withSamples: false));
        DenoiseSummary summary = new(job);
        summary.Warn();
        summary.PrintCounts(output);
        if (job.Request.Stages.Count == 1)
            summary.PrintChecks(output);
    }
}
