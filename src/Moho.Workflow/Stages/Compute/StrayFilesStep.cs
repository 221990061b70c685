using Moho.Workflow.Pipeline;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Compute;

/// <summary>
/// Keeps the list of what the latest input held that could not be read, and so belongs to no station.
/// </summary>
internal sealed class StrayFilesStep() : ArrayStep("stray-files")
{
    public IReadOnlyList<SkippedInput> ReadFrom(StationReader results) => results.Read<List<SkippedInput>>(this) ?? [];

    protected override string OutsideInput(SurveyJob job) => job.Input.Index.Fingerprint;

    protected override ArrayResult Make(StepWork work) => new(work.Job.Input.Archive.Skipped);
}
