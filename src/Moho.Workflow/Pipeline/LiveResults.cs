using Moho.Workflow.Storage;

namespace Moho.Workflow.Pipeline;

/// <summary>A survey's results for a reader that stays while commands come and go, such as the review server.</summary>
internal sealed class LiveResults(Survey survey)
{
    private volatile SurveyResults? _latest;

    public SurveyResults Current =>
        _latest is { IsSuperseded: false } latest ? latest : _latest = SurveyResults.Of(survey);
}
