using System.CommandLine;
using Moho.Experiments.Quality;
using Moho.Experiments.Sets;
using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Workflow;
using Moho.Workflow.Models;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Cli.Commands;

/// <summary>The data, network and settings of <c>train qc</c> and <c>evaluate qc</c>.</summary>
internal sealed class QualityJobOptions
{
    private readonly CommonOptions _common;
    private readonly Argument<string[]> _inputs = new("INPUT")
    {
        Description = "Survey folders, simulated data sets, or .npy files of traces and of labels.",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Option<string> _labels = new("--labels")
    {
        Description = "Whose labels a survey gives. The default is people.",
        HelpName = "people|rules",
    };
    private readonly Option<string[]> _spoil = new("--spoil")
    {
        Description = "Real records, to be spoiled with noise and faults and labelled by the damage. May be repeated.",
        HelpName = "RECORDS",
    };
    private readonly Option<int?> _spoiled = new("--spoiled")
    {
        Description = $"How many RFs to make from those records. The default is {new DataSettings().Spoiled}.",
        HelpName = "COUNT",
    };
    private readonly Option<int?> _simulated = new("--simulated")
    {
        Description = "How many RFs to make at simulated stations.",
        HelpName = "COUNT",
    };
    private readonly Option<string> _split = new("--split")
    {
        Description =
            "What is held out together. "
            + "The default is the station if there are at least six, and otherwise the event.",
        HelpName = "station|event|random",
    };
    private readonly Option<string> _network = new("--network")
    {
        Description =
            $"The network to train, with its own input and recipe: {Choice.List<NetworkKind>()}. "
            + "The default is context.",
        HelpName = "NAME",
    };
    private readonly Option<string> _init = new("--init")
    {
        Description =
            "Fine-tune this model: default, gong2022, deeprfqc, a model file, or one of Gong et al.'s .h5 files.",
        HelpName = "MODEL",
    };
    private readonly Option<string[]> _set = SetOption();

    public QualityJobOptions(Command command, CommonOptions common)
    {
        _common = common;
        command.Add(_inputs);
        Option[] options =
        [
            _labels,
            _spoil,
            _spoiled,
            _simulated,
            _split,
            _network,
            _init,
            common.Phase,
            common.Device,
            .. OtherSettingOptions(common),
            _set,
        ];
        foreach (Option option in options)
            command.Add(option);
    }

    /// <summary>In place of the common <c>--set</c>, which knows only <c>moho.toml</c>.</summary>
    public static Option<string[]> SetOption() =>
        new("--set")
        {
            Description =
                "Change a setting of data, architecture, preparation, training, examples or moho.toml, "
                + "such as training.epochs=20. May be repeated.",
            HelpName = "section.key=value",
        };

    public static IEnumerable<Option> OtherSettingOptions(CommonOptions common) =>
        common.SettingOptions.Where(option => option.Name != "--set");

    /// <summary>The first among the inputs, whose settings and models then apply.</summary>
    public Survey? Survey(ParseResult parsed) =>
        parsed.GetValue(_inputs)?.Where(Directory.Exists).Select(folder => new Survey(folder)).FirstOrDefault();

    public QualityJob Read(ParseResult parsed)
    {
        QualityJob job = StartingJob(parsed);
        foreach (string assignment in parsed.GetValue(_set) ?? [])
            job = job.Set(assignment);

        // The options that stand for one key win over --set.
        (string Key, object? Value)[] shortcuts =
        [
            ("data.labels", parsed.GetValue(_labels)),
            ("data.spoiled", parsed.GetValue(_spoiled)),
            ("data.simulated", parsed.GetValue(_simulated)),
            ("data.split", parsed.GetValue(_split)),
        ];
        foreach (var (key, value) in shortcuts)
        {
            if (value is not null)
                job = job.Set(key, value);
        }

        return job.Validated();
    }

    /// <summary>The preset of <c>--network</c>, or that for fine-tuning the model of <c>--init</c>.</summary>
    private QualityJob StartingJob(ParseResult parsed)
    {
        NetworkKind? network = parsed.GetValue(_network) is { } name
            ? Choice.Parse<NetworkKind>(name, _network.Name)
            : null;
        DataSettings data = new() { Inputs = parsed.GetValue(_inputs) ?? [], Spoil = parsed.GetValue(_spoil) ?? [] };
        MohoSettings settings = _common.Settings(parsed, Survey(parsed));
        QualityRecipe recipe = QualityRecipe.For(network ?? NetworkKind.Context).Of(settings.Records.Phase);
        QualityJob job = new(data, recipe, settings) { Device = parsed.GetValue(_common.Device) };
        if (parsed.GetValue(_init) is { } initial)
            job = job.From(ModelCatalogue.LoadQuality(initial, Survey(parsed), job.Device));
        if (network is not null && network != job.Recipe.Architecture.Network)
        {
            throw new UsageException(
                $"--init gives a {Names.Word(job.Recipe.Architecture.Network)} network, which --network contradicts. "
                    + "Leave one out."
            );
        }

        return job;
    }
}
