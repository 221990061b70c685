using System.CommandLine;
using Moho.Cli.Terminal;
using Moho.Experiments.HKappa;
using Moho.Learning.Crust;
using Moho.Seismology;
using Moho.Workflow;

namespace Moho.Cli.Commands;

internal static class TrainHkCommand
{
    public static Command Create(CommonOptions common)
    {
        Option<string> output = new("--output", "-o")
        {
            Description = "The model file to write. An interrupted training goes on from the checkpoints beside it.",
            HelpName = "FILE",
            Required = true,
        };
        Option<string> network = new("--network")
        {
            Description =
                $"One of {Choice.List<CrustNetwork>()}. The default, stacks, is the shipped transformer; the others are HkViT's.",
            HelpName = "NAME",
        };
        Option<bool> denoise = new("--denoise")
        {
            Description = "Train HkViT's denoising network too, and pass the images through it.",
        };
        Option<string> initial = new("--init")
        {
            Description =
                "First weights. For stacks: default, or a model file. For the others: torchvision's weights as a safetensors file.",
            HelpName = "FILE",
        };
        Command command = new("hk", "Train a network to estimate H and Vp/Vs, on simulated stations.")
        {
            output,
            network,
            denoise,
            initial,
        };
        CrustJobOptions options = new(command, common);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(output);
            CrustJob job = options.Read(parsed, null);
            RunContext run = common.Context(parsed);
            CrustArchitecture architecture = new(
                parsed.GetValue(network) is { } name
                    ? Choice.Parse<CrustNetwork>(name, network.Name)
                    : CrustNetwork.Stacks,
                job.Size,
                parsed.GetValue(denoise)
            );
            if (
                architecture.Network == CrustNetwork.Stacks
                && architecture != new CrustArchitecture(CrustNetwork.Stacks)
            )
            {
                throw new UsageException(
                    "--denoise and --size are for the paper's networks. Give one with --network, such as vit."
                );
            }
            if (Directory.Exists(path) || Path.GetFileName(path) == "")
                throw new UsageException($"--output '{path}' is a folder. Give a file, such as hk.safetensors.");

            job.Train([architecture], parsed.GetValue(initial), path, run, (file, validation) =>
            {
                file.Write(path);
                using CrustModel model = CrustModel.Of(file, job.Device);
                CrustEvaluation evaluation = new(job.Settings, model, [], run);
                EvaluationPrinter.Deliver(evaluation.Networks(), null, common.Output);
                EvaluationPrinter.Print(evaluation.Validation(validation), common.Output);
            });
            common.Output.WriteLine($"Model: {path}");
        });
        return command;
    }
}
