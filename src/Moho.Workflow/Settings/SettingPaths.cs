using Moho.Workflow.Storage;

namespace Moho.Workflow.Settings;

/// <summary>Makes the paths among the settings mean the same from any working folder.</summary>
internal static class SettingPaths
{
    private static IEnumerable<SettingAddress> FileSettings =>
        SettingAddress.All.Where(address => address.Key.File is not null);

    /// <summary>For the settings in a survey's own file.</summary>
    public static MohoSettings WithPathsIn(this MohoSettings settings, Survey survey)
    {
        foreach (SettingAddress address in FileSettings)
            settings = address.Set(settings, address.Key.File!.FromSurvey((string)address.Get(settings), survey));
        return settings;
    }

    /// <summary>Gives its full path to each file that is found from this folder.</summary>
    public static MohoSettings WithPathsFrom(this MohoSettings settings, string folder)
    {
        foreach (SettingAddress address in FileSettings)
        {
            if (address.Key.File!.FullPath((string)address.Get(settings), folder) is { } path)
                settings = address.Set(settings, path);
        }

        return settings;
    }
}
