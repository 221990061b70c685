using System.CommandLine;
using Moho.Workflow.Pipeline;

namespace Moho.Cli.Commands;

/// <summary>A command's options that are each short for one <c>--set</c>.</summary>
internal sealed class SettingOptions
{
    private readonly List<(string Setting, Option<string> Option)> _options = [];

    public SettingOptions(Command command, params IEnumerable<SettingOption> options)
    {
        foreach (SettingOption declared in options)
        {
            Option<string> option = new(declared.Name)
            {
                Description = $"{declared.Description} Sets {declared.Setting}.",
                HelpName = declared.ValueName,
            };
            command.Add(option);
            _options.Add((declared.Setting, option));
        }
    }

    /// <summary>Each setting with its value, or null where the option was not given.</summary>
    public (string Key, object? Value)[] Read(ParseResult parsed) =>
        [.. _options.Select(own => (own.Setting, (object?)parsed.GetValue(own.Option)))];
}
