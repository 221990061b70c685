using System.CommandLine;
using Moho.Workflow.Ingest;
using Moho.Workflow.Pipeline;

namespace Moho.Cli.Commands;

/// <summary>The arguments of a command that reads records.</summary>
internal sealed class InputOptions
{
    private readonly Argument<string[]> _paths = new("INPUT")
    {
        Description = "Files, folders and globs. Event and station files among them are used.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string[]> _events = Events();
    private readonly Option<string[]> _stations = Stations();

    public InputOptions(Command command)
    {
        // The parser would take a misspelt option for one more input.
        _paths.Validators.Add(result =>
        {
            if (
                result.Tokens.FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal)) is
                { } unknown
            )
            {
                result.AddError($"Unrecognized option '{unknown.Value}'.");
            }
        });
        command.Add(_paths);
        command.Add(_events);
        command.Add(_stations);
    }

    public static Option<string[]> Events() =>
        new("--events")
        {
            Description = "Earthquakes, as QuakeML, NDK, FDSN text or CSV. They outrank those in headers.",
            HelpName = "FILE",
        };

    public static Option<string[]> Stations() =>
        new("--stations")
        {
            Description = "Stations, as StationXML, FDSN text or CSV. They outrank headers.",
            HelpName = "FILE",
        };

    public static Option<string> SurveyFolder() =>
        new("--output", "-o")
        {
            Description = "The survey folder. It is made, or added to.",
            HelpName = "DIR",
            Required = true,
        };

    public static SettingOption Dialect { get; } =
        new(
            "--dialect",
            "NAME",
            "input.dialect",
            "The program that wrote the input's RFs, where their headers do not show it: "
                + "seispy, rf, ears, funclab, cps or hk."
        );

    public static Option<string[]> Labels() =>
        new("--labels")
        {
            Description =
                "People's choices, which outrank any model's: a CSV file, "
                + "a seispy finallist.dat, or a folder with good and bad folders. May be repeated.",
            HelpName = "PATH",
        };

    public static Argument<string> ExistingSurvey() => new("DIR") { Description = "The survey folder." };

    public Inputs Read(ParseResult parsed) =>
        new(parsed.GetRequiredValue(_paths), parsed.GetValue(_events), parsed.GetValue(_stations));
}
