using Moho.Seismology;

namespace Moho.Workflow.Settings;

/// <summary>The formats in which figures are saved beside the pages.</summary>
internal enum FigureFiles
{
    None,
    Svg,
    Png,
    Both,
}

/// <summary>The section <c>[report]</c>.</summary>
internal sealed record ReportSettings
{
    [Setting(
        "Which files to write for every figure, in report/figures. The pages need none: they hold their "
            + "figures, and can save each as SVG or PNG."
    )]
    public FigureFiles Figures { get; init; } = FigureFiles.None;

    [Setting("Show virtual RFs and bin stacks less their station's mean, which leaves what varies with direction.")]
    public bool SubtractMean { get; init; }

    [Setting(
        "The ends of the section across the array: latitude, longitude, latitude, longitude. Empty follows "
            + "the array's long axis.",
        -360,
        360
    )]
    public IReadOnlyList<double> Profile { get; init; } = [];

    [Setting(
        "The section shows the stations within this distance of its line. 0 chooses a distance that suits the "
            + "array.",
        0,
        20000
    )]
    public double ProfileHalfWidthKm { get; init; }
}
