namespace Moho.Seismology.Anisotropy;

/// <summary>The section <c>[anisotropy]</c>.</summary>
internal sealed record AnisotropySettings
{
    [Setting("Bootstrap resamples for the errors of the methods harmonics, ps-delays and joint.", 10, 2000)]
    public int Resamples { get; init; } = 50;
}
