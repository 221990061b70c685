namespace Moho.Seismology.Synthetics;

/// <summary>
/// A model, and the numbers that an estimate of its crust is scored against.
/// Mean speeds are thickness over vertical travel time.
/// </summary>
/// <param name="ThicknessKm">H, sediment included: down to the Moho, or to the middle of a graded one.</param>
internal sealed record CrustTruth(LayeredModel Model, double ThicknessKm, double SedimentKm, double MohoWidthKm = 0)
{
    private const double MantleVp = 7.6;
    private const double BasementVs = 2.9;

    /// <summary>Vp/Vs of the crust below the sediment.</summary>
    public double Kappa => STimeS(SedimentKm) / PTimeS(SedimentKm);

    /// <summary>Of the crust below the sediment.</summary>
    public double VpKmS => (ThicknessKm - SedimentKm) / PTimeS(SedimentKm);

    /// <summary>Vp/Vs from the surface to the Moho.</summary>
    public double BulkKappa => STimeS(0) / PTimeS(0);

    public double BulkVpKmS => ThicknessKm / PTimeS(0);

    /// <summary>The mean depth of the mantle's drops in Vs, weighted by their sizes. Null if it has none.</summary>
    public double? DropKm
    {
        get
        {
            double depthKm = 0;
            double total = 0;
            double moment = 0;
            foreach (var (upper, lower) in Model.Layers.Zip(Model.Layers.Skip(1)))
            {
                depthKm += upper.ThicknessKm;
                double drop = depthKm > ThicknessKm + MohoWidthKm ? Math.Max(0, upper.Vs - lower.Vs) : 0;
                total += drop;
                moment += drop * depthKm;
            }

            return total > 0 ? moment / total : null;
        }
    }

    /// <summary>The steepest interface's.</summary>
    public double DipDeg => Model.Layers.Max(layer => Math.Abs(layer.DipDeg));

    /// <summary>The most anisotropic layer's.</summary>
    public double AnisotropyPercent =>
        Model.Layers.MaxBy(layer => Math.Abs(layer.AnisotropyPercent))!.AnisotropyPercent;

    /// <summary>
    /// For a model that does not say: the mantle begins at Vp 7.6 km/s or with the half-space,
    /// and sediment is what lies above the first Vs of 2.9 km/s.
    /// </summary>
    public static CrustTruth Of(LayeredModel model)
    {
        Layer[] crust = [.. model.Layers.SkipLast(1).TakeWhile((layer, i) => i == 0 || layer.Vp < MantleVp)];
        if (crust.Length == 0)
            throw new MohoException("The model is only a half-space. Give it a crust.");

        IEnumerable<Layer> sediment = crust.SkipLast(1).TakeWhile(layer => layer.Vs < BasementVs);
        return new(model, crust.Sum(layer => layer.ThicknessKm), sediment.Sum(layer => layer.ThicknessKm));
    }

    private double PTimeS(double fromKm) => TimeToMohoS(fromKm, layer => layer.Vp);

    private double STimeS(double fromKm) => TimeToMohoS(fromKm, layer => layer.Vs);

    /// <summary>The vertical travel time from a depth down to H.</summary>
    private double TimeToMohoS(double fromKm, Func<Layer, double> speed)
    {
        double timeS = 0;
        double topKm = 0;
        foreach (Layer layer in Model.Layers.SkipLast(1))
        {
            double baseKm = topKm + layer.ThicknessKm;
            double crossedKm = Math.Max(0, Math.Min(ThicknessKm, baseKm) - Math.Max(fromKm, topKm));
            timeS += crossedKm / speed(layer);
            topKm = baseKm;
        }

        return timeS;
    }
}
