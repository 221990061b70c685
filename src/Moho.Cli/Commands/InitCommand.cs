using System.CommandLine;
using Moho.Seismology;
using Moho.Workflow.Settings;

namespace Moho.Cli.Commands;

/// <summary><c>moho init</c>.</summary>
internal static class InitCommand
{
    public static Command Create(CommonOptions common)
    {
        Option<string> target = new("--output", "-o")
        {
            Description = "The file or folder to write to, or - for standard output.",
            HelpName = "PATH",
            DefaultValueFactory = _ => SettingsFile.Name,
        };
        Command command = new("init", "Write a moho.toml with every setting and what it means.")
        {
            target,
            common.Phase,
        };
        command.SetAction(parsed =>
        {
            MohoSettings settings = common.Settings(parsed, survey: null);
            string path = parsed.GetRequiredValue(target);
            if (path == "-")
            {
                common.Output.Write(SettingsFile.Format(settings));
                return;
            }

            if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
                path = Path.Combine(path, SettingsFile.Name);
            if (new FileInfo(path) is { Exists: true, Length: > 0 })
                throw new UsageException($"{path} exists already. Move it away, or choose another name with -o.");
            SettingsFile.Write(path, settings);
            common.Output.WriteLine($"Wrote {path}. Edit it, and pass it to a command with --config {path}.");
        });
        return common.WithSettings(command);
    }
}
