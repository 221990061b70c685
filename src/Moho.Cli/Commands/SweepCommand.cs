using System.CommandLine;
using Moho.Cli.Slurm;
using Moho.Cli.Terminal;
using Moho.Experiments.Quality;
using Moho.Learning.Quality;
using Moho.Workflow.Slurm;
using Moho.Workflow.Storage;

namespace Moho.Cli.Commands;

/// <summary><c>moho sweep</c>, here or on Slurm.</summary>
internal static class SweepCommand
{
    public static Command Create(CommonOptions common)
    {
        Argument<string> file = new("SWEEP.toml") { Description = "The data, and under [grid] the values to try." };
        Option<string> output = new("--output", "-o")
        {
            Description =
                "A folder for the models and the table. "
                + "The default is the file's name with -results in place of .toml.",
            HelpName = "DIR",
        };
        Option<string[]> set = QualityJobOptions.SetOption();
        Option<string> task = SlurmOptions.TaskOption();
        Command command = new(
            "sweep",
            "Train a network for each combination of settings, and compare them in one table. Run it again to resume."
        )
        {
            file,
            output,
            common.Device,
            set,
            task,
        };
        foreach (Option option in QualityJobOptions.OtherSettingOptions(common))
            command.Add(option);
        SlurmOptions slurm = new(command, common);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            string folder = parsed.GetValue(output) ?? Path.ChangeExtension(path, null) + "-results";
            QualityJob start = new(new(), QualityRecipe.For(NetworkKind.Context), common.Settings(parsed, null))
            {
                Device = parsed.GetValue(common.Device),
            };
            string[] assignments = parsed.GetValue(set) ?? [];
            if (slurm.IsChosen(parsed))
            {
                return Submit(
                    slurm,
                    parsed,
                    path,
                    folder,
                    QualitySweep.CountRuns(path, start, assignments),
                    common.Output
                );
            }

            // Tasks of an array train their shares of the runs. One task alone finds those done, and makes the table.
            var (index, count) = parsed.GetValue(task) is { } share ? TaskShare.Parse(share) : new(0, 1);
            var report = QualitySweep.Run(
                path,
                folder,
                start,
                assignments,
                common.Context(parsed),
                count == 1 ? null : point => point % count == index
            );
            if (count == 1)
                EvaluationPrinter.Deliver(report, folder, common.Output);
            return ExitCode.Done;
        });
        return command;
    }

    private static int Submit(
        SlurmOptions slurm,
        ParseResult parsed,
        string path,
        string folder,
        int runs,
        TextWriter output
    )
    {
        string[] arguments = ["sweep", Path.GetFullPath(path), .. slurm.OtherOptions(parsed)];
        string table = Path.Combine(folder, "sweep.csv");
        bool Repeat()
        {
            if (File.Exists(table))
                output.WriteLine($"The sweep has finished: {table}");
            return File.Exists(table);
        }

        string id = Fingerprint.Of([Fingerprint.OfProgram, File.ReadAllText(path), .. arguments]);
        SlurmPlan Plan(bool isBusy)
        {
            SlurmStep train = new("train", slurm.Tasks(parsed, runs, runs), arguments, UsesNetworks: true);
            return new(id, [train, new("table", Tasks: 1, arguments, UsesNetworks: true)]);
        }

        return slurm.Submit(parsed, folder, Plan, Repeat);
    }
}
