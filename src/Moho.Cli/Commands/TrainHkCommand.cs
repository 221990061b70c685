using System.CommandLine;
using Moho.Cli.Terminal;
using Moho.Experiments.HKappa;
using Moho.Learning.Crust;
using Moho.Learning.Models;
using Moho.Seismology;
using Moho.Workflow;

namespace Moho.Cli.Commands;

/// <summary><c>moho train hk</c>: trains one network, writes its file, and prints its scores in validation.</summary>
internal sealed class TrainHkCommand
{
    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "The model file to write. An interrupted training goes on from the checkpoints beside it.",
        HelpName = "FILE",
        Required = true,
    };
    private readonly Option<string> _network = new("--network")
    {
        Description =
            $"One of {Choice.List<CrustNetwork>()}. "
            + "The default, stacks, is the shipped transformer; the others are HkViT's.",
        HelpName = "NAME",
    };
    private readonly Option<bool> _denoise = new("--denoise")
    {
        Description = "Train HkViT's denoising network too, and pass the images through it.",
    };
    private readonly Option<string> _initial = new("--init")
    {
        Description =
            "First weights. For stacks: default, or a model file. "
            + "For the others: torchvision's weights as a safetensors file, or CNTK's ResNet18 as ONNX.",
        HelpName = "FILE",
    };
    private readonly CommonOptions _common;
    private readonly Command _command;
    private readonly CrustJobOptions _jobOptions;

    private TrainHkCommand(CommonOptions common)
    {
        _common = common;
        _command = new("hk", "Train a network to estimate H and Vp/Vs, on simulated stations.")
        {
            _output,
            _network,
            _denoise,
            _initial,
        };
        _jobOptions = new(_command, common);
        _command.SetAction(Run);
    }

    public static Command Create(CommonOptions common) => new TrainHkCommand(common)._command;

    private void Run(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(_output);
        CrustJob job = _jobOptions.Read(parsed, survey: null);
        RunContext run = _common.Context(parsed);
        CrustArchitecture architecture = ReadArchitecture(parsed, job.Size);
        if (job.FromScratch && architecture.Network == CrustNetwork.Stacks)
        {
            throw new UsageException(
                "--from-scratch is for the paper's networks. Give one with --network, such as vit."
            );
        }
        if (Directory.Exists(path) || Path.GetFileName(path) == "")
            throw new UsageException($"--output '{path}' is a folder. Give a file, such as hk.safetensors.");

        void WriteAndScore(ModelFile file, CrustExample[] validation)
        {
            file.Write(path);
            using CrustModel model = CrustModel.Of(file, job.Device);
            CrustEvaluation evaluation = new(new(job.Settings, model, Others: []), run);
            EvaluationPrinter.Deliver(evaluation.Networks(), null, _common.Output);
            EvaluationPrinter.Print(evaluation.Validation(validation), _common.Output);
        }

        job.Train([architecture], parsed.GetValue(_initial), checkpointPrefix: path, run, WriteAndScore);
        _common.Output.WriteLine($"Model: {path}");
    }

    private CrustArchitecture ReadArchitecture(ParseResult parsed, NetworkSize size)
    {
        string? name = parsed.GetValue(_network);
        CrustNetwork network = name is null ? CrustNetwork.Stacks : Choice.Parse<CrustNetwork>(name, _network.Name);
        bool denoises = parsed.GetValue(_denoise);
        if (network == CrustNetwork.Stacks && (denoises || size != NetworkSize.Compact))
        {
            throw new UsageException(
                "--denoise and --size are for the paper's networks. Give one with --network, such as vit."
            );
        }

        return new(network, size, denoises);
    }
}
