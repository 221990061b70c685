using Moho.Cli.Commands;
using Moho.Cli.Terminal;
using Moho.Learning;
using Moho.Reports.Report;
using Moho.Seismology;
using Moho.Workflow;
using Moho.Workflow.Ingest;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages;
using Moho.Workflow.Storage;

namespace Moho.Cli;

/// <summary>The stages in order, on this machine, each printing its summary.</summary>
internal sealed record MainJob(Survey Survey, MohoSettings Settings, ComputeDevice Device = ComputeDevice.Cpu)
{
    public IReadOnlyList<Stage> Stages { get; init; } = Enum.GetValues<Stage>();

    /// <summary>Files and folders of people's choices.</summary>
    public IReadOnlyList<string> Labels { get; init; } = [];

    /// <summary>Prints the estimates.</summary>
    public Action<IReadOnlyList<StationCrust>, TextWriter> Show { get; init; } = HkCommand.Print;

    public void Run(Inputs inputs, RunContext run, TextWriter output)
    {
        LabelImport labels = Check(inputs);
        using IDisposable turn = Survey.Lock(run);
        using InputIndex? index = Stages.Contains(Stage.Compute)
            ? InputIndex.Build(inputs, Settings.Input.Dialect, Survey, run)
            : null;
        Remembered(Request(index, labels), run, output, (run, output) =>
        {
            if (index is not null)
                ComputeCommand.Execute(index, Survey, Settings, run, output);
            if (Labels.Count > 0)
            {
                output.WriteLine(
                    $"{Names.Count(labels.Apply(Survey, run), "RF")} labelled from {string.Join(", ", Labels)}."
                );
            }
            AfterCompute(run, output);
        });
    }

    /// <summary>Refuses what is wrong with the request before anything is written.</summary>
    public LabelImport Check(Inputs inputs)
    {
        if (Stages.Contains(Stage.Qc))
            QualityStage.Check(Settings.Quality, Survey);
        if (Stages.Contains(Stage.Denoise))
            DenoiseStage.Check(Survey, Settings.Denoise);
        if (Stages.Contains(Stage.Hk))
            CrustStage.Check(Settings.Crust, Survey);
        if (Stages.Contains(Stage.Compute))
            _ = new InputFiles([.. inputs.Paths, .. inputs.EventFiles ?? [], .. inputs.StationFiles ?? []]);
        else
            Survey.Existing(Survey.Folder);
        return new(Labels);
    }

    /// <summary>Changes when anything outside the survey folder does that the result depends on.</summary>
    public string Request(InputIndex? index, LabelImport labels) =>
        Fingerprint.Of(
            Fingerprint.OfProgram,
            $"{typeof(ReportWriter).Module.ModuleVersionId} {typeof(MainJob).Module.ModuleVersionId} {Show.Method.DeclaringType} {Device} {string.Join(' ', Stages)}",
            index?.Fingerprint ?? "",
            labels.Fingerprint,
            SettingsFile.Values(Settings.Sections),
            string.Join(' ', Settings.Stations.Select(station => station.Key + SettingsFile.Values(station.Value))),
            string.Join(' ', Settings.Texts.Select(InputFiles.StampOf))
        );

    /// <summary>Does the work, unless it was done for the same request and nothing has changed since. Either way it prints the same.</summary>
    public void Remembered(string request, RunContext run, TextWriter output, Action<RunContext, TextWriter> work)
    {
        if (Repeat(request, run, output))
            return;
        using Transcript transcript = new(output, run.Log);
        work(run with { Log = transcript }, transcript);
        transcript.Recorded.Save(Survey, request);
    }

    /// <summary>Prints what the last run printed, if it still holds.</summary>
    public bool Repeat(string request, RunContext run, TextWriter output)
    {
        if (LastRun.Find(Survey, request) is not { } last)
            return false;
        run.Log.Note("The survey is up to date. This is what its last run found.");
        foreach (string warning in last.Warnings)
            run.Log.Warn(warning);
        output.Write(last.Output);
        return true;
    }

    public void AfterCompute(RunContext run, TextWriter output)
    {
        if (Stages.Contains(Stage.Qc))
            QcCommand.Execute(Survey, Settings, run, Device, output);
        if (Stages.Contains(Stage.Denoise))
            DenoiseCommand.Execute(Survey, Settings, run, Device, output);
        if (Stages.Contains(Stage.Hk))
        {
            IReadOnlyList<StationCrust> stations = CrustStage.Run(Survey, Settings, run, Device);
            output.WriteLine();
            Show(stations, output);
            output.WriteLine();
            output.WriteLine($"Results: {Survey.CrustTablePath}");
        }

        if (Stages.Contains(Stage.Report))
            ReportCommand.Execute(Survey, Settings, run, output);
    }
}
