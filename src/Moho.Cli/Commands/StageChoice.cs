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

    private static IEnumerable<Stage> Optional => StageList.Standard.All.Where(stage => stage.IsOptional);

    public static Option<string[]> SkipOption() =>
        new("--skip")
        {
            Description = $"Leave out a stage: {NamesOf(Skippable)}. May be repeated.",
            HelpName = "STAGE",
        };

    public static Option<string[]> WithOption() =>
        new("--with") { Description = $"Also run a stage that takes long: {NamesOf(Optional)}.", HelpName = "STAGE" };

    /// <param name="skip">Names of stages, perhaps between commas.</param>
    /// <param name="with">The same, of the optional stages to run.</param>
    public static JobRequest AllBut(
        IEnumerable<string>? skip,
        IEnumerable<string>? with,
        IReadOnlyList<string>? labelPaths
    )
    {
        Stage[] skipped = Named("--skip", skip, Skippable);
        Stage[] added = Named("--with", with, Optional);
        bool IsAsked(Stage stage) => !skipped.Contains(stage) && (!stage.IsOptional || added.Contains(stage));
        return Only(IsAsked, labelPaths) with { Skipped = skipped };
    }

    public static JobRequest Only(Func<Stage, bool> isAsked, IReadOnlyList<string>? labelPaths)
    {
        LabelImport labels = new(labelPaths ?? []);
        bool IsAsked(Stage stage) => stage is LabelStage ? labels.Paths.Count > 0 : isAsked(stage);
        return new([.. StageList.Standard.All.Where(IsAsked)]) { Labels = labels, Drawer = new ReportDrawer() };
    }

    private static string NamesOf(IEnumerable<Stage> stages) => string.Join(", ", stages.Select(stage => stage.Name));

    private static Stage[] Named(string option, IEnumerable<string>? given, IEnumerable<Stage> choices)
    {
        Stage Find(string name) =>
            choices.FirstOrDefault(stage => stage.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? throw new UsageException($"{option} cannot be '{name}'. It is one of {NamesOf(choices)}.");

        return [.. (given ?? []).SelectMany(names => names.Split(',')).Select(Find)];
    }
}
