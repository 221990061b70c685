using System.CommandLine;
using Moho.Reports.Report;
using Moho.Seismology;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Stages.Labels;

namespace Moho.Cli.Commands;

/// <summary>Which stages of the main job a command line asks for.</summary>
internal static class StageChoice
{
    /// <summary>Labels are imported when some are given, so that stage is never named.</summary>
    private static IEnumerable<Stage> Skippable => StageList.Standard.All.Where(stage => stage is not LabelStage);

    private static string Choices => string.Join(", ", Skippable.Select(stage => stage.Name));

    public static Option<string[]> SkipOption() =>
        new("--skip") { Description = $"Leave out a stage: {Choices}. May be repeated.", HelpName = "STAGE" };

    /// <param name="skip">Names of stages, perhaps between commas.</param>
    public static JobRequest AllBut(IEnumerable<string>? skip, IReadOnlyList<string>? labelPaths)
    {
        Stage[] skipped = [.. (skip ?? []).SelectMany(names => names.Split(',')).Select(Named)];
        return Only(stage => !skipped.Contains(stage), labelPaths) with { Skipped = skipped };
    }

    public static JobRequest Only(Func<Stage, bool> isAsked, IReadOnlyList<string>? labelPaths)
    {
        LabelImport labels = new(labelPaths ?? []);
        bool IsAsked(Stage stage) => stage is LabelStage ? labels.Paths.Count > 0 : isAsked(stage);
        return new([.. StageList.Standard.All.Where(IsAsked)]) { Labels = labels, Drawer = new ReportDrawer() };
    }

    private static Stage Named(string name) =>
        Skippable.FirstOrDefault(stage => stage.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new UsageException($"--skip cannot be '{name}'. It is one of {Choices}.");
}
