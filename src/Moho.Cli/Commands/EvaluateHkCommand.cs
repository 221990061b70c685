using System.CommandLine;
using Moho.Cli.Terminal;
using Moho.Experiments.Evaluation;
using Moho.Experiments.HKappa;
using Moho.Learning.Crust;
using Moho.Learning.Models;
using Moho.Seismology;
using Moho.Workflow;
using Moho.Workflow.Stages;
using Moho.Workflow.Storage;

namespace Moho.Cli.Commands;

internal static class EvaluateHkCommand
{
    private const int DefaultCount = 200;

    public static Command Create(CommonOptions common)
    {
        Argument<string> folder = new("DIR")
        {
            Description = "A survey to score too, with --published. Its settings then apply to its stations.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Option<string> published = new("--published")
        {
            Description = "A table of the survey's known crusts: station, published_h_km and perhaps published_kappa.",
            HelpName = "FILE",
        };
        Option<int> count = new("--simulated")
        {
            Description = "How many test stations of each of the five kinds to simulate; 0 for none.",
            HelpName = "COUNT",
            DefaultValueFactory = _ => DefaultCount,
        };
        Option<string[]> records = new("--test-records")
        {
            Description =
                "Real records that lend wavelets and noise to the test stations. May be repeated. Any that a model was trained with are left out.",
            HelpName = "RECORDS",
        };
        Option<bool> knowsVp = new("--true-vp")
        {
            Description = "Give each simulated station its true Vp, in place of hk.vp_km_s.",
        };
        Option<string[]> models = new("--model")
        {
            Description = "A model file to score beside that of crust.model. May be repeated.",
            HelpName = "FILE",
        };
        Option<string[]> backbones = new("--backbones")
        {
            Description =
                "Train and score these of vit, resnet18, vgg16 and vgg19, each with and without the denoiser.",
            HelpName = "LIST",
        };
        Option<string> output = new("--output", "-o")
        {
            Description = "A folder for the tables as CSV, the figures, and the models that are trained.",
            HelpName = "DIR",
        };
        Command command = new(
            "hk",
            "Score estimators of H and Vp/Vs beside the classical methods and a constant guess."
        )
        {
            folder,
            published,
            count,
            records,
            knowsVp,
            models,
            backbones,
            output,
        };
        CrustJobOptions options = new(command, common);
        command.SetAction(parsed =>
        {
            Survey? survey = parsed.GetValue(folder) is { } path ? Survey.Existing(path) : null;
            if (survey is null != parsed.GetValue(published) is null)
            {
                throw new UsageException(
                    "A survey is scored against known crusts, so give both DIR and --published, or neither."
                );
            }
            if (parsed.GetValue(count) is < 0 or > 100_000 || (parsed.GetValue(count) == 0 && survey is null))
                throw new UsageException("--simulated must be from 1 to 100000, or 0 where a survey is scored.");
            var crusts = survey is null ? [] : CrustEvaluation.ReadPublished(parsed.GetRequiredValue(published));
            CrustJob job = options.Read(parsed, null),
                onSurvey = options.Read(parsed, survey);
            CrustArchitecture[] toTrain = Architectures(parsed.GetValue(backbones) ?? [], job.Size);
            RunContext run = common.Context(parsed);
            string? results = parsed.GetValue(output) is { } given ? Directory.CreateDirectory(given).FullName : null;

            using CrustModel model = CrustEstimator.Load(onSurvey.Settings.Crust.Model, survey, job.Device);
            List<(string Name, CrustModel Model)> others = [];
            try
            {
                string[] names = [.. (parsed.GetValue(models) ?? []).Distinct()];
                bool ambiguous = names.DistinctBy(Path.GetFileName).Count() < names.Length;
                others.AddRange(
                    names.Select(name =>
                        (ambiguous ? name : Path.GetFileName(name), CrustEstimator.Load(name, survey, job.Device))
                    )
                );
                var harvest = CrustJob.SignalLibraryOf(parsed.GetValue(records) ?? [], run);
                if (toTrain.Length > 0)
                {
                    job.Train(
                        toTrain,
                        null,
                        results is null ? null : Path.Combine(results, "training"),
                        run,
                        (file, _) => others.Add(Keep(file, results, job))
                    );
                }

                CrustEvaluation simulated = new(job.Settings, model, others, run);
                List<EvaluationReport> reports = [simulated.Networks()];
                if (parsed.GetValue(count) > 0)
                {
                    reports.Add(
                        simulated.Simulated(parsed.GetValue(count), harvest, parsed.GetValue(knowsVp), job.Device)
                    );
                }
                if (survey is not null)
                    reports.Add(new CrustEvaluation(onSurvey.Settings, model, others, run).Real(survey, crusts));
                EvaluationPrinter.Deliver(EvaluationReport.Join(reports), results, common.Output);
            }
            finally
            {
                others.ForEach(other => other.Model.Dispose());
            }
        });
        return command;
    }

    private static CrustArchitecture[] Architectures(string[] lists, NetworkSize size)
    {
        CrustNetwork[] networks =
        [
            .. lists
                .SelectMany(list => list.Split(','))
                .Select(name => Choice.Parse<CrustNetwork>(name, "--backbones"))
                .Distinct(),
        ];
        return networks.Contains(CrustNetwork.Stacks)
            ? throw new UsageException(
                "--backbones takes the paper's networks. Train stacks with moho train hk, and give its file with --model."
            )
            :
            [
                .. networks.SelectMany(network =>
                    new CrustArchitecture[] { new(network, size), new(network, size, Denoises: true) }
                ),
            ];
    }

    private static (string, CrustModel) Keep(ModelFile file, string? folder, CrustJob job)
    {
        CrustModel model = CrustModel.Of(file, job.Device);
        string name = Names.Word(model.Architecture.Network) + (model.Architecture.Denoises ? "-denoised" : "");
        if (folder is not null)
            file.Write(Path.Combine(folder, name + ModelFile.Extension));
        return (name, model);
    }
}
