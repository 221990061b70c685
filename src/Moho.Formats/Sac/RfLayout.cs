using System.Text.RegularExpressions;
using Moho.Formats.Labels;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Formats.Sac;

/// <summary>
/// Where one program keeps a receiver function's numbers, as indices of SAC's <c>user</c> fields, and how its files are
/// known.
/// </summary>
/// <param name="KmPerUnit">Of the slowness: 1 for s/km.</param>
/// <param name="PAtA">Whether direct P is at <c>a</c> rather than at time zero.</param>
/// <param name="Mark">Text that the program always leaves in the header.</param>
/// <param name="Extensions">Of the radial and the transverse.</param>
internal sealed partial record RfLayout(
    RfDialect Dialect,
    int Slowness,
    double KmPerUnit,
    int? Gaussian,
    int? Fit = null,
    int? Snr = null,
    bool PAtA = false,
    (SacText Field, string Text)? Mark = null,
    (string Radial, string Transverse)? Extensions = null
)
{
    private const string LqtMark = "lqt";
    private const double KmPerRadian = 6371;

    private static readonly RfLayout[] All =
    [
        new(RfDialect.Moho, Slowness: 0, KmPerUnit: 1, Gaussian: 1, Fit: 2, Snr: 3, Mark: (SacText.KUser0, "moho")),
        new(RfDialect.Seispy, Slowness: 0, KmPerUnit: 1, Gaussian: 1, Mark: (SacText.KUser0, "Ray Para")),
        new(
            RfDialect.Rf,
            Slowness: 1,
            KmPerUnit: Seismology.Earth.Slowness.KmPerDegree,
            Gaussian: null,
            PAtA: true,
            Mark: (SacText.KUser0, "rf")
        ),
        new(
            RfDialect.Ears,
            Slowness: 2,
            KmPerUnit: 1,
            Gaussian: 1,
            Fit: 0,
            PAtA: true,
            Mark: (SacText.KUser1, "gwidth"),
            Extensions: (".itr", ".itt")
        ),
        new(RfDialect.Cps, Slowness: 4, KmPerUnit: 1, Gaussian: 0, Fit: 5, Mark: (SacText.KUser0, "Rftn")),
        new(RfDialect.Funclab, Slowness: 1, KmPerUnit: KmPerRadian, Gaussian: 0, Fit: 9, Extensions: (".eqr", ".eqt")),
        new(RfDialect.Hk, Slowness: 0, KmPerUnit: 1, Gaussian: 1, Extensions: (".ri", ".ti")),
    ];

    public static RfLayout Of(RfDialect dialect) => All.First(layout => layout.Dialect == dialect);

    /// <summary>−1 where a program's RFs have the opposite sign to Moho's: in rf's S RFs the Moho is negative.</summary>
    public static int SignOf(RfDialect dialect, IncidentPhase phase) =>
        dialect == RfDialect.Rf && phase == IncidentPhase.S ? -1 : 1;

    /// <summary>Null for a file that is a record.</summary>
    /// <param name="options">The user's word, for a file that bears no program's mark.</param>
    public static RfHeader? Read(SacHeader header, string path, ReadOptions options)
    {
        RfDialect stated = options.Dialect;
        string name = Path.GetFileName(path).ToLowerInvariant();
        if (name.EndsWith(".gz", StringComparison.Ordinal))
            name = name[..^3];

        if (stated == RfDialect.Custom)
            return ReadMapped(header, name, options.Map ?? HeaderMap.Parse("", "", ""));

        RfLayout? layout = ByMark(header);
        if (stated != RfDialect.Auto && ChannelLetter(header) != 'Z')
            layout ??= Of(stated);
        layout ??= ByExtension(Path.GetExtension(name)) ?? Unmarked(header, name);
        if (layout is not null)
            return layout.ReadHeader(header, name);
        return options.Map is { } map ? ReadMapped(header, name, map) : null;
    }

    /// <summary>A number outside its quantity's range is left over from something else, and reads as null.</summary>
    public static Slowness? SensibleSlowness(double? secondsPerKm) =>
        secondsPerKm is > 0.01 and < 0.16 ? new Slowness(secondsPerKm.Value) : null;

    public static double? SensibleGaussian(double? gaussian) => gaussian is >= 0.1 and <= 30 ? gaussian : null;

    /// <summary>Puts the RF's numbers where this program looks for them.</summary>
    public void Write(SacHeader header, ReceiverFunction rf)
    {
        void SetUser(int? index, double? value)
        {
            if (index is not null)
                header[SacFloat.User0 + index.Value] = value;
        }

        SetUser(Slowness, rf.Ray.Slowness.SecondsPerKm * KmPerUnit);
        SetUser(Gaussian, rf.GaussianWidth);
        SetUser(Fit, rf.FitPercent);
        SetUser(Snr, rf.Snr);
        header[SacFloat.Baz] = rf.Ray.BackAzimuthDeg;
        header[SacFloat.GcArc] = rf.Ray.DistanceDeg;

        header[SacText.KA] = rf.WaveName;
        if (Mark is { } mark)
            header[mark.Field] = mark.Text;
        header[SacText.KUser1] = Dialect switch
        {
            RfDialect.Seispy => "G factor",
            RfDialect.Rf => rf.WaveName,
            _ => header[SacText.KUser1],
        };
        header[SacText.KUser2] = Dialect == RfDialect.Moho && rf.Frame == Frame.Lqt ? LqtMark : null;
    }

    private static RfLayout? ByMark(SacHeader header) =>
        Array.Find(All, layout => layout.Mark is { } mark && header[mark.Field] == mark.Text);

    private static RfLayout? ByExtension(string extension) =>
        Array.Find(All, layout => extension == layout.Extensions?.Radial || extension == layout.Extensions?.Transverse);

    /// <summary>
    /// seispy is also known by its file names, and FuncLab by a slowness in s/rad beside its keep flag and fit.
    /// </summary>
    private static RfLayout? Unmarked(SacHeader header, string name)
    {
        bool beginsBeforeZero = header[SacFloat.B] < 0;
        if (!beginsBeforeZero)
            return null;
        bool namesPhase =
            name.Contains("_p_", StringComparison.Ordinal) || name.Contains("_s_", StringComparison.Ordinal);
        if (namesPhase && SeispyList.OriginIn(name) is not null)
            return Of(RfDialect.Seispy);

        bool hasGaussian = header[SacFloat.User0] is > 0 and <= 30;
        bool hasSlownessPerRadian = header[SacFloat.User0 + 1] is > 200 and < 800;
        bool hasKeepFlag = header[SacFloat.User0 + 8] is 0 or 1;
        bool hasFit = header[SacFloat.User0 + 9] is >= 0 and <= 100;
        return hasGaussian && hasSlownessPerRadian && hasKeepFlag && hasFit ? Of(RfDialect.Funclab) : null;
    }

    private static char? ChannelLetter(SacHeader header) =>
        header[SacText.KCmpNm] is { } code ? RfNames.ComponentOf(code) ?? char.ToUpperInvariant(code[^1]) : null;

    private static char? LetterInName(SacHeader header, string name) =>
        RfNames.ComponentIn(name, header[SacText.KStNm] ?? "");

    /// <summary>Null for a vertical, or for a horizontal that nothing calls radial or transverse.</summary>
    private static RfHeader? ReadMapped(SacHeader header, string name, HeaderMap map)
    {
        // Scripts often leave the record's channel name in the header, so the file's name counts for more.
        char? component = LetterInName(header, name) ?? ChannelLetter(header);
        if (component is 'Z' or 'L' or 'N' or 'E' or '1' or '2' or '3')
            return null;
        if (map.PAtS(header) is not { } pAtS)
            throw new BadFileException("The header that input.p_header names is not set in this file.");

        double? Number(SacFloat? field) => field is null ? null : header.Decimal(field.Value);

        // The ranges of a slowness in the three units do not overlap.
        double? slowness = Number(map.Slowness);
        double kmPerUnit = slowness switch
        {
            < 1 => 1,
            < 50 => Seismology.Earth.Slowness.KmPerDegree,
            _ => KmPerRadian,
        };
        return ReadCommon(header, RfDialect.Custom, component is 'T' or 'Q' ? component.Value : 'R', pAtS) with
        {
            Slowness = SensibleSlowness(slowness / kmPerUnit),
            Gaussian = SensibleGaussian(Number(map.Gaussian)),

            // Many scripts write o = 0 whatever the reference time.
            RecordOrigin = header[SacFloat.O] == 0 ? null : OriginIn(header),
        };
    }

    /// <summary>What every program keeps in the same place.</summary>
    private static RfHeader ReadCommon(SacHeader header, RfDialect dialect, char component, double pAtS)
    {
        double? backAzimuthDeg = header[SacFloat.Baz];
        double? distanceDeg = header[SacFloat.GcArc];
        string? label = header[SacText.KA];
        bool isPAtA = header[SacFloat.A] == pAtS;
        return new(
            dialect,
            component,
            P: header.ReferenceTime.GetValueOrDefault().AddSeconds(pAtS),
            Dated: header.ReferenceTime is not null,
            Slowness: null,
            Gaussian: null,
            FitPercent: null,
            Snr: null,
            BackAzimuthDeg: backAzimuthDeg is >= -360 and <= 720 ? Azimuth.Wrap(backAzimuthDeg.Value) : null,
            DistanceDeg: distanceDeg is > 0 and <= 180 ? distanceDeg : null,
            Phase: isPAtA && PhaseName().IsMatch(label ?? "") ? label : null,
            Moveout: null
        );
    }

    private static Instant? OriginIn(SacHeader header) =>
        header[SacFloat.O] is { } seconds ? header.ReferenceTime?.AddSeconds(seconds) : null;

    /// <summary>The legs of a ray, as in PP, SKS or Pdiff, and not a picker's note such as IPU0.</summary>
    [GeneratedRegex("^[PS][PSKIci]*(diff?|df|ab|bc)?$")]
    private static partial Regex PhaseName();

    private RfHeader ReadHeader(SacHeader header, string name)
    {
        double? User(int? index) => index is null ? null : header.Decimal(SacFloat.User0 + index.Value);

        double pAtS = PAtA ? header[SacFloat.A] ?? 0 : 0;
        double? fitPercent = User(Fit);
        double? snr = User(Snr);
        RfHeader common = ReadCommon(header, Dialect, ComponentOf(header, name), pAtS);
        return common with
        {
            Slowness = SensibleSlowness(User(Slowness) / KmPerUnit),
            Gaussian = SensibleGaussian(User(Gaussian)),
            FitPercent = fitPercent is >= 0 and <= 100 ? fitPercent : null,
            Snr = snr > 0 ? snr : null,
            Phase = PhaseOf(header, name) ?? common.Phase,
            Moveout = Dialect == RfDialect.Rf ? header[SacText.KUser2] : null,
            RecordOrigin = Dialect is RfDialect.Hk or RfDialect.Cps ? OriginIn(header) : null,
        };
    }

    private char ComponentOf(SacHeader header, string name)
    {
        // Zhu's programs and CPS leave the record's channel name in the header, so the file's name counts for more.
        string extension = Path.GetExtension(name);
        if (ByExtension(extension) is { } byName)
            return extension == byName.Extensions?.Transverse ? 'T' : 'R';

        char? letter = ChannelLetter(header);
        bool writesVerticals = Dialect is RfDialect.Rf or RfDialect.Seispy or RfDialect.Moho;
        if (letter is 'T' or 'Q' || (letter is 'Z' or 'L' && writesVerticals))
            return letter.Value;
        if (letter != 'R' && LetterInName(header, name) == 'T')
            return 'T';
        return header[SacText.KUser2] == LqtMark ? 'Q' : 'R';
    }

    private string? PhaseOf(SacHeader header, string name) =>
        Dialect switch
        {
            RfDialect.Rf => header[SacText.KUser1],
            RfDialect.Seispy when PhaseName().IsMatch(header[SacText.KA] ?? "") => header[SacText.KA],
            RfDialect.Seispy when name.Contains("_s_", StringComparison.Ordinal) => "S",
            _ => null,
        };
}
