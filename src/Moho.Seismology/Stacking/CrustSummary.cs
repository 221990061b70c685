using Moho.Seismology.Deconvolution;

namespace Moho.Seismology.Stacking;

/// <summary>
/// One method's estimate of a station's crust, as a row of <c>crust.csv</c> gives it. Errors are one standard
/// deviation.
/// </summary>
public sealed class CrustSummary
{
    private readonly CrustEstimate _estimate;

    internal CrustSummary(CrustEstimate estimate) => _estimate = estimate;

    /// <summary>Such as <c>hk-stack</c>. The recommendation is <c>best</c>.</summary>
    public string Method => _estimate.Method;

    /// <summary>The thickness below the station.</summary>
    public double HKm => _estimate.Crust.ThicknessKm;

    /// <summary>Of the thickness.</summary>
    public double HErrorKm => _estimate.HErrorKm;

    /// <summary>Vp/Vs.</summary>
    public double Kappa => _estimate.Crust.Kappa;

    /// <summary>Of Vp/Vs.</summary>
    public double KappaError => _estimate.KappaError;

    /// <summary>The mean P speed that was assumed.</summary>
    public double VpKmS => _estimate.Crust.Vp;

    /// <summary>How many receiver functions were used.</summary>
    public int RfCount => _estimate.RfCount;

    /// <summary>Reasons for doubt, such as <c>rival-maximum</c>.</summary>
    public IReadOnlyList<string> Flags =>
        Names.Words(_estimate.Warnings).Split(';', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>
    /// Zhu and Kanamori's stack of one station's receiver functions, with bootstrap errors, over Vp/Vs from 1.5 to 2.1.
    /// </summary>
    /// <exception cref="MohoException">There is no receiver function, or a number is out of range.</exception>
    public static CrustSummary ByStacking(
        IReadOnlyList<ReceiverFunction> station,
        double vpKmS = 6.3,
        double minHKm = 20,
        double maxHKm = 70
    )
    {
        if (station.Count == 0 || minHKm >= maxHKm)
        {
            throw new MohoException(
                "Stacking needs at least one receiver function, and a least thickness below the greatest."
            );
        }

        HkSettings settings = new()
        {
            VpKmS = vpKmS,
            MinHKm = minHKm,
            MaxHKm = maxHKm,
        };
        HkAnalysis analysis = HkAnalysis.Of(station, SettingAttribute.Checked(settings), new SeededRandom(1));
        return new(analysis.Linear);
    }
}
