using Moho.Seismology;

namespace Moho.Workflow.Settings;

/// <summary>The section <c>[events]</c>.</summary>
internal sealed record EventSettings
{
    /// <summary>Within these limits no other strong phase arrives just before S (Yuan et al., 2006).</summary>
    public static EventSettings ForS { get; } =
        new()
        {
            MinDistanceDeg = 55,
            MaxDistanceDeg = 85,
            MaxDepthKm = 300,
            MinMagnitude = 5.5,
        };

    [Setting("Nearest epicentral distance used.", 0, 180)]
    public double MinDistanceDeg { get; init; } = 30;

    [Setting("Farthest epicentral distance used. Beyond 85, S RFs are made from SKS.", 0, 180)]
    public double MaxDistanceDeg { get; init; } = 90;

    [Setting("Deepest earthquake used.", 0, 1000)]
    public double MaxDepthKm { get; init; } = 1000;

    [Setting("Smallest magnitude used. An event of unknown magnitude is always used.", -10, 10)]
    public double MinMagnitude { get; init; } = 5;

    [Setting("For travel times, slowness and moveout: iasp91, ak135, prem, or the path of a .tvel or .nd file.")]
    [FileSetting("iasp91", "ak135", "prem")]
    public string EarthModel { get; init; } = "iasp91";

    public bool Includes(double distanceDeg) => distanceDeg >= MinDistanceDeg && distanceDeg <= MaxDistanceDeg;
}
