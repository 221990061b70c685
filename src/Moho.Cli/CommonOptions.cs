using System.CommandLine;
using Moho.Cli.Terminal;
using Moho.Learning;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Workflow;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Cli;

/// <summary>The options that commands share, and what follows from them.</summary>
internal sealed class CommonOptions(Streams streams)
{
    private const int MaxThreads = 1024;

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

    private readonly Option<string> _phase = new("--phase")
    {
        Description =
            $"The incident wave. The other settings take the defaults that suit it. Sets {PhaseDefaults.Setting}.",
        HelpName = "P|S",
    };

    /// <summary>For the commands that make RFs, or records for them.</summary>
    public Option Phase => _phase;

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

    public RunContext Context(ParseResult parsed)
    {
        TerminalLog log = new(streams.Error, streams.Interactive, parsed.GetValue(_quiet));
        return new(log, Threads(parsed) ?? Environment.ProcessorCount, streams.Interrupt);
    }

    /// <summary>Null where the user did not say.</summary>
    public int? Threads(ParseResult parsed)
    {
        int? count = parsed.GetValue(_threads);
        if (count is < 1 or > MaxThreads)
            throw new UsageException($"--threads must be from 1 to {MaxThreads}, not {count}.");
        return count;
    }

    /// <summary>For a command that changes no survey, and so need not wait for its turn to read the settings.</summary>
    public MohoSettings Settings(ParseResult parsed, Survey? survey, params (string Key, object? Value)[] shortcuts) =>
        SettingChanges(parsed, shortcuts)(survey?.ReadSettings() ?? new()).Validated();

    /// <summary>
    /// Lays over a survey's settings, each over the one before: the phase, the preset, <c>--config</c>, <c>--set</c>, and the
    /// command's own options.
    /// </summary>
    /// <param name="shortcuts">Settings that have an option of their own, with its value or null.</param>
    public Func<MohoSettings, MohoSettings> SettingChanges(
        ParseResult parsed,
        params (string Key, object? Value)[] shortcuts
    ) =>
        settings =>
        {
            if (parsed.GetValue(_phase) is { } phase)
                settings = settings.WithPhase(Choice.Parse<IncidentPhase>(phase, _phase.Name));
            if (parsed.GetValue(_preset) is { } preset)
                settings = settings.WithPreset(preset);
            if (parsed.GetValue(_config) is { } config)
                settings = WithConfig(settings, config);
            foreach (string assignment in parsed.GetValue(_set) ?? [])
                settings = settings.Set(assignment);
            foreach (var (key, value) in shortcuts.Prepend(("run.seed", parsed.GetValue(_seed))))
                settings = value is null ? settings : settings.Set(key, value);
            return settings.WithPathsFrom(Environment.CurrentDirectory);
        };

    /// <summary>
    /// A path in the file is taken from the working folder or, if it is not there, from the file's own.
    /// </summary>
    private static MohoSettings WithConfig(MohoSettings settings, string path) =>
        SettingsFile
            .Read(path, settings)
            .WithPathsFrom(Environment.CurrentDirectory)
            .WithPathsFrom(Path.GetDirectoryName(Path.GetFullPath(path))!);
}
