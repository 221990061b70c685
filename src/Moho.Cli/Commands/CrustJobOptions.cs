using System.CommandLine;
using Moho.Experiments.HKappa;
using Moho.Learning.Crust;
using Moho.Seismology;
using Moho.Workflow;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Cli.Commands;

/// <summary>The options that say how <c>train hk</c> and <c>evaluate hk</c> train.</summary>
internal sealed class CrustJobOptions
{
    private readonly CommonOptions _common;
    private readonly Option<string[]> _records = new("--records")
    {
        Description =
            "Real records that lend wavelets and noise to the training stations. May be repeated. "
            + "Without any, both are generated.",
        HelpName = "RECORDS",
    };
    private readonly Option<int?> _stations = new("--stations")
    {
        Description =
            "How many stations to simulate for training. "
            + $"The default is {CrustJob.StacksStations} for stacks and {CrustJob.PublishedStations} for the others.",
        HelpName = "COUNT",
    };
    private readonly Option<string> _size = new("--size")
    {
        Description = "Of the paper's networks: full is as published and wants a GPU. The default is compact.",
        HelpName = "compact|full",
    };
    private readonly Option<bool> _fromScratch = new("--from-scratch")
    {
        Description = "Start the paper's compact regressors from random weights, with no pretraining.",
    };
    private readonly Option<string> _cache = new("--cache")
    {
        Description = "Keep the training stations in this folder, and use those that are there.",
        HelpName = "DIR",
    };
    private readonly Option<string[]> _set = new("--set")
    {
        Description = "Change a setting of training or of moho.toml, such as training.epochs=20. May be repeated.",
        HelpName = "section.key=value",
    };

    public CrustJobOptions(Command command, CommonOptions common)
    {
        _common = common;
        Option[] options =
        [
            _records,
            _stations,
            _size,
            _fromScratch,
            _cache,
            common.Device,
            .. QualityJobOptions.OtherSettingOptions(common),
            _set,
        ];
        foreach (Option option in options)
            command.Add(option);
    }

    public CrustJob Read(ParseResult parsed, Survey? survey)
    {
        int? stations = parsed.GetValue(_stations);
        if (stations is < 4 or > 1_000_000)
            throw new UsageException($"--stations must be from 4 to 1000000, not {stations}.");

        NetworkSize size = parsed.GetValue(_size) is { } word
            ? Choice.Parse<NetworkSize>(word, _size.Name)
            : NetworkSize.Compact;
        CrustJob job = new(
            _common.Settings(parsed, survey).OfPOnly("H-kappa estimation"),
            parsed.GetValue(_records) ?? [],
            stations,
            size,
            parsed.GetValue(_cache),
            parsed.GetValue(_common.Device)
        )
        {
            FromScratch = parsed.GetValue(_fromScratch),
        };
        foreach (string assignment in parsed.GetValue(_set) ?? [])
            job = job.Set(assignment);
        job.Settings.Validated().Crust.Validate();
        return job;
    }
}
