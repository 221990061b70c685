using Moho.Seismology;

namespace Moho.Workflow.Settings;

/// <summary>The section <c>[events]</c>.</summary>
internal sealed record EventSettings
{
    [Setting("Nearest epicentral distance used.", 0, 180)]
    public double MinDistanceDeg { get; init; } = 30;

    [Setting("Farthest epicentral distance used.", 0, 180)]
    public double MaxDistanceDeg { get; init; } = 90;

    [Setting("Smallest magnitude used. An event of unknown magnitude is always used.", -10, 10)]
    public double MinMagnitude { get; init; } = 5;

    [Setting("For travel times, slowness and moveout: iasp91, ak135, prem, or the path of a .tvel or .nd file.")]
    [FileSetting("iasp91", "ak135", "prem")]
    public string EarthModel { get; init; } = "iasp91";

    public bool Includes(double distanceDeg) => distanceDeg >= MinDistanceDeg && distanceDeg <= MaxDistanceDeg;
}
