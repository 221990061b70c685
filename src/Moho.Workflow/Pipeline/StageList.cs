using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Anisotropy;
using Moho.Workflow.Stages.Compute;
using Moho.Workflow.Stages.Denoise;
using Moho.Workflow.Stages.Hk;
using Moho.Workflow.Stages.Image;
using Moho.Workflow.Stages.Invert;
using Moho.Workflow.Stages.Labels;
using Moho.Workflow.Stages.Lithosphere;
using Moho.Workflow.Stages.Quality;
using Moho.Workflow.Stages.Report;

namespace Moho.Workflow.Pipeline;

/// <summary>The stages in their order. The report comes last, and shows all the others.</summary>
internal sealed class StageList
{
    private readonly Dictionary<string, (Step Step, Stage Stage)> _byStepName = [];

    public StageList(IReadOnlyList<Stage> beforeReport)
    {
        Report = new(beforeReport);
        All = [.. beforeReport, Report];
        foreach (Stage stage in All)
        {
            foreach (Step step in stage.Steps.Concat(stage.Tables))
                _byStepName.Add(step.Name, (step, stage));
        }
    }

    /// <summary>Moho's pipeline. A new stage is one more line here.</summary>
    public static StageList Standard { get; } =
        new([
            new ComputeStage(), // records to receiver functions
            new LabelStage(), // people's choices
            new QualityStage(), // which RFs are kept
            new DenoiseStage(), // virtual RFs and stacks
            new HkStage(), // H and κ
            new AnisotropyStage(), // the fast axis and the dip
            new InvertStage(), // shear speed against depth
            new LithosphereStage(), // the Moho and the drop beneath it, from S
            new ImageStage(), // sections and volumes in depth
        ]);

    public IReadOnlyList<Stage> All { get; }

    public ReportStage Report { get; }

    public IEnumerable<TableStep> Tables => All.SelectMany(stage => stage.Tables);

    /// <summary>Null for a name that is no step's.</summary>
    public Step? FindStep(string name) => _byStepName.GetValueOrDefault(name).Step;

    public Stage StageOf(Step step) => _byStepName[step.Name].Stage;

    /// <summary>The steps that this one follows, those that they follow, and so on.</summary>
    public static HashSet<Step> Before(Step step, MohoSettings settings)
    {
        HashSet<Step> found = [];
        Stack<Step> open = new(step.Follows(settings));
        while (open.TryPop(out Step? earlier))
        {
            if (!found.Add(earlier))
                continue;
            foreach (Step next in earlier.Follows(settings))
                open.Push(next);
        }

        return found;
    }
}
