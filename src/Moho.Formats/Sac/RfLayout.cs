using Moho.Formats.Labels;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Formats.Sac;

/// <summary>Where one program keeps a receiver function's numbers, as indices of SAC's <c>user</c> fields, and how its files are known.</summary>
/// <param name="KmPerUnit">Of the slowness: 1 for s/km.</param>
/// <param name="PAtA">Whether direct P is at <c>a</c> rather than at time zero.</param>
/// <param name="Extensions">Of the radial and the transverse.</param>
internal sealed record RfLayout(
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

    private static readonly RfLayout[] All =
    [
        new(RfDialect.Moho, Slowness: 0, KmPerUnit: 1, Gaussian: 1, Fit: 2, Snr: 3, Mark: (SacText.KUser0, "moho")),
        new(RfDialect.Seispy, Slowness: 0, KmPerUnit: 1, Gaussian: 1, Mark: (SacText.KUser0, "Ray Para")),
        new(
            RfDialect.Rf,
            Slowness: 1,
            Seismology.Earth.Slowness.KmPerDegree,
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
        new(RfDialect.Funclab, Slowness: 1, KmPerUnit: 6371, Gaussian: 0, Fit: 9, Extensions: (".eqr", ".eqt")),
        new(RfDialect.Hk, Slowness: 0, KmPerUnit: 1, Gaussian: 1, Extensions: (".ri", ".ti")),
    ];

    public static RfLayout Of(RfDialect dialect) => All.First(layout => layout.Dialect == dialect);

    /// <summary>Null for a file that is a record.</summary>
    /// <param name="stated">The user's word, for a file that bears no program's mark.</param>
    public static RfHeader? Read(SacHeader header, string path, RfDialect stated)
    {
        string name = Path.GetFileName(path).ToLowerInvariant();
        name = name.EndsWith(".gz", StringComparison.Ordinal) ? name[..^3] : name;
        string extension = Path.GetExtension(name);
        char? letter = header[SacText.KCmpNm] is [.., var last] ? char.ToUpperInvariant(last) : null;

        RfLayout? layout = Array.Find(All, known => known.Mark is var (field, text) && header[field] == text);
        if (stated != RfDialect.Auto && letter != 'Z')
            layout ??= Of(stated);
        layout ??= Array.Find(All, known =>
            extension == known.Extensions?.Radial || extension == known.Extensions?.Transverse
        ) ?? Unmarked(header, name);
        if (layout is null)
            return null;

        // Zhu's programs and CPS leave the record's channel name in the header, so the file's name counts for more.
        char component =
            Array.Exists(All, known => extension == known.Extensions?.Transverse) ? 'T'
            : Array.Exists(All, known => extension == known.Extensions?.Radial) ? 'R'
            : letter is 'T' or 'Q' || (letter is 'Z' or 'L' && layout.Dialect is RfDialect.Rf or RfDialect.Seispy)
                ? letter.Value
            : letter != 'R' && Path.GetFileName(name).Split('.', '_').Skip(1).Contains("t") ? 'T'
            : header[SacText.KUser2] == LqtMark ? 'Q'
            : 'R';
        return layout.Read(header, component);
    }

    /// <summary>Puts the RF's numbers where this program looks for them.</summary>
    public void Write(SacHeader header, ReceiverFunction rf)
    {
        foreach (
            var (user, value) in new[]
            {
                (Slowness, rf.Ray.Slowness.SecondsPerKm * KmPerUnit),
                (Gaussian, rf.GaussianWidth),
                (Fit, rf.FitPercent),
                (Snr, rf.Snr),
            }
        )
        {
            if (user is { } index)
                header[SacFloat.User0 + index] = value;
        }

        (header[SacFloat.Baz], header[SacFloat.GcArc]) = (rf.Ray.BackAzimuthDeg, rf.Ray.DistanceDeg);
        if (Mark is var (field, text))
            header[field] = text;
        header[SacText.KUser1] = Dialect switch
        {
            RfDialect.Seispy => "G factor",
            RfDialect.Rf => "P",
            _ => header[SacText.KUser1],
        };
        header[SacText.KUser2] = Dialect == RfDialect.Moho && rf.Frame == Frame.Lqt ? LqtMark : null;
    }

    /// <summary>seispy is also known by its file names, and FuncLab by a slowness in s/rad beside its keep flag and fit.</summary>
    private static RfLayout? Unmarked(SacHeader header, string name) =>
        header[SacFloat.B] is not < 0 ? null
        : name.Contains("_p_", StringComparison.Ordinal) && SeispyList.OriginIn(name) is not null ? Of(RfDialect.Seispy)
        : (header[SacFloat.User0], header[SacFloat.User0 + 1], header[SacFloat.User0 + 8], header[SacFloat.User0 + 9])
            is (> 0 and <= 30, > 200 and < 800, 0 or 1, >= 0 and <= 100)
            ? Of(RfDialect.Funclab)
        : null;

    private RfHeader Read(SacHeader header, char component)
    {
        double? User(int? index) => index is { } n ? header.Decimal(SacFloat.User0 + n) : null;
        return new(
            Dialect,
            component,
            header.ReferenceTime.GetValueOrDefault().AddSeconds(PAtA ? header[SacFloat.A] ?? 0 : 0),
            header.ReferenceTime is not null,
            User(Slowness) / KmPerUnit is > 0.01 and < 0.16 and var slowness ? new Slowness(slowness) : null,
            User(Gaussian) is >= 0.1 and <= 30 and var gaussian ? gaussian : null,
            User(Fit) is >= 0 and <= 100 and var fit ? fit : null,
            User(Snr) is > 0 and var snr ? snr : null,
            header[SacFloat.Baz] is >= -360 and <= 720 and var backAzimuth ? Azimuth.Wrap(backAzimuth) : null,
            header[SacFloat.GcArc] is > 0 and <= 180 and var distance ? distance : null,
            Dialect switch
            {
                RfDialect.Rf => header[SacText.KUser1],
                RfDialect.Seispy => header[SacText.KA],
                _ => null,
            },
            Dialect == RfDialect.Rf ? header[SacText.KUser2] : null
        );
    }
}
