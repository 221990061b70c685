using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Pipeline;

/// <summary>
/// Something in a station's file that came from outside, and that the survey could not make again: its RFs, or its
/// labels. Steps follow it as they do a result, but it is never outdated.
/// </summary>
/// <param name="writer">The step that adds to it.</param>
internal sealed class Source(string name, Step writer, Func<StationHeader, string> digest) : Step(name)
{
    public override bool IsAcrossArray => false;

    public override IEnumerable<Step> Follows(MohoSettings settings) => [writer];

    /// <summary>Changes when the content does.</summary>
    public string DigestAt(StationHeader station) => digest(station);

    public override bool HasWork(SurveyJob job, Demand demand) => false;

    public override void Run(SurveyJob job, Demand demand) { }
}
