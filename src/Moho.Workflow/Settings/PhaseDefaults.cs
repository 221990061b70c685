using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Imaging;
using Moho.Seismology.Quality;
using Moho.Seismology.Records;

namespace Moho.Workflow.Settings;

/// <summary>P and S each have defaults of their own.</summary>
internal static class PhaseDefaults
{
    /// <summary>It is set before any other, so that those are laid over its defaults.</summary>
    public const string Setting = "records.phase";

    private static readonly MohoSettings OfP = new();

    private static readonly MohoSettings OfS = new MohoSettings
    {
        Events = EventSettings.ForS,
        Records = RecordSettings.ForS,
        Deconvolution = DeconvolutionSettings.ForS,
        Quality = new() { Model = QualitySettings.DefaultModelOfS },
        Rules = RuleSettings.ForS,
        Bins = new() { ReferenceSlownessSPerDeg = 11 },
    }.With(CcpSettings.ForS);

    public static MohoSettings For(IncidentPhase phase) => phase == IncidentPhase.P ? OfP : OfS;

    /// <summary>Each setting that is at the old phase's default takes the new one's. The user's own values stay.</summary>
    public static MohoSettings WithPhase(this MohoSettings settings, IncidentPhase phase)
    {
        MohoSettings before = For(settings.Records.Phase);
        bool IsAtDefault(SettingAddress address) =>
            SettingKey.Format(address.Get(settings)) == SettingKey.Format(address.Get(before));

        return phase == settings.Records.Phase
            ? settings
            : SettingAddress
                .All.Where(IsAtDefault)
                .Aggregate(settings, (all, address) => address.Set(all, address.Get(For(phase))));
    }

    /// <param name="what">Names the work, to begin a sentence.</param>
    public static MohoSettings OfPOnly(this MohoSettings settings, string what) =>
        settings.Records.Phase == IncidentPhase.P
            ? settings
            : throw new UsageException($"{what} has no meaning for S receiver functions. Give it those of P.");
}
