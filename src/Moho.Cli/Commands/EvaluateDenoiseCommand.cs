using System.CommandLine;
using System.Globalization;
using Moho.Cli.Terminal;
using Moho.Experiments.Denoising;
using Moho.Experiments.Evaluation;
using Moho.Learning;
using Moho.Seismology;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Settings;

namespace Moho.Cli.Commands;

/// <summary><c>moho evaluate denoise</c>: the SymAE paper's synthetic experiment, with any denoiser.</summary>
internal static class EvaluateDenoiseCommand
{
    public static Command Create(CommonOptions common)
    {
        DenoiseExperiment paper = new();
        Option<string[]> crusts = new("--crust")
        {
            Description =
                $"{string.Join(", ", BuiltInModels.Names)}, {DenoiseExperiment.Flat}, {DenoiseExperiment.Random} "
                + "(another dipping or anisotropic crust at each station), or a file of layers. "
                + "May be repeated. The default is the paper's two.",
            HelpName = "NAME",
        };
        Option<string[]> models = new("--model")
        {
            Description = "default, published, or a model file. May be repeated. The default is denoise.model.",
            HelpName = "MODEL",
        };
        Option<int> stations = new("--stations")
        {
            Description = "Stations over each crust.",
            HelpName = "N",
            DefaultValueFactory = _ => paper.Stations,
        };
        Option<string> rfs = new("--rfs")
        {
            Description = "RFs in each bin: a number or a range.",
            HelpName = "N[-N]",
            DefaultValueFactory = _ => $"{paper.MinRfs}-{paper.MaxRfs}",
        };
        Option<string> distances = new("--distances")
        {
            Description = "The range of distance, in degrees.",
            HelpName = "FROM-TO",
            DefaultValueFactory = _ => $"{paper.MinDistanceDeg}-{paper.MaxDistanceDeg}",
        };
        Option<double> snr = new("--snr")
        {
            Description = "Median ratio of signal to noise on the vertical.",
            HelpName = "RATIO",
            DefaultValueFactory = _ => paper.Snr,
        };
        Option<bool> white = new("--white-noise")
        {
            Description = "White Gaussian noise, as in the paper, in place of ground noise.",
        };
        Option<string[]> records = TrainDenoiseCommand.RecordsOption();
        Option<string> folder = new("--output", "-o")
        {
            Description = "A folder for the tables as CSV, with each bin's error, and the figures.",
            HelpName = "DIR",
        };
        Command command = new(
            "denoise",
            "Score virtual RFs against noise-free ones on simulated stations, "
                + "beside stacks, a harmonic fit and the station's mean."
        )
        {
            crusts,
            models,
            stations,
            rfs,
            distances,
            snr,
            records,
            white,
            folder,
            common.Device,
        };
        command.SetAction(parsed =>
        {
            MohoSettings settings = common.Settings(parsed, null).OfPOnly("Denoising");
            RunContext run = common.Context(parsed);
            ComputeDevice device = parsed.GetValue(common.Device);
            TorchRuntime.Require(device);

            var (minRfs, maxRfs) = Range(parsed.GetRequiredValue(rfs), rfs.Name, 1, 1000);
            var (minDistance, maxDistance) = Range(parsed.GetRequiredValue(distances), distances.Name, 20, 100);
            DenoiseExperiment experiment = new()
            {
                Stations = parsed.GetValue(stations),
                Snr = parsed.GetValue(snr),
                MinRfs = minRfs,
                MaxRfs = maxRfs,
                MinDistanceDeg = minDistance,
                MaxDistanceDeg = maxDistance,
                WhiteNoise = parsed.GetValue(white),
            };
            Check(experiment);
            SignalLibrary library = TrainDenoiseCommand.SignalLibraryOf(parsed.GetValue(records), run);
            string? output = parsed.GetValue(folder);
            if (output is not null)
                Directory.CreateDirectory(output);

            DenoiseEvaluation evaluation = new(experiment with { SignalLibrary = library }, settings, device, run)
            {
                Folder = output,
            };
            EvaluationReport report = evaluation.Run(
                GivenOr(parsed.GetValue(crusts), BuiltInModels.Names),
                GivenOr(parsed.GetValue(models), [settings.Denoise.Model])
            );
            EvaluationPrinter.Deliver(report, output, common.Output);
        });
        return common.WithSettings(command);
    }

    private static void Check(DenoiseExperiment experiment)
    {
        if (experiment.Stations is not (>= 1 and <= 100))
            throw new UsageException("--stations must be from 1 to 100.");
        if (experiment.Snr is not (>= 0.01 and <= 1e4))
            throw new UsageException("--snr must be from 0.01 to 10000.");
        if (experiment.MaxDistanceDeg <= experiment.MinDistanceDeg)
            throw new UsageException("--distances must be a range, such as 40-100.");
    }

    private static IReadOnlyList<string> GivenOr(string[]? given, IReadOnlyList<string> fallback) =>
        given is { Length: > 0 } ? [.. given.Distinct()] : fallback;

    /// <summary>Reads <c>N</c> or <c>FROM-TO</c>.</summary>
    private static (int From, int To) Range(string text, string option, int least, int most)
    {
        string[] parts = text.Split('-');
        bool hasFrom = int.TryParse(parts[0], CultureInfo.InvariantCulture, out int from);
        bool hasTo = int.TryParse(parts[^1], CultureInfo.InvariantCulture, out int to);
        bool isRange = parts.Length <= 2 && hasFrom && hasTo && from <= to;
        if (isRange && from >= least && to <= most)
            return (from, to);
        throw new UsageException(
            $"{option} cannot be '{text}'. "
                + $"Give whole numbers from {least} to {most}, the smaller first, such as {least}-{most}."
        );
    }
}
