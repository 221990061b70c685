using System.CommandLine;
using Moho.Cli.Slurm;
using Moho.Workflow;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Cli.Commands;

internal static class RunCommand
{
    public static Option<string[]> SkipOption() =>
        new("--skip")
        {
            Description = $"Leave out a stage: {Choice.List<Stage>()}. May be repeated.",
            HelpName = "STAGE",
        };

    public static Stage[] StagesWithout(string[]? skipped) =>
        [
            .. Enum.GetValues<Stage>()
                .Except(
                    (skipped ?? [])
                        .SelectMany(names => names.Split(','))
                        .Select(name => Choice.Parse<Stage>(name, "--skip"))
                ),
        ];

    public static Command Create(CommonOptions common)
    {
        Option<string> folder = InputOptions.SurveyFolder(),
            dialect = InputOptions.Dialect(),
            model = QcCommand.ModelOption();
        Option<double?> vp = HkCommand.VpOption();
        Option<string[]> labels = InputOptions.Labels(),
            skip = SkipOption();
        Command command = new("run", "The main job: from records to H and Vp/Vs under each station, with a report.")
        {
            folder,
            dialect,
            labels,
            skip,
            model,
            vp,
            common.Device,
        };
        InputOptions inputs = new(common.WithSettings(command));
        SlurmOptions slurm = new(command, common);
        command.SetAction(parsed =>
        {
            Survey survey = new(parsed.GetRequiredValue(folder));
            MohoSettings settings = common.Settings(
                parsed,
                survey,
                ("input.dialect", parsed.GetValue(dialect)),
                ("quality.model", parsed.GetValue(model)),
                ("hk.vp_km_s", parsed.GetValue(vp))
            );
            MainJob job = new(survey, settings, parsed.GetValue(common.Device))
            {
                Stages = StagesWithout(parsed.GetValue(skip)),
                Labels = parsed.GetValue(labels) ?? [],
            };
            if (slurm.IsChosen(parsed))
            {
                return new SlurmJob(job).Submit(
                    inputs.Read(parsed),
                    slurm,
                    parsed,
                    common.Context(parsed),
                    common.Output
                );
            }
            job.Run(inputs.Read(parsed), common.Context(parsed), common.Output);
            return ExitCode.Done;
        });
        return command;
    }
}
