using System.CommandLine;
using Moho.Cli.Terminal;
using Moho.Experiments.Evaluation;
using Moho.Experiments.HKappa;
using Moho.Learning.Crust;
using Moho.Learning.Models;
using Moho.Seismology;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Models;
using Moho.Workflow.Storage;

namespace Moho.Cli.Commands;

/// <summary>
/// <c>moho evaluate hk</c>: scores estimators on simulated stations and on a survey, and trains the paper's networks
/// first if it is asked to.
/// </summary>
internal sealed class EvaluateHkCommand
{
    private const int DefaultCount = 200;

    private readonly Argument<string> _folder = new("DIR")
    {
        Description = "A survey to score too, with --published or --halves. Its settings then apply to its stations.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string> _published = new("--published")
    {
        Description = "A table of the survey's known crusts: station, published_h_km and perhaps published_kappa.",
        HelpName = "FILE",
    };
    private readonly Option<bool> _halves = new("--halves")
    {
        Description = "Compare the survey's estimates from alternate earthquakes, which needs no known crust.",
    };
    private readonly Option<int?> _simulated = new("--simulated")
    {
        Description =
            $"How many test stations of each kind to simulate: {DefaultCount} unless given, and none with --halves.",
        HelpName = "COUNT",
    };
    private readonly Option<string[]> _testRecords = new("--test-records")
    {
        Description =
            "Real records that lend wavelets and noise to the test stations. May be repeated. "
            + "Any that a model was trained with are left out.",
        HelpName = "RECORDS",
    };
    private readonly Option<bool> _trueVp = new("--true-vp")
    {
        Description = "Give each simulated station its true Vp, in place of hk.vp_km_s.",
    };
    private readonly Option<string[]> _models = new("--model")
    {
        Description = "A model file, or qu-he, to score beside that of crust.model. May be repeated.",
        HelpName = "FILE",
    };
    private readonly Option<string[]> _backbones = new("--backbones")
    {
        Description = "Train and score these of vit, resnet18, vgg16 and vgg19, each with and without the denoiser.",
        HelpName = "LIST",
    };
    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "A folder for the tables as CSV, the figures, and the models that are trained.",
        HelpName = "DIR",
    };
    private readonly CommonOptions _common;
    private readonly Command _command;
    private readonly CrustJobOptions _jobOptions;

    private EvaluateHkCommand(CommonOptions common)
    {
        _common = common;
        _command = new("hk", "Score estimators of H and Vp/Vs beside the classical methods and a constant guess.")
        {
            _folder,
            _published,
            _halves,
            _simulated,
            _testRecords,
            _trueVp,
            _models,
            _backbones,
            _output,
        };
        _jobOptions = new(_command, common);
        _command.SetAction(Run);
    }

    public static Command Create(CommonOptions common) => new EvaluateHkCommand(common)._command;

    /// <summary>A model goes by its file's name, unless two files have the same.</summary>
    private static IEnumerable<NamedCrustModel> Load(string[] given, Survey? survey, CrustJob job)
    {
        string[] paths = [.. given.Distinct()];
        bool namesRepeat = paths.DistinctBy(Path.GetFileName).Count() < paths.Length;
        foreach (string path in paths)
        {
            yield return new(
                namesRepeat ? path : Path.GetFileName(path),
                ModelCatalogue.LoadCrust(path, survey, job.Device)
            );
        }
    }

    private static NamedCrustModel Keep(ModelFile trained, string? outputFolder, CrustJob job)
    {
        CrustModel model = CrustModel.Of(trained, job.Device);
        string name = Names.Word(model.Architecture.Network) + (model.Architecture.Denoises ? "-denoised" : "");
        if (outputFolder is not null)
            trained.Write(Path.Combine(outputFolder, name + ModelFile.Extension));
        return new(name, model);
    }

    private void Run(ParseResult parsed)
    {
        Survey? survey = ReadSurvey(parsed);
        int count = parsed.GetValue(_simulated) ?? (parsed.GetValue(_halves) ? 0 : DefaultCount);
        if (count is < 0 or > 100_000 || (count == 0 && survey is null))
            throw new UsageException("--simulated must be from 1 to 100000, or 0 where a survey is scored.");
        var published = parsed.GetValue(_published) is { } table ? PublishedCrust.ReadTable(table) : null;

        // The survey's own settings apply to its stations, and not to the simulated ones.
        CrustJob job = _jobOptions.Read(parsed, survey: null);
        var surveySettings = _jobOptions.Read(parsed, survey).Settings;
        List<CrustArchitecture> toTrain = ReadBackbones(parsed, job.Size);
        RunContext run = _common.Context(parsed);
        string? outputFolder = parsed.GetValue(_output) is { } given ? Directory.CreateDirectory(given).FullName : null;

        using CrustModel model = ModelCatalogue.LoadCrust(surveySettings.Crust.Model, survey, job.Device);
        List<NamedCrustModel> others = [];
        try
        {
            others.AddRange(Load(parsed.GetValue(_models) ?? [], survey, job));
            SignalLibrary library = CrustJob.SignalLibraryOf(parsed.GetValue(_testRecords) ?? [], run);
            if (toTrain.Count > 0)
            {
                string? checkpointPrefix = outputFolder is null ? null : Path.Combine(outputFolder, "training");
                void Add(ModelFile trained, CrustExample[] _) => others.Add(Keep(trained, outputFolder, job));
                job.Train(toTrain, initial: null, checkpointPrefix, run, Add);
            }

            CrustEvaluation evaluation = new(new(job.Settings, model, others), run);
            List<EvaluationReport> reports = [evaluation.Networks()];
            if (count > 0)
                reports.Add(evaluation.Simulated(count, library, parsed.GetValue(_trueVp), job.Device));
            if (survey is not null)
            {
                SurveyEvaluation ofSurvey = new(new(surveySettings, model, others), survey, run);
                if (published is not null)
                    reports.Add(ofSurvey.AgainstPublished(published));
                if (parsed.GetValue(_halves))
                    reports.Add(ofSurvey.Halves());
            }

            EvaluationPrinter.Deliver(EvaluationReport.Join(reports), outputFolder, _common.Output);
        }
        finally
        {
            others.ForEach(other => other.Model.Dispose());
        }
    }

    private Survey? ReadSurvey(ParseResult parsed)
    {
        Survey? survey = parsed.GetValue(_folder) is { } path ? Survey.Existing(path) : null;
        bool hasSurvey = survey is not null;
        bool hasTest = parsed.GetValue(_published) is not null || parsed.GetValue(_halves);
        if (hasSurvey != hasTest)
        {
            throw new UsageException(
                "A survey is scored against known crusts or against itself, so give both DIR and --published or --halves, or neither."
            );
        }

        return survey;
    }

    /// <summary>Each backbone without the denoiser, and then with it.</summary>
    private List<CrustArchitecture> ReadBackbones(ParseResult parsed, NetworkSize size)
    {
        var names = (parsed.GetValue(_backbones) ?? []).SelectMany(list => list.Split(','));
        CrustNetwork[] networks = [.. names.Select(name => Choice.Parse<CrustNetwork>(name, _backbones.Name))];
        if (networks.Contains(CrustNetwork.Stacks))
        {
            throw new UsageException(
                "--backbones takes the paper's networks. "
                    + "Train stacks with moho train hk, and give its file with --model."
            );
        }

        List<CrustArchitecture> architectures = [];
        foreach (CrustNetwork network in networks.Distinct())
        {
            architectures.Add(new(network, size, Denoises: false));
            architectures.Add(new(network, size, Denoises: true));
        }

        return architectures;
    }
}
