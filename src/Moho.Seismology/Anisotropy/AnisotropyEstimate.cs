namespace Moho.Seismology.Anisotropy;

/// <summary>A value, and one standard deviation.</summary>
internal sealed record Measured(double Value, double Error)
{
    /// <summary>Empty for null.</summary>
    public static string Text(Measured? measured, string format, string plusOrMinus = "±") =>
        measured is null
            ? ""
            : $"{measured.Value.ToString(format, null)} {plusOrMinus} {measured.Error.ToString(format, null)}";
}

/// <summary>Which structure a station's RFs demand.</summary>
internal enum AnisotropyVerdict
{
    /// <summary>The data cannot tell. A flag says why.</summary>
    Unresolved,

    /// <summary>They demand none, and rule out a large split and a large dip.</summary>
    Neither,

    Anisotropic,
    Dipping,
    Both,
}

/// <summary>Why a station is unresolved, and what else its reader should know.</summary>
[Flags]
internal enum AnisotropyWarning
{
    None = 0,
    NoTransverse = 1,
    FewRfs = 2,

    /// <summary>The earthquakes lie in too few directions, or all on one side.</summary>
    FewDirections = 4,

    /// <summary>There is no firm estimate of the crust, or no Ps where it puts one.</summary>
    NoMoho = 8,

    /// <summary>There is room for a large split or dip, but the data do not demand one.</summary>
    Noisy = 16,

    /// <summary>The RFs vary with direction, and a dip explains that as well as anisotropy does.</summary>
    DipOrAnisotropy = 32,

    /// <summary>They vary with direction mostly in a way that no dipping, anisotropic layer gives.</summary>
    Unexplained = 64,

    DipNotExcluded = 128,
    AnisotropyNotExcluded = 256,

    /// <summary>The sensor points away from its stated azimuth. The RFs were turned back before the fit.</summary>
    TurnedSensor = 512,
}

/// <summary>One method's row of <c>anisotropy.csv</c>. What it does not estimate is null.</summary>
internal sealed record AnisotropyEstimate(string Method)
{
    public const string Best = "best";

    /// <summary>Clockwise from north, from 0 to 180°.</summary>
    public Measured? FastAxisDeg { get; init; }

    /// <summary>Between the two shear waves that cross the crust vertically.</summary>
    public Measured? SplitS { get; init; }

    public Measured? DipDeg { get; init; }

    /// <summary>Down the dip.</summary>
    public Measured? DipDirectionDeg { get; init; }
}
