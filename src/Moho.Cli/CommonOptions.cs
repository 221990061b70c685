using System.CommandLine;
using Moho.Cli.Terminal;
using Moho.Learning;
using Moho.Seismology;
using Moho.Workflow;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Cli;

/// <summary>The options that commands share, and what follows from them.</summary>
internal sealed class CommonOptions(Streams streams)
{
    private readonly Option<string> _config = new("--config")
    {
        Description = "Settings to lay over the survey's own.",
        HelpName = "FILE",
    };
    private readonly Option<string> _preset = new("--preset")
    {
        Description = $"A paper's processing: {string.Join(", ", Presets.Names)}.",
        HelpName = "NAME",
    };
    private readonly Option<string[]> _set = new("--set")
    {
        Description = "Change one setting, such as hk.vp_km_s=6.5. May be repeated.",
        HelpName = "section.key=value",
    };
    private readonly Option<int?> _threads = new("--threads")
    {
        Description = "Threads to use. The default is one for each core, and on Slurm one for each task.",
        HelpName = "N",
        Recursive = true,
    };
    private readonly Option<int?> _seed = new("--seed")
    {
        Description = "Seed for everything random.",
        HelpName = "N",
        Recursive = true,
    };
    private readonly Option<bool> _quiet = new("--quiet", "-q")
    {
        Description = "No progress or notes. Results, warnings and errors still appear.",
        Recursive = true,
    };

    public Option<bool> Verbose { get; } =
        new("--verbose") { Description = "Show the stack trace of an error.", Recursive = true };

    public Option<ComputeDevice> Device { get; } =
        new("--device") { Description = "Where networks run.", HelpName = "cpu|cuda|mps" };

    public TextWriter Output => streams.Output;

    /// <summary>The options that make the settings, for a command to add.</summary>
    public IEnumerable<Option> SettingOptions => [_config, _preset, _set];

    public void AddTo(RootCommand root)
    {
        foreach (Option option in new Option[] { _threads, _seed, _quiet, Verbose })
            root.Add(option);
    }

    /// <summary>A command that takes <c>--config</c>, <c>--preset</c> and <c>--set</c>.</summary>
    public Command WithSettings(Command command)
    {
        foreach (Option option in SettingOptions)
            command.Add(option);
        return command;
    }

    public RunContext Context(ParseResult parsed) =>
        new(
            new TerminalLog(streams.Error, streams.Interactive, parsed.GetValue(_quiet)),
            Threads(parsed) ?? Environment.ProcessorCount,
            streams.Interrupt
        );

    /// <summary>Null where the user did not say.</summary>
    public int? Threads(ParseResult parsed) =>
        parsed.GetValue(_threads) is (< 1 or > 1024) and var count
            ? throw new UsageException($"--threads must be from 1 to 1024, not {count}.")
            : parsed.GetValue(_threads);

    /// <summary>Each over the one before: the defaults, the survey's file, the preset, <c>--config</c>, <c>--set</c>, and the command's own options.</summary>
    /// <param name="shortcuts">Settings that have an option of their own, with its value or null.</param>
    public MohoSettings Settings(
        ParseResult parsed,
        Survey? survey,
        params ReadOnlySpan<(string Key, object? Value)> shortcuts
    )
    {
        MohoSettings settings = survey?.ReadSettings() ?? new();
        if (parsed.GetValue(_preset) is { } preset)
            settings = settings.WithPreset(preset);
        if (parsed.GetValue(_config) is { } config)
            settings = SettingsFile.Read(config, settings);
        settings = (parsed.GetValue(_set) ?? []).Aggregate(settings, SettingsEditor.Set);
        foreach (
            var (key, value) in (ReadOnlySpan<(string, object?)>)[("run.seed", parsed.GetValue(_seed)), .. shortcuts]
        )
        {
            settings = value is null ? settings : settings.Set(key, value);
        }
        return settings.Validated();
    }
}
